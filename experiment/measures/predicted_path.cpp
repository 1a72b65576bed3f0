#include "experiment/measures/predicted_path.hpp"

#include "instantiation/lanes/forks.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom {
namespace {

constexpr double knot_spacing = 2.5;       // m; in a turn of 8 m radius the chords are 0.1 m off
constexpr double renewal_distance = 10;    // m that the car goes on one path
constexpr double renewal_in_junction = 2;  // m, where it may be turning off
constexpr double least_alignment = 0.94;   // the cosine of the 20 degrees up to which a car follows its lane
constexpr double placing_tolerance = 0.05; // m along the path
constexpr int most_placing_steps = 8;

} // namespace

void PredictedPath::follow(const Frame& frame, bool by_road, double length) {
    const DriverState& driver = frame.driver;
    const RoadPosition& now = frame.driver_road;
    const bool holds = driver.odometer < renew_at_ && now.piece == laid_from_.piece && now.road == laid_from_.road;
    if (by_road && driver.speed >= 0 && (holds || lay_along_lanes(frame, length)) && place_car(driver))
        return;
    lay_straight(driver, length);
}

bool PredictedPath::lay_along_lanes(const Frame& frame, double length) {
    const DriverState& driver = frame.driver;
    const LaidPiece& laid = *frame.world.find(frame.driver_road.piece);
    const std::optional<LanePosition> lane =
        nearest_lane(*laid.piece, frame.driver_road, {driver.position.plan(), driver.heading});
    if (!lane)
        return false;
    knots_.clear();
    spacing_ = knot_spacing;
    double along = 0; // m into the leg
    for (const LaneLeg& leg : lanes_ahead(frame.world, *lane, length + renewal_distance, straightest_exit).legs) {
        for (; along <= leg.length(); along += spacing_) {
            const RoadPoint point = leg.point(leg.s_at(along));
            knots_.push_back({point.position, direction(point.heading)});
        }
        along -= leg.length();
    }
    laid_from_ = frame.driver_road;
    renew_at_ =
        driver.odometer + (laid.piece->is_in_junction(laid_from_.road) ? renewal_in_junction : renewal_distance);
    return knots_.size() >= 2;
}

void PredictedPath::lay_straight(const DriverState& driver, double length) {
    const double way = driver.speed < 0 ? -1 : 1;
    const Vec2 tangent = way * direction(driver.heading);
    spacing_ = length;
    knots_ = {{driver.position, tangent},
              {driver.position + length * at_height(tangent, way * std::tan(driver.pitch)), tangent}};
    car_ = {};
    renew_at_ = 0;
}

bool PredictedPath::place_car(const DriverState& driver) {
    car_ = {};
    const std::optional<PathPlace> place = place_of(driver.position.plan());
    car_ = place.value_or(PathPlace{});
    return place && dot(place->tangent, direction(driver.heading)) >= least_alignment;
}

/// Beyond its ends it goes straight on.
PredictedPath::Knot PredictedPath::at(double along) const {
    const double place = along / spacing_;
    const double within = std::clamp(place, 0.0, static_cast<double>(knots_.size() - 1));
    const std::size_t index = std::min(static_cast<std::size_t>(within), knots_.size() - 2);
    const double share = within - static_cast<double>(index);
    const Knot& before = knots_[index];
    const Knot& after = knots_[index + 1];
    const Vec2 mixed = before.tangent + share * (after.tangent - before.tangent);
    const Vec2 tangent = mixed / std::max(norm(mixed), 1e-9);
    return {lerp(before.position, after.position, share) + (place - within) * spacing_ * at_height(tangent, 0),
            tangent};
}

std::optional<PathPlace> PredictedPath::place_of(Vec2 point) const {
    const double length = spacing_ * static_cast<double>(knots_.size() - 1);
    double along = car_.along;
    for (int step = 0; step < most_placing_steps; ++step) {
        const auto [position, tangent] = at(along);
        const Vec2 offset = point - position.plan();
        const double ahead = dot(offset, tangent);
        along += ahead;
        if (along < car_.along - car::length)
            break;
        if (std::abs(ahead) > placing_tolerance)
            continue;
        if (along > length)
            break;
        return PathPlace{along - car_.along, cross(tangent, offset) - car_.across, position.z, tangent};
    }
    return std::nullopt;
}

double PredictedPath::way_to(double along) const {
    double way = 0;
    Vec2 before = car_after(0).position.plan();
    const int count = static_cast<int>(along / knot_spacing) + 1;
    for (int index = 1; index <= count; ++index) {
        const Vec2 next = car_after(along * index / count).position.plan();
        way += distance(before, next);
        before = next;
    }
    return way;
}

PredictedPath::Knot PredictedPath::car_after(double along) const {
    const auto [position, tangent] = at(car_.along + along);
    return {position + car_.across * at_height(left_of(tangent), 0), tangent};
}

} // namespace roadloom
