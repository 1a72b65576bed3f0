#include "sound/sound_program.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace roadloom {
namespace {

/// A file in memory. Unlike a pipe, it never makes either side wait.
class ProgramStream {
public:
    explicit ProgramStream(std::string_view bytes = {}) : file_(memfd_create("roadloom", MFD_CLOEXEC)) {
        if (file_ >= 0 && (bytes.empty() || pwrite(file_, bytes.data(), bytes.size(), 0) == std::ssize(bytes)))
            return;
        const std::string cause = std::strerror(errno);
        if (file_ >= 0)
            close(file_);
        throw InputError("cannot start a program: " + cause);
    }
    ProgramStream(const ProgramStream&) = delete;
    ProgramStream& operator=(const ProgramStream&) = delete;
    ~ProgramStream() { close(file_); }

    int file() const { return file_; }

    std::string bytes() const {
        std::string all(static_cast<std::size_t>(std::max<off_t>(lseek(file_, 0, SEEK_END), 0)), '\0');
        all.resize(static_cast<std::size_t>(std::max<ssize_t>(pread(file_, all.data(), all.size(), 0), 0)));
        return all;
    }

private:
    int file_;
};

std::vector<char*> null_ended(std::vector<std::string>& words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    return pointers;
}

} // namespace

ProgramOutput output_of_program(std::vector<std::string> words, std::string_view input,
                                std::vector<std::string> settings) {
    for (char* const* setting = environ; *setting != nullptr; ++setting)
        settings.emplace_back(*setting);
    const ProgramStream in(input);
    const ProgramStream out;
    const ProgramStream err;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, in.file(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out.file(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, err.file(), STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP); // so that Ctrl+C lets it finish
    pid_t child = 0;
    const int fault = posix_spawnp(&child, words.front().c_str(), &actions, &attributes, null_ended(words).data(),
                                   null_ended(settings).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (fault != 0)
        throw InputError(fault == ENOENT ? words.front() + " is not installed"
                                         : fmt::format("cannot start {}: {}", words.front(), std::strerror(fault)));
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    const std::string complaints = err.bytes();
    return {status != 0, out.bytes(), complaints.substr(0, complaints.find('\n'))};
}

} // namespace roadloom
