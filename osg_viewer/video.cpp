#include "osg_viewer/video.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <utility>

namespace roadloom {

VideoFile::VideoFile(std::string file, int width, int height) : file_(std::move(file)) {
    std::vector<std::string> words{"ffmpeg", "-loglevel", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgb0"};
    words.insert(words.end(), {"-video_size", fmt::format("{}x{}", width, height), "-framerate",
                               std::to_string(frame_rate), "-i", "-"});
    // Players want 4:2:0 colour, and that an even size. They take HD for BT.709, where ffmpeg converts by BT.601.
    const char* filters = "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,"
                          "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv";
    words.insert(words.end(), {"-vf", filters, "file:" + file_});
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });

    // Unlike a pipe, a socket can be written without a signal if ffmpeg has ended.
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw InputError(fmt::format("cannot start ffmpeg: {}", std::strerror(errno)), {file_});
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP); // so that Ctrl+C lets it finish the file
    const int fault = posix_spawnp(&encoder_, "ffmpeg", &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    socket_ = ends[0];
    if (fault != 0) {
        ::close(socket_);
        throw InputError(fault == ENOENT ? "a video needs ffmpeg, which is not installed"
                                         : fmt::format("cannot start ffmpeg: {}", std::strerror(fault)),
                         {file_});
    }
}

VideoFile::~VideoFile() {
    close();
}

void VideoFile::add(const Picture& picture) {
    std::string_view bytes(reinterpret_cast<const char*>(&picture.at(0, 0)),
                           sizeof(Pixel) * picture.width() * picture.height());
    while (!bytes.empty()) {
        const ssize_t sent = send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            throw InputError("ffmpeg has stopped; its message above says why", {file_});
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
    }
}

void VideoFile::finish() {
    if (!close())
        throw InputError("ffmpeg has failed; its message above says why", {file_});
}

bool VideoFile::close() {
    if (socket_ < 0)
        return true;
    ::close(std::exchange(socket_, -1));
    int status = 0;
    while (waitpid(encoder_, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0;
}

} // namespace roadloom
