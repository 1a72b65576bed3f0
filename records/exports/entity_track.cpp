#include "records/exports/entity_track.hpp"

#include <algorithm>
#include <utility>

namespace roadloom {
namespace {

bool lies_between(const TrackPose& from, const TrackPose& pose, const TrackPose& to) {
    constexpr double most_miss = 0.02;  // m
    constexpr double most_turn = 0.005; // rad
    const double share = (pose.time - from.time) / (to.time - from.time);
    const double heading = from.heading + share * wrap_angle(to.heading - from.heading);
    return norm(lerp(from.position, to.position, share) - pose.position) <= most_miss &&
           std::abs(wrap_angle(heading - pose.heading)) <= most_turn;
}

} // namespace

void TrackThinner::add(const TrackPose& pose) {
    constexpr std::size_t most_open = 200; // each new pose is tried against all of them
    if (kept_.empty()) {
        kept_.push_back(pose);
        return;
    }
    const auto is_implied = [&](const TrackPose& each) { return lies_between(kept_.back(), each, pose); };
    if (open_.size() == most_open || !std::ranges::all_of(open_, is_implied)) {
        kept_.push_back(open_.back());
        open_.clear();
    }
    open_.push_back(pose);
}

std::vector<TrackPose> TrackThinner::finish() {
    if (!open_.empty())
        kept_.push_back(open_.back());
    open_.clear();
    return std::exchange(kept_, {});
}

} // namespace roadloom
