#pragma once

#include "service/cli/console.hpp"
#include "service/cli/output_file.hpp"
#include "service/cli/snapshots.hpp"
#include "service/cli/video_capture.hpp"
#include "service/session/session.hpp"
#include "sound/sound_track.hpp"

namespace roadloom {

/// A file whose name is empty is not asked for.
struct OutputArguments {
    std::string events;
    std::string snapshots;
    std::string screenshot;
    std::string video;
    std::string audio;
    double every = 1; ///< s between snapshots
    std::set<SnapshotLayer> layers{SnapshotLayer::roads,    SnapshotLayer::ground,      SnapshotLayer::objects,
                                   SnapshotLayer::vehicles, SnapshotLayer::pedestrians, SnapshotLayer::animals,
                                   SnapshotLayer::birds,    SnapshotLayer::obstacles,   SnapshotLayer::signals,
                                   SnapshotLayer::actors};

    std::vector<std::string> files() const { return {events, snapshots, screenshot, video, audio}; }
};

/// The files that are written as a drive or a replay goes, and after it.
class DriveOutputs : public SessionListener {
public:
    /// A live drive goes on without a file that fails, and its video is drawn afterwards.
    DriveOutputs(OutputArguments arguments, ViewOptions view, bool is_live, const Console& console);

    /// Replaces the files. It comes last before the drive, so that a wrong input costs no earlier results.
    void open();
    bool needs_steps() const { return filming_ || sound_track_ || snapshot_file_; }

    void stepped(const Frame& frame) override;
    void happened(const Json& event) override;
    void notice(const std::string& text) override;

    /// There must be no window.
    void finish(const Frame& last);

protected:
    const Console& console() const { return console_; }

private:
    void write(std::optional<LineFile>& file, std::string_view line);
    /// Where `act` fails, a live drive goes on without the file.
    template <typename File>
    void use(std::optional<File>& file, const auto& act);
    void open_sound_track();
    void dub_video();

    OutputArguments arguments_;
    ViewOptions view_;
    bool is_live_;
    const Console& console_;
    std::mutex notice_mutex_;
    std::optional<Snapshots> snapshots_;
    double last_due_ = -1;
    std::optional<VideoCapture> filming_;
    std::optional<SoundTrack> sound_track_;
    std::optional<LineFile> event_file_;
    std::optional<LineFile> snapshot_file_;
};

} // namespace roadloom
