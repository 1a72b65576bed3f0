#pragma once

#include "osg_viewer/viewer.hpp"

#include <condition_variable>
#include <future>
#include <thread>

namespace roadloom {

/// Takes the preview's pictures. It keeps one offscreen renderer, whose shaders and textures take far longer than a
/// picture, on a thread of the lowest priority, so that edits go first.
class PreviewRenderer {
public:
    /// As PNG. For one thread at a time.
    std::string picture_of(const Frame& frame);

private:
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any ordered_;
    std::packaged_task<std::string(std::optional<OffscreenRenderer>&)> order_;
    std::jthread thread_; // from the first picture on
};

} // namespace roadloom
