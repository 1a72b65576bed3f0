#pragma once

#include "records/packing/scene_packing.hpp"
#include "records/packing/world_packing.hpp"
#include "records/recording/crowd_rows.hpp"
#include "records/store/runs.hpp"

namespace roadloom {

/// A run's frames, from what was stored: no rule, choice or vehicle is computed again. They come in any order, and
/// fastest forward. Every failure is an InputError.
class Playback {
public:
    Playback(Database& study, RunRecord run);

    const RunRecord& run() const { return run_; }
    /// The scenario at the start.
    const Network& network() const { return *network_; }

    Frame frame(std::uint64_t step);
    /// At a time in s, between two steps.
    Frame frame_at(double time);
    /// Puts the roads and the driver into a frame, by default an empty one.
    Frame bare_frame(const Sample& sample, Frame frame = {});

    /// Loads any piece that the run laid.
    std::shared_ptr<const Piece> piece(PieceId id);

private:
    const World& world_at(std::uint64_t step);
    Frame scene_at(std::uint64_t step);
    void load_scenes(std::uint64_t step);
    std::shared_ptr<const Presentation> presentation_at(std::uint64_t step);

    Database& study_;
    RunRecord run_;
    Revisions revisions_;
    std::shared_ptr<const Network> network_;
    std::vector<std::pair<std::uint64_t, std::int64_t>> layouts_; // step and row
    std::size_t applied_ = 0;                                     // how many of those worlds_ has
    WorldReader worlds_;
    SignalControl signals_;     // as for a FrameUnpacker
    std::vector<Frame> scenes_; // of two consecutive rows
    CrowdReader crowds_{study_, run_.id};
    std::vector<std::uint64_t> presentation_steps_;
    std::pair<std::uint64_t, std::shared_ptr<const Presentation>>
        presentation_; // the last that was read, with its step
};

} // namespace roadloom
