#include "service/cli/video_capture.hpp"

#include <ostream>

namespace roadloom {

VideoCapture::VideoCapture(const std::string& file, const ViewOptions& options, bool afterwards)
    : options_(options), afterwards_(afterwards), video_(file, options.width, options.height) {}

void VideoCapture::add(const Frame& step) {
    if (!last_step_ || step.step <= last_step_->step) {
        last_step_.reset();
        waiting_.clear();
        count_ = 0;
        start_ = step.time;
    }
    for (;; ++count_) {
        const double time = start_ + static_cast<double>(count_) / VideoFile::frame_rate;
        if (time > step.time + 1e-9)
            break;
        waiting_.push_back(
            last_step_ ? between(*last_step_, step, (time - last_step_->time) / (step.time - last_step_->time)) : step);
        if (!afterwards_)
            draw_next();
    }
    last_step_ = step;
}

void VideoCapture::finish(std::ostream& progress, const std::function<bool()>& goes_on) {
    constexpr std::size_t frames_a_report = 300;
    for (std::size_t done = 0; !waiting_.empty() && goes_on(); ++done) {
        if (done % frames_a_report == 0)
            progress << "Drawing the video: frame " << done << " of " << count_ << '\n';
        draw_next();
    }
    offscreen_.reset();
    video_.finish();
}

void VideoCapture::draw_next() {
    if (!offscreen_)
        offscreen_.emplace(options_);
    offscreen_->draw(waiting_.front());
    video_.add(offscreen_->picture());
    waiting_.pop_front();
}

} // namespace roadloom
