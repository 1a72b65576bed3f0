#pragma once

#include "osg_viewer/video.hpp"
#include "osg_viewer/viewer.hpp"

#include <deque>
#include <iosfwd>

namespace roadloom {

/// Turns a drive's steps into the frames of a video.
class VideoCapture {
public:
    /// Throws where ffmpeg cannot be started. A live drive must not wait, so it is drawn `afterwards`.
    VideoCapture(const std::string& file, const ViewOptions& options, bool afterwards);

    /// Takes every step in turn. Of several drives, a video that is drawn afterwards shows the last.
    void add(const Frame& step);
    /// Draws what is left, for as long as `goes_on()`. There must be no window.
    void finish(std::ostream& progress, const std::function<bool()>& goes_on);

private:
    void draw_next();

    ViewOptions options_;
    bool afterwards_;
    VideoFile video_;
    std::optional<OffscreenRenderer> offscreen_;
    std::optional<Frame> last_step_;
    std::deque<Frame> waiting_;
    double start_ = 0;      // s
    std::size_t count_ = 0; // of the video's frames, with those that wait
};

} // namespace roadloom
