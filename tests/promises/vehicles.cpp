#include "tests/promises/vehicles.hpp"

namespace roadloom::promises {
namespace {

constexpr double overlap_time = 0.1;   // s between looks for overlaps
constexpr double standing_speed = 0.1; // m/s

bool is_in_view(const Frame& frame, const VehicleState& vehicle) {
    return distance(vehicle.position.plan(), frame.driver.position.plan()) < frame.visibility;
}

double half_extent(const VehicleState& vehicle, double axis) {
    const VehicleBuild build = build_of(vehicle.kind);
    return (build.length * std::abs(std::cos(vehicle.heading - axis)) +
            build.width * std::abs(std::sin(vehicle.heading - axis))) /
           2;
}

bool overlap(const VehicleState& a, const VehicleState& b) {
    const Vec3 apart = b.position - a.position;
    return norm(apart.plan()) < 11 && std::abs(apart.z) < 2 &&
           std::ranges::all_of(
               std::array{a.heading, a.heading + pi / 2, b.heading, b.heading + pi / 2}, [&](double axis) {
                   return std::abs(dot(direction(axis), apart.plan())) < half_extent(a, axis) + half_extent(b, axis);
               });
}

} // namespace

void VehicleWatcher::look(const Frame& frame) {
    if (last_)
        compare(frame);
    if (!last_ || std::floor(frame.time / overlap_time) != std::floor(last_->time / overlap_time))
        find_overlaps(frame);
    last_ = frame;
}

void VehicleWatcher::compare(const Frame& frame) {
    const double dt = frame.time - last_->time;
    const auto add = [&](std::string_view kind, const VehicleState& vehicle) {
        found_.add(kind, vehicle.position.plan(), fmt::format("{} at {:.2f} s", vehicle.id, frame.time));
    };
    if (std::abs(frame.driver.speed) >= standing_speed)
        driver_moved_at_ = frame.time;
    drivers_longest_wait_ = std::max(drivers_longest_wait_, frame.time - driver_moved_at_);
    for (const VehicleState& before : last_->vehicles)
        if (frame.find_vehicle(before.id) == nullptr) {
            standing_since_.erase(before.id);
            if (is_in_view(frame, before))
                add("vehicle vanished", before);
        }
    for (const VehicleState& now : frame.vehicles) {
        const VehicleState* before = last_->find_vehicle(now.id);
        if (!is_in_view(frame, now)) {
            standing_since_.erase(now.id);
            continue;
        }
        if (before == nullptr) {
            add("vehicle appeared", now);
            continue;
        }
        // In a tight bend the middle of its box moves a little slower than its path.
        const double travel = (now.speed + before->speed) / 2 * dt;
        if (std::abs(norm(now.position - before->position) - travel) > 0.03 + 0.6 * travel ||
            std::abs(wrap_angle(now.heading - before->heading)) > 0.02 + travel / 2)
            add(fmt::format("vehicle jumped {:.3f} m and {:.3f} rad in {:.3f} m", norm(now.position - before->position),
                            wrap_angle(now.heading - before->heading), travel),
                now);
        hardest_braking_ = std::max(hardest_braking_, (before->speed - now.speed) / dt);
        if (now.speed < standing_speed)
            longest_wait_ =
                std::max(longest_wait_, frame.time - standing_since_.try_emplace(now.id, frame.time).first->second);
        else if (before->speed < standing_speed)
            standing_since_.erase(now.id);
    }
}

void VehicleWatcher::find_overlaps(const Frame& frame) {
    std::vector<const VehicleState*> by_x;
    for (const VehicleState& vehicle : frame.vehicles)
        if (is_in_view(frame, vehicle))
            by_x.push_back(&vehicle);
    std::ranges::sort(by_x, {}, [](const VehicleState* vehicle) { return vehicle->position.x; });
    for (auto one = by_x.begin(); one != by_x.end(); ++one)
        for (auto other = one + 1; other != by_x.end() && (*other)->position.x < (*one)->position.x + 11; ++other)
            if (overlap(**one, **other))
                found_.add("vehicles overlap", (*one)->position.plan(),
                           fmt::format("{} and {} at {:.2f} s", (*one)->id, (*other)->id, frame.time));
}

} // namespace roadloom::promises
