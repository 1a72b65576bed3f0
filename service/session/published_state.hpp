// A session as its readers see it. Immutable, and shared between threads.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "records/recording/recorder.hpp"

namespace roadloom {

using Clock = std::chrono::steady_clock;

inline double seconds_between(Clock::time_point earlier, Clock::time_point later) {
    return std::chrono::duration<double>(later - earlier).count();
}

inline Clock::duration clock_time(double seconds) {
    return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

enum class Phase { waiting, running, paused, ended };

std::string_view name_of(Phase phase);

inline bool is_under_way(Phase phase) {
    return phase == Phase::running || phase == Phase::paused;
}

/// What holds for a whole drive.
struct DriveInfo {
    std::uint64_t number = 0; ///< in its session, from 1. Ids of pieces and vehicles hold within one drive.
    std::uint64_t participant = 0;
    std::uint64_t seed = 0;
    double rate = 0; ///< steps per s
    std::optional<Recording> recording;
    std::string participant_id{};
};

/// What lies ahead.
struct RoadAhead {
    std::vector<ComingChoice> choices;
    std::map<std::string, std::string> forces;
};

struct PublishedState {
    std::shared_ptr<const DriveInfo> drive;
    Phase phase = Phase::waiting;
    std::optional<Ending> ending;
    std::shared_ptr<const Frame> frame;
    std::shared_ptr<const Frame> earlier; ///< of the step before
    Clock::time_point stepped_at; ///< in real time, when the step was due, so that a late one shifts no time stamp
    std::shared_ptr<const Network> network;  ///< the drive's present revision
    std::shared_ptr<const Network> scenario; ///< the same, unless it was edited after the drive's end
    std::vector<double> variables;           ///< in the network's order
    double lane_offset = 0;                  ///< m
    std::uint64_t hash = 0;
    TrialSlot trial = 0;                         ///< that is under way
    std::shared_ptr<const RoadAhead> road_ahead; ///< at most a fifth of a second old

    /// Interpolates between the last two steps, so motion is smooth at any frame rate but one step late.
    Frame frame_at(Clock::time_point now) const;
    const Piece& driver_piece() const { return *frame->world.find(frame->driver_road.piece)->piece; }
};

/// One thread's Ground, for one published state after another.
class PublishedGround {
public:
    Ground& of(const PublishedState& published);

private:
    std::uint64_t drive_ = 0;
    std::optional<Ground> ground_;
};

} // namespace roadloom
