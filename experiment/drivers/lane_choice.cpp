#include "experiment/drivers/lane_choice.hpp"

#include "network/roads/blockages.hpp"

namespace roadloom {
namespace {

constexpr double slowest_change = 12;  // m/s
constexpr double least_gain = 3;       // m/s by which a vehicle must be too slow
constexpr double overtaking_gap = 4;   // s behind it from which the car pulls out
constexpr double returning_gap = 9;    // s that the outer lane must be free of such; with less it weaves
constexpr double least_gap = 5;        // m to a vehicle in the other lane
constexpr double accepted_time = 0.9;  // s more
constexpr double closing_time = 5;     // s more at the speed with which the gap closes
constexpr double dropping_back = 0.85; // of its speed
constexpr double pulling_ahead = 1.1;  // likewise
constexpr double lane_reach = 2.6;     // m from a lane's middle within which a vehicle is in it, or coming

struct Neighbour {
    double gap = 0; ///< m from bumper to bumper
    bool is_ahead = false;
    double speed = 0; ///< m/s
};

/// In the lane `aside` m to the car's left. On an arc, the chord runs at the mean of the two headings.
std::vector<Neighbour> vehicles_in(const Frame& frame, double aside) {
    constexpr double furthest = 400; // m
    std::vector<Neighbour> found;
    for (const VehicleState& vehicle : frame.vehicles) {
        const Vec2 offset = vehicle.position.plan() - frame.driver.position.plan();
        const double turn = wrap_angle(vehicle.heading - frame.driver.heading);
        const Vec2 along = direction(frame.driver.heading + turn / 2);
        const double reach = lane_reach + 0.005 * norm(offset); // a road is no arc for long
        if (norm(offset) < furthest && std::abs(turn) < pi / 3 && std::abs(cross(along, offset) - aside) < reach)
            found.push_back({std::abs(dot(along, offset)) - (vehicle.build().length + car::length) / 2,
                             dot(along, offset) > 0, vehicle.speed});
    }
    return found;
}

/// A car that must change takes a smaller gap.
bool is_in_the_way(const Neighbour& other, double speed, bool must_change) {
    const double closing = std::max(other.is_ahead ? speed - other.speed : other.speed - speed, 0.0);
    const double time = must_change ? accepted_time / 2 : accepted_time;
    return other.gap <= least_gap + time * (other.is_ahead ? speed : other.speed) + closing_time * closing;
}

} // namespace

LaneChoice choice_of_lane(const Frame& frame, const LanePosition& own, double road_speed, const LaneWish& wish) {
    const double wanted_speed = std::min(wish.overtakes_for, road_speed);
    const Piece& piece = *frame.world.find(own.piece)->piece;
    const double speed = frame.driver.speed;
    if (piece.model().is_rigid || speed < slowest_change)
        return {};
    const LaneSection& section = piece.road.section_at(own.s);
    const int outward = own.lane > 0 ? 1 : -1;
    const bool is_held_up =
        frame.ahead && frame.ahead->speed < wanted_speed - least_gain && frame.ahead->gap < overtaking_gap * speed;
    for (const int step : {outward, -outward}) {
        LanePosition beside = own;
        beside.lane += step;
        const Lane* lane = beside.lane != 0 ? section.find(beside.lane) : nullptr;
        const Lane* inner = step == outward ? section.find(own.lane) : lane;
        if (lane == nullptr || inner == nullptr || lane->type != LaneType::driving ||
            inner->marking != Marking::dashed || lane->width.at(own.s).value < car::width + 0.5 ||
            !Blockages(piece.road, piece.model(), 0).is_open(beside.lane, own.s) || (step != outward && !is_held_up))
            continue;
        const Vec2 middle = LaneLeg{&piece, beside, beside.s}.point(beside.s).position.plan();
        const std::vector<Neighbour> others =
            vehicles_in(frame, cross(direction(frame.driver.heading), middle - frame.driver.position.plan()));
        const double too_slow = step == outward ? wanted_speed - least_gain : frame.ahead->speed + least_gain;
        const auto holds_up = [&](const Neighbour& other) {
            return other.is_ahead && other.speed < too_slow &&
                   other.gap < (step == outward ? returning_gap : overtaking_gap) * speed;
        };
        const bool must_change = wish.must_return_for.has_value();
        const auto blocker = std::ranges::find_if(
            others, [&](const Neighbour& other) { return is_in_the_way(other, speed, must_change); });
        if (blocker == others.end() && std::ranges::none_of(others, holds_up))
            return {beside};
        if (blocker != others.end() && must_change)
            return {.speed_share = !blocker->is_ahead && blocker->speed < road_speed ? pulling_ahead
                                   : blocker->speed < speed - least_gain             ? 1
                                                                                     : dropping_back};
    }
    return {};
}

} // namespace roadloom
