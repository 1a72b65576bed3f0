#include "experiment/actors/lane_proxies.hpp"

#include "traffic_gpu/vehicles/kernels/others.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double look_stride = 10;       // m between searches for the lanes that are near
constexpr double look_radius = 25;       // m
constexpr double passing_room = 1.3;     // m from a lane's middle within which it is in the way; a truck takes 1.25
constexpr double foreseen = 1.5;         // s for which others see it coming from the side
constexpr double furthest_foreseen = 3;  // m
constexpr double aligned = 0.8;          // the cosine from which it goes a lane's way
constexpr double greatest_lag = 1.5;     // m that a proxy may be off; one cannot back up, and is then put in anew
constexpr double greatest_lead = 5;      // m by which it can catch up in a step
constexpr std::size_t most_footings = 6; // in a junction, many lanes overlap
constexpr double greatest_rise = 2.5;    // m

/// The s of the lane's point that is abreast of a place, starting from a guess.
double s_abreast(const LaneNetwork& network, LanePlace guess, Vec2 place) {
    for (int round = 0; round < 4; ++round) {
        const PlanPoint foot = plan_point(network.lanes()[guess.lane], network.arrays().knots, guess.s);
        const double along = dot(foot.tangent, place - foot.place.plan());
        guess.s += along;
        if (std::abs(along) < 0.001)
            break;
    }
    return guess.s;
}

double s_of_nearest_knot(const LaneNetwork& network, Index index, Vec2 place) {
    const FlatLane& lane = network.lanes()[index];
    const std::span knots(network.arrays().knots + lane.first_knot, lane.pieces + std::size_t{1});
    const auto nearest = std::ranges::min_element(knots, {}, [&](const Knot& knot) {
        return distance({lane.origin[0] + knot.place[0], lane.origin[1] + knot.place[1]}, place);
    });
    return lane.length * static_cast<double>(nearest - knots.begin()) / lane.pieces;
}

const Handover* handover_in(const StepReport& report, Index slot, std::uint32_t id) {
    const auto found = std::ranges::lower_bound(report.handovers, slot, {}, &Handover::slot);
    return found != report.handovers.end() && found->vehicle.id == id ? &*found : nullptr;
}

/// m/s from which one can stop behind another, who may brake as hard, after `delay` s.
double safe_speed(double gap, double own, double others, double braking) {
    constexpr double delay = 0.25;
    return std::sqrt(std::max(squared(others) + 2 * braking * (gap - delay * own), 0.0));
}

} // namespace

void LaneProxies::look_around(Vec2 place, const LaneNetwork& network) {
    if (looked_from_ && distance(*looked_from_, place) < look_stride)
        return;
    looked_from_ = place;
    nearby_.clear();
    for (const Index lane : network.lanes_near({place, look_radius}))
        if (!network.lanes()[lane].is_turning_place)
            nearby_.push_back({lane, s_of_nearest_knot(network, lane, place)});
}

/// The best first.
std::vector<LaneProxies::Footing> LaneProxies::footings_of(const ProxiedBody& body, const LaneNetwork& network) {
    const Outline& outline = body.outline;
    look_around(outline.centre, network);
    std::vector<Footing> footings;
    for (LanePlace& near : nearby_) {
        const FlatLane& lane = network.lanes()[near.lane];
        if (!network.is_in_service(near.lane))
            continue;
        near.s = s_abreast(network, near, outline.centre);
        const PlanPoint foot = plan_point(lane, network.arrays().knots, near.s);
        const Vec2 left = left_of(foot.tangent);
        const double offset = dot(left, outline.centre - foot.place.plan());
        const double drift = std::clamp(foreseen * dot(left, body.velocity), -furthest_foreseen, furthest_foreseen);
        const double half_length = outline.extent(foot.tangent);
        const double front = near.s + half_length;
        const double facing = dot(foot.tangent, outline.axis);
        if (front >= 0 && front < lane.length && std::abs(body.z - foot.place.z) < greatest_rise &&
            Range{offset, offset}.including(offset + drift).widened(outline.extent(left) + passing_room).contains(0))
            footings.push_back({{near.lane, front},
                                std::min<double>(2 * half_length, longest_vehicle),
                                std::max(dot(foot.tangent, body.velocity), 0.0),
                                std::abs(offset) + 3 * (1 - facing),
                                facing > aligned});
    }
    std::ranges::stable_sort(footings, {}, &Footing::misfit);
    // One that drives through a junction takes its own way there, and is not on all that it crosses.
    if (!footings.empty() && footings.front().runs_along && body.is_wheeled) {
        const Index own = footings.front().front.lane;
        std::erase_if(footings, [&](const Footing& each) {
            return each.front.lane != own && network.lanes()[each.front.lane].zones > 0 &&
                   std::ranges::count(network.lanes()[own].beside, each.front.lane) == 0;
        });
    }
    footings.resize(std::min(footings.size(), most_footings));
    return footings;
}

/// Takes the proxy to one of the footings, and that off the list. Returns whether it can get to any.
bool LaneProxies::lead(Proxy& proxy, std::vector<Footing>& footings, const ProxyScene& scene) const {
    const Handover* now = handover_in(scene.report, proxy.slot, proxy.id);
    const FlatLane& lane = scene.network.lanes()[now->vehicle.lane];
    for (auto footing = footings.begin(); footing != footings.end(); ++footing) {
        LaneChain way(scene.network, now->vehicle.lane, 0);
        if (lane.next.holds(footing->front.lane))
            way.append(footing->front.lane);
        const double travel = way.along(footing->front).value_or(-HUGE_VAL) - now->s;
        if (travel < -greatest_lag || travel > greatest_lead + footing->speed * scene.context.dt ||
            std::abs(now->vehicle.length - footing->length) > greatest_lag)
            continue;
        proxy.runs_along = footing->runs_along;
        scene.orders.push_back({proxy.slot,
                                Role::actor,
                                static_cast<float>(footing->speed),
                                0,
                                static_cast<float>(std::max(travel, 0.0)),
                                {.ways = way.ways_from(now->vehicle.lane)}});
        footings.erase(footing);
        return true;
    }
    return false;
}

void LaneProxies::follow(const ProxiedBody& body, const ProxyScene& scene) {
    std::vector<Footing> footings = footings_of(body, scene.network);
    std::vector<Proxy> kept;
    std::vector<Index> leaving;
    for (Proxy& proxy : proxies_) {
        if (handover_in(scene.report, proxy.slot, proxy.id) == nullptr)
            continue; // it has left with its lane
        if (lead(proxy, footings, scene))
            kept.push_back(proxy);
        else
            leaving.push_back(proxy.slot);
    }
    if (!leaving.empty())
        scene.engine.remove(leaving);
    for (const Footing& footing : footings) {
        SpawnRequest spawn{.lane = footing.front.lane,
                           .s = static_cast<float>(footing.front.s),
                           .is_actor = true,
                           .speed = static_cast<float>(footing.speed),
                           .length = static_cast<float>(footing.length)};
        scene.population.admit(scene.context, spawn);
        scene.orders.push_back({spawn.slot, Role::actor, spawn.speed});
        kept.push_back({spawn.id, spawn.slot, footing.runs_along});
    }
    proxies_ = std::move(kept);
}

void LaneProxies::clear(const ProxyScene& scene) {
    std::vector<Index> leaving;
    for (const Proxy& proxy : proxies_)
        if (handover_in(scene.report, proxy.slot, proxy.id) != nullptr)
            leaving.push_back(proxy.slot);
    if (!leaving.empty())
        scene.engine.remove(leaving);
    proxies_.clear();
}

bool LaneProxies::hand_over(const ProxiedBody& body, SpawnRequest vehicle, const ProxyScene& scene) {
    constexpr double greatest_misfit = 0.3; // m; it would be seen to jump by that
    const std::vector<Footing> footings = footings_of(body, scene.network);
    if (footings.empty() || footings.front().misfit > greatest_misfit)
        return false;
    const Footing& footing = footings.front();
    clear(scene);
    vehicle.lane = footing.front.lane;
    vehicle.s = static_cast<float>(footing.front.s);
    vehicle.is_actor = true;
    vehicle.speed = static_cast<float>(footing.speed);
    vehicle.length = static_cast<float>(footing.length);
    scene.population.admit(scene.context, vehicle);
    scene.orders.push_back({vehicle.slot, Role::far, vehicle.speed}); // it is where it is to be after that step
    return true;
}

double LaneProxies::allowed_acceleration(double speed, const StepReport& report) const {
    constexpr double gain = 4;          // 1/s
    constexpr double for_vehicles = 6;  // m/s^2
    constexpr double for_lines = 3.5;   // m/s^2
    constexpr double hardest = 9;       // m/s^2
    constexpr double least_space = 1.5; // m
    double allowed = HUGE_VAL;
    for (const Proxy& proxy : proxies_)
        if (const Handover* now = proxy.runs_along ? handover_in(report, proxy.slot, proxy.id) : nullptr) {
            const FollowingState<float>& ahead = now->situation;
            const double safe = std::min(safe_speed(ahead.gap - least_space, speed, ahead.leader_speed, for_vehicles),
                                         safe_speed(ahead.stop < 0 ? far_away : ahead.stop, speed, 0, for_lines));
            allowed = std::min(allowed, std::max(gain * (safe - speed), -hardest));
        }
    return allowed;
}

} // namespace roadloom::traffic
