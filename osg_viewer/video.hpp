#pragma once

#include "osg_viewer/art/picture.hpp"

#include <sys/types.h>

namespace roadloom {

/// A film that ffmpeg encodes. Every failure is an InputError that names the cause.
class VideoFile {
public:
    static constexpr int frame_rate = 30; ///< 1/s

    /// The size is in pixels.
    VideoFile(std::string file, int width, int height);
    VideoFile(const VideoFile&) = delete;
    VideoFile& operator=(const VideoFile&) = delete;
    /// What was added so far is kept.
    ~VideoFile();

    void add(const Picture& picture);
    void finish();

private:
    /// Returns whether ffmpeg ended well.
    bool close();

    std::string file_;
    pid_t encoder_ = 0;
    int socket_ = -1;
};

} // namespace roadloom
