// Programs that run beside a test.
#pragma once

#include "base/scratch_folder.hpp"
#include "records/formats/json.hpp"
#include "tests/service/table.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <thread>

namespace roadloom {

/// The limit is only there so that a fault ends the test.
inline bool eventually(const std::function<bool()>& holds) {
    for (int tries = 0; tries < 12'000; ++tries) {
        if (holds())
            return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return false;
}

/// The whole lines of a JSON Lines text.
inline std::vector<Json> json_lines(const std::string& text) {
    std::vector<Json> lines;
    for (std::size_t start = 0, end = 0; (end = text.find('\n', start)) != std::string::npos; start = end + 1)
        lines.push_back(Json::parse(text.substr(start, end - start)));
    return lines;
}

/// It is killed where it outlives this.
class Process {
public:
    explicit Process(std::vector<std::string> words, const std::string& program = ROADLOOM_PROGRAM) {
        words.insert(words.begin(), program);
        std::vector<char*> arguments(words.size() + 1);
        std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
        posix_spawn_file_actions_t files;
        posix_spawn_file_actions_init(&files);
        posix_spawn_file_actions_addopen(&files, 1, (folder_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
        posix_spawn_file_actions_addopen(&files, 2, (folder_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
        const int fault = posix_spawnp(&id_, program.c_str(), &files, nullptr, arguments.data(), environ);
        posix_spawn_file_actions_destroy(&files);
        if (fault != 0)
            throw std::runtime_error("cannot start " + program);
    }
    ~Process() { end_by(SIGKILL); }

    pid_t id() const { return id_; }
    std::string out() const { return text_of(folder_ / "out"); }
    std::string err() const { return text_of(folder_ / "err"); }
    bool says(const std::string& text) const {
        return eventually([&] { return err().find(text) != std::string::npos; });
    }

    /// The exit status, or -1 where it was killed or does not end.
    int wait() {
        eventually([&] { return has_ended_ = has_ended_ || waitpid(id_, &status_, WNOHANG) == id_; });
        return has_ended_ && WIFEXITED(status_) ? WEXITSTATUS(status_) : -1;
    }

    int end_by(int signal) {
        if (!has_ended_)
            kill(id_, signal);
        return wait();
    }

private:
    ScratchFolder folder_;
    pid_t id_ = 0;
    int status_ = 0;
    bool has_ended_ = false;
};

} // namespace roadloom
