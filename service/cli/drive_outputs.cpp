#include "service/cli/drive_outputs.hpp"

#include "base/text.hpp"
#include "osg_viewer/presence.hpp"
#include "service/cli/interruption.hpp"
#include "sound/dubbing.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {

DriveOutputs::DriveOutputs(OutputArguments arguments, ViewOptions view, bool is_live, const Console& console)
    : arguments_(std::move(arguments)), view_(std::move(view)), is_live_(is_live), console_(console) {
    if (!arguments_.screenshot.empty())
        require_viewer("--screenshot");
    if (!arguments_.video.empty())
        require_viewer("--video");
}

template <typename File>
void DriveOutputs::use(std::optional<File>& file, const auto& act) {
    try {
        act();
    } catch (const InputError& error) {
        if (!is_live_)
            throw;
        file.reset();
        notice(std::string(error.what()) + ". The drive goes on without this file.");
    }
}

void DriveOutputs::open() {
    if (!arguments_.screenshot.empty() && !lower_case(arguments_.screenshot).ends_with(".png"))
        notice("warning: a screenshot is a PNG file, whatever its name");
    if (!arguments_.video.empty())
        filming_.emplace(arguments_.video, view_, is_live_);
    if (!arguments_.audio.empty())
        open_sound_track();
    if (!arguments_.events.empty())
        event_file_.emplace(arguments_.events);
    if (!arguments_.snapshots.empty())
        snapshot_file_.emplace(arguments_.snapshots);
}

void DriveOutputs::stepped(const Frame& frame) {
    if (filming_)
        filming_->add(frame);
    if (sound_track_)
        use(sound_track_, [&] { sound_track_->add(frame); });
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
    if (sound_track_)
        use(sound_track_, [&] { sound_track_->finish(); });
    if (const Interruption again; filming_) {
        filming_->finish(console_.err, [&] { return !again.is_asked_for(); });
        if (sound_track_)
            dub_video();
    }
    if (!arguments_.screenshot.empty()) {
        save_screenshot(last, view_, arguments_.screenshot);
        notice("Saved a picture as " + std::filesystem::absolute(arguments_.screenshot).string());
    }
}

void DriveOutputs::write(std::optional<LineFile>& file, std::string_view line) {
    use(file, [&] { file->write(line); });
}

void DriveOutputs::open_sound_track() {
    if (!lower_case(arguments_.audio).ends_with(".wav"))
        notice("warning: --audio writes a WAV file, whatever its name");
    std::function<void(const std::string&)> warn;
    if (is_live_)
        warn = [this](const std::string& text) { notice(text); };
    sound_track_.emplace(arguments_.audio, std::move(warn));
}

void DriveOutputs::dub_video() {
    try {
        dub_film(arguments_.video, arguments_.audio);
    } catch (const InputError& error) {
        notice(fmt::format("warning: {} does not get the sound of {}: {}", arguments_.video, arguments_.audio,
                           error.diagnostics().front().message));
    }
}

} // namespace roadloom
