#include "traffic_gpu/vehicles/near_zone.hpp"

#include "traffic_gpu/vehicles/kernels/poses.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double aiming_time = 0.25;    // s to the point that it steers for; more cuts corners, and less weaves
constexpr double shortest_aim = 1.5;    // m; with less, slow vehicles weave
constexpr double hand_back_margin = 20; // m beyond the radius; at 0 a vehicle changes hands in every step
constexpr double settled = 0.01;        // m off the path at which it is handed back; more shows as a jump
constexpr double furthest_near = 100;   // m beyond the radius at which it is handed back in any case
constexpr double scan_step = 1;         // m along the path; more can step over a corner of the driver's car
constexpr double longest_forecast = 2;  // s of a human's motion; more brakes for one who will turn away
constexpr double human_berth = 0.3;     // m beside a human's car; more stops oncoming vehicles on narrow roads
constexpr double automatic_berth = 0.1; // m beside the automatic driver's, likewise

/// A vehicle's path in the world, by its s.
class Path {
public:
    Path(const LaneArrays& lanes, const Vehicle& vehicle) : lanes_(lanes), vehicle_(vehicle) {}

    Vec3 in_space(double s) const {
        const LanePoint<double> point = path_point(lanes_, vehicle_, s, {});
        return {point.place[0], point.place[1], point.place[2]};
    }
    Vec2 at(double s) const { return in_space(s).plan(); }

    /// The s of a point near `guess`, and the point's offset from the path.
    std::pair<double, Vec2> project(Vec2 point, double guess) const {
        const LanePoint<double> foot = path_point(lanes_, vehicle_, guess, {});
        const Vec2 tangent = Vec2{foot.tangent[0], foot.tangent[1]} / std::hypot(foot.tangent[0], foot.tangent[1]);
        const Vec2 offset = point - Vec2{foot.place[0], foot.place[1]};
        return {guess + dot(offset, tangent), cross(tangent, offset) * left_of(tangent)};
    }

private:
    const LaneArrays& lanes_;
    const Vehicle& vehicle_;
};

FollowingState<double> in_double(const FollowingState<float>& now, double speed) {
    return {speed, now.desired, now.gap, now.leader_speed, now.stop, now.room, now.distance, now.max_acceleration};
}

/// The driver as a leader, where their car is on the path, or where a human's will be when the vehicle gets there.
std::optional<FollowingState<double>> behind_driver(FollowingState<double> now, const Path& path,
                                                    const Handover& handover, const DriverState& driver,
                                                    bool is_human) {
    const Vec2 forward = direction(driver.heading);
    const double half_width = build_of(handover.vehicle.kind).width / 2 + (is_human ? human_berth : automatic_berth);
    const double forecast_speed = is_human ? driver.speed : 0;
    const double reach = std::min(now.stop + 2, 10 + now.speed * (1 + now.speed / (2 * firm_braking)));
    const double closing = 1 + std::abs(forecast_speed) / std::max(now.speed, 1.0);
    for (double ahead = 0; ahead < reach;) {
        const Vec3 place = path.in_space(handover.s + ahead);
        const Vec2 point = place.plan();
        const auto from_car = [&](double moved) {
            const Vec2 offset = point - driver.position.plan() - moved * forward;
            return norm({std::max(0.0, std::abs(dot(forward, offset)) - car::length / 2),
                         std::max(0.0, std::abs(cross(forward, offset)) - car::width / 2)});
        };
        const double forecast = std::min(ahead / std::max(now.speed, 1.0), longest_forecast);
        const double clearance = std::min(from_car(0), from_car(forecast_speed * forecast)) - half_width;
        if (clearance >= 0 || std::abs(place.z - driver.position.z) > 2) {
            ahead += std::max(scan_step, clearance / closing);
            continue;
        }
        const Vec2 tangent = path.at(handover.s + ahead + 1) - point;
        if (ahead == 0 && dot(tangent, driver.position.plan() - point) < 0)
            return std::nullopt; // braking helps nobody who is beside or behind
        now.gap = ahead + half_width - scan_step / 2;
        now.leader_speed = std::max(0.0, driver.speed * dot(forward, tangent));
        return now;
    }
    return std::nullopt;
}

} // namespace

std::span<const HostMotion> NearZone::step(const LaneArrays& lanes, const StepContext& context,
                                           std::span<const Handover> handovers, const DriverState& driver,
                                           bool is_human) {
    ROADLOOM_ASSERT(std::ranges::is_sorted(handovers, {}, &Handover::slot));
    std::swap(members_, earlier_);
    members_.clear();
    steered_.clear();
    const double dt = context.dt;
    for (const Handover& handover : handovers) {
        const Vehicle& vehicle = handover.vehicle;
        if (vehicle.is_driver() || vehicle.is_actor())
            continue;
        const Path path(lanes, vehicle);
        const auto known = std::ranges::lower_bound(earlier_, handover.slot, {}, &Member::slot);
        Member member =
            known != earlier_.end() && known->id == vehicle.id
                ? *known
                : Member{handover.slot,
                         vehicle.id,
                         {path.at(handover.s), heading_of(path.at(handover.s + 0.1) - path.at(handover.s - 0.1))},
                         handover.situation.speed};

        // A change of lane keeps the body's middle in place, so its front may slip along the path.
        if (std::exchange(member.shift, vehicle.shift) != vehicle.shift)
            member.front.position = path.at(handover.s) + member.deviation;

        const FollowingState<double> now = in_double(handover.situation, member.speed);
        double chosen = acceleration(now, context.following, dt);
        if (const auto behind = behind_driver(now, path, handover, driver, is_human))
            chosen = std::min(chosen, acceleration(*behind, context.following, dt));
        const double travel = (member.speed + chosen * dt / 2) * dt;

        double s = handover.s;
        if (travel > 0) {
            const double aim_distance = std::max({shortest_aim, aiming_time * member.speed, 3 * travel});
            const Vec2 aim = path.at(s + aim_distance) - member.front.position;
            const double turn = travel * 2 * cross(direction(member.front.heading), aim) / std::max(dot(aim, aim), 1.0);
            member.front = {member.front.position + travel * direction(member.front.heading + turn / 2),
                            wrap_angle(member.front.heading + turn)};
            std::tie(s, member.deviation) = path.project(member.front.position, s + travel);
            s = std::clamp(s, handover.s + travel / 2, handover.s + 1.5 * travel);
        }

        const double beyond = distance(member.front.position, driver.position.plan()) - radius;
        if (beyond > hand_back_margin && travel <= 0) { // one that stands cannot steer back onto its path
            member.front.position = member.front.position - dt / settling_time * member.deviation;
            member.deviation = (1 - dt / settling_time) * member.deviation;
        }
        const bool stays = beyond < hand_back_margin || (beyond < furthest_near && norm(member.deviation) > settled);
        ROADLOOM_ASSERT(std::isfinite(s) && s >= handover.s);
        steered_.push_back({member.slot, stays ? Role::near : Role::far, static_cast<float>(member.speed),
                            static_cast<float>(chosen), static_cast<float>(s - handover.s)});
        member.speed = std::max(0.0, member.speed + chosen * dt);
        if (stays)
            members_.push_back(member);
    }
    return steered_;
}

Vec2 NearZone::deviation(Index slot) const {
    const auto found = std::ranges::lower_bound(members_, slot, {}, &Member::slot);
    return found != members_.end() && found->slot == slot ? found->deviation : Vec2{};
}

} // namespace roadloom::traffic
