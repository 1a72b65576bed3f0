#include "service/cli/drive_outputs.hpp"

#include "base/text.hpp"
#include "osg_viewer/presence.hpp"
#include "service/cli/interruption.hpp"

#include <ostream>

namespace roadloom {

DriveOutputs::DriveOutputs(OutputArguments arguments, ViewOptions view, bool is_live, const Console& console)
    : arguments_(std::move(arguments)), view_(std::move(view)), is_live_(is_live), console_(console) {
    if (!arguments_.screenshot.empty())
        require_viewer("--screenshot");
    if (!arguments_.video.empty())
        require_viewer("--video");
}

void DriveOutputs::open() {
    if (!arguments_.screenshot.empty() && !lower_case(arguments_.screenshot).ends_with(".png"))
        notice("warning: a screenshot is a PNG file, whatever its name");
    if (!arguments_.video.empty())
        filming_.emplace(arguments_.video, view_, is_live_);
    if (!arguments_.events.empty())
        event_file_.emplace(arguments_.events);
    if (!arguments_.snapshots.empty())
        snapshot_file_.emplace(arguments_.snapshots);
}

void DriveOutputs::stepped(const Frame& frame) {
    if (filming_)
        filming_->add(frame);
    if (!snapshot_file_)
        return;
    if (!snapshots_ || frame.step == 0) {
        snapshots_.emplace(frame.world, arguments_.layers);
        last_due_ = -1;
    }
    if (const double due = std::floor(frame.time / arguments_.every + 1e-9); std::exchange(last_due_, due) != due)
        write(snapshot_file_, snapshots_->line(frame));
}

void DriveOutputs::happened(const Json& event) {
    if (event_file_)
        write(event_file_, to_text(event));
}

void DriveOutputs::notice(const std::string& text) {
    const std::lock_guard lock(notice_mutex_);
    console_.err << text << std::endl; // NOLINT(performance-avoid-endl): it is news
}

void DriveOutputs::finish(const Frame& last) {
    if (const Interruption again; filming_)
        filming_->finish(console_.err, [&] { return !again.is_asked_for(); });
    if (!arguments_.screenshot.empty()) {
        save_screenshot(last, view_, arguments_.screenshot);
        notice("Saved a picture as " + std::filesystem::absolute(arguments_.screenshot).string());
    }
}

void DriveOutputs::write(std::optional<LineFile>& file, std::string_view line) {
    try {
        file->write(line);
    } catch (const InputError& error) {
        if (!is_live_)
            throw;
        file.reset();
        notice(std::string(error.what()) + ". The drive goes on without this file.");
    }
}

} // namespace roadloom
