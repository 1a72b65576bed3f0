#pragma once

#include <utility>
#include <vector>

namespace roadloom {

/// While one exists, Ctrl+C, SIGTERM and a closed terminal only ask the process to end, so that it can finish its
/// files. A pipe whose reader has gone only fails to be written.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    bool is_asked_for() const;

private:
    using Handler = void (*)(int);

    Handler handle(int signal, Handler handler);

    std::vector<std::pair<int, Handler>> before_;
};

} // namespace roadloom
