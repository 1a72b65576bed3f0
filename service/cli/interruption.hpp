#pragma once

namespace roadloom {

/// While one exists, Ctrl+C and SIGTERM only ask the process to end, so that it can finish its files.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    bool is_asked_for() const;

private:
    using Handler = void (*)(int);

    Handler interrupt_before_;
    Handler terminate_before_;
};

} // namespace roadloom
