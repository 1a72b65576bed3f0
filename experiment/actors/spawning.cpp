#include "experiment/actors/spawning.hpp"

#include "experiment/actors/ahead.hpp"
#include "experiment/actors/meeting.hpp"
#include "traffic_gpu/vehicles/kernels/others.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double hidden_beyond = 10;                           // m beyond the view, for a vehicle's middle
constexpr double cleared_around = usual_entrance_depth - 15;   // m around an entrance
constexpr double deepest_entrance = usual_entrance_depth + 45; // m; it waits until its place is nearer than this
constexpr double search_step = 5;                              // m
constexpr double look_ahead_step = 50;                         // m
constexpr double longest_wait_oncoming = 20; // s; rather than stand for longer, it comes through a junction
constexpr double longest_wait_crossing = 90; // s; likewise, but for this one a delay is a miss
constexpr double usual_share = 0.75;         // of the driver's pace, for one that is caught up with
constexpr double time_in_hand = 2;           // s by which one that comes to meet enters early
constexpr double entrance_headway = 3;       // s before a vehicle that cannot be taken away
constexpr float actors_pace = 1.2F;          // so that it draws away afterwards

/// Where a vehicle could enter with its front at that place of the chain.
std::optional<LanePlace> lane_at(const ActorState& state, const LaneChain& chain, double along,
                                 const LaneNetwork& network) {
    const auto front = chain.place_at(along);
    const auto rear = chain.place_at(along - build_of(state.kind()).length - 1);
    if (!front || !rear)
        return std::nullopt;
    // Where its side road is missing, a crossing actor starts in the junction's own arm.
    const bool is_in_arm =
        state.type() == ActorType::crossing && along > state.site.junction.low && along < state.site.stop_line;
    const bool stands_in_junction =
        state.type() == ActorType::broken_down && state.piece->is_in_junction(state.actor->road);
    if (!is_in_arm && !stands_in_junction &&
        (!network.lanes()[front->lane].is_plain() || !network.lanes()[rear->lane].is_plain()))
        return std::nullopt;
    if (network.lanes()[front->lane].shared_with != none) // it could meet the oncoming traffic there
        return std::nullopt;
    if (state.type() != ActorType::cut_in)
        return front;
    const FlatLane& lane = network.lanes()[front->lane];
    const Index other = lane.beside.at(waiting_side(*state.piece, *state.actor, lane));
    if (other == none)
        return std::nullopt;
    return LanePlace{other, front->s * network.lanes()[other].length / lane.length};
}

/// Those who are near and can go. Nothing where one that cannot is too near.
std::optional<std::vector<Index>> clear_around(LanePlace place, const SpawnView& around) {
    const LaneNetwork& network = around.network;
    const PlanPoint point = plan_point(network.lanes()[place.lane], network.arrays().knots, place.s);
    LaneChain near(network, place.lane, -place.s);
    near.extend(cleared_around);
    near.extend_back(-cleared_around);
    std::vector<Index> leaving;
    for (const VehiclePose& seen : around.vehicles) {
        const double apart = distance(around.spawn_zone.place_of(seen), point.place.plan());
        const auto along = apart < cleared_around ? near.abreast({seen.lane, seen.s}) : std::nullopt;
        if (!along)
            continue;
        const bool shares_lane = along->side_of_chain < 0 || seen.is_changing;
        const double headway = seen.is_actor ? 0 : entrance_headway * seen.speed;
        if (!seen.is_actor && around.spawn_zone.hides(seen))
            leaving.push_back(seen.slot);
        else if (shares_lane && Range{-headway, 0}.widened(longest_vehicle + 3).contains(along->along))
            return std::nullopt;
    }
    return leaving;
}

/// The first entrance on the chain from `from` to `to` m, in either direction, that is `depth` m beyond the view.
std::optional<ActorSpawn> search(const ActorState& state, const LaneChain& chain, double from, double to, double depth,
                                 const SpawnView& around) {
    const double length = build_of(state.kind()).length;
    const int steps = static_cast<int>(std::abs(to - from) / search_step);
    for (int step = 0; step <= steps; ++step) {
        const double along = from + std::copysign(search_step * step, to - from);
        if (!around.spawn_zone.is_before_first_frame && around.spawn_zone.sight.depth(chain.point_at(along)) < depth)
            continue;
        const std::optional<LanePlace> place = lane_at(state, chain, along, around.network);
        if (auto leaving = place ? clear_around(*place, around) : std::nullopt) {
            const double speed = travels_along(state.type()) ? speed_ahead(state, around.driver, along - length)
                                                             : speed_to_meet(state, along);
            return ActorSpawn{{.lane = place->lane,
                               .s = static_cast<float>(place->s),
                               .kind = state.kind(),
                               .personality = {.speed = actors_pace},
                               .is_actor = true,
                               .speed = static_cast<float>(speed)},
                              along,
                              std::move(*leaving)};
        }
    }
    return std::nullopt;
}

bool is_too_deep(const LaneChain& chain, double along, const SpawnZone& spawn_zone) {
    return spawn_zone.sight.depth(chain.point_at(along)) > deepest_entrance;
}

/// Whether the driver's way to the spot takes a point out of view again. One who is to wait there can enter then.
bool is_hidden_later(const ActorState& state, Vec2 point, const SpawnView& around) {
    const EventSite& site = state.site;
    const double until = std::min(site.spot, site.way.extent().high);
    for (int step = 2; around.driver.along + step * look_ahead_step < until; ++step)
        if (around.spawn_zone.sight.from(site.way.point_at(around.driver.along + step * look_ahead_step)).depth(point) >
            deepest_entrance)
            return true;
    return false;
}

/// At the rim of the view, on whichever piece that is, as soon as it would otherwise have to be slow.
std::optional<ActorSpawn> entrance_to_be_caught(const ActorState& state, const SpawnView& around, double not_before) {
    const EventSite& site = state.site;
    const DriverOnWay& driver = around.driver;
    const double length = build_of(state.kind()).length;
    const double nearest =
        std::max({not_before + search_step, site.passable_from + search_step, place_of_gap(state, driver)}) + length;
    const double furthest = std::min(site.extent.high, site.way.extent().high);
    const double rim = std::max(nearest, driver.along + around.spawn_zone.sight.range());
    const bool is_on_piece = driver.along >= site.extent.low;
    const bool is_time = closing_share(state, driver, rim + usual_entrance_depth) <= usual_share;
    if (nearest > furthest || is_too_deep(site.way, nearest, around.spawn_zone))
        return std::nullopt;
    if (around.spawn_zone.is_before_first_frame)
        return is_time || is_on_piece ? search(state, site.way, nearest, furthest, 0, around) : std::nullopt;
    if (rim > furthest)
        return std::nullopt;
    // A way that bends back may stay in view for long, and then it is time sooner.
    std::optional<ActorSpawn> found = search(state, site.way, rim, furthest, usual_entrance_depth, around);
    if (!found || closing_share(state, driver, found->along) < slowest_share)
        found = search(state, site.way, rim, furthest, least_entrance_depth, around);
    return found && closing_share(state, driver, found->along) <= usual_share ? found : std::nullopt;
}

/// At its spot, or where that is in view already, beyond it.
std::optional<ActorSpawn> entrance_to_stand(const ActorState& state, const SpawnView& around) {
    const EventSite& site = state.site;
    const double front = std::max(site.spot, around.driver.along + search_step) + build_of(state.kind()).length;
    const double furthest = std::min(site.extent.high + longest_vehicle, site.way.extent().high);
    if (front > furthest || site.spot > site.extent.high || is_too_deep(site.way, front, around.spawn_zone) ||
        is_hidden_later(state, site.way.point_at(front), around))
        return std::nullopt;
    return search(state, site.way, front, furthest, least_entrance_depth, around);
}

/// Where it is on time at full speed. If a junction that could hold it up lies between, or its road is shorter, it
/// enters nearer and sooner, and takes its time.
std::optional<ActorSpawn> entrance_to_meet(const ActorState& state, const SpawnView& around) {
    const EventSite& site = state.site;
    const LaneChain& chain = site.own_way;
    if (chain.empty() || (state.member > 0 && timely_place(state) > 0))
        return std::nullopt;
    const bool crosses = state.type() == ActorType::crossing;
    // On a short road, the members of a platoon line up from its start.
    const double room = build_of(state.kind()).length + 2 +
                        static_cast<double>(state.actor->count - state.member - 1) * (longest_vehicle + 6);
    const double nearest = crosses ? site.stop_line - 1 : 0;
    const double first = std::min(chain.extent().low + room, nearest);
    const double free = std::min(site.free_from + room, nearest);
    const double longest_wait = crosses ? longest_wait_crossing : longest_wait_oncoming;
    const double in_hand = state.actor->count > 1 ? 0 : time_in_hand;

    double ideal = std::clamp(timely_place(state) + in_hand * site.speed, free, nearest);
    const double through = timely_place(state) + longest_wait / 2 * site.speed;
    const bool road_goes_on = through > first || around.network.note(chain.links().front().lane).is_source;
    if (state.actor->count == 1 && free > first && road_goes_on && waiting_time(state, ideal) > longest_wait)
        ideal = std::clamp(through, first, free);
    if (is_too_deep(chain, ideal, around.spawn_zone))
        return std::nullopt;

    // Where that place is in view already, it takes one that lets it be on time, or else makes up for it.
    for (const double end : {nearest, first})
        for (const double depth : {usual_entrance_depth, least_entrance_depth}) {
            std::optional<ActorSpawn> found = search(state, chain, ideal, end, depth, around);
            if (!found || (crosses && !can_be_in_time(state, found->along, found->spawn.speed)))
                continue;
            const bool can_wait_unseen =
                waiting_time(state, found->along) > 0 && is_hidden_later(state, chain.point_at(found->along), around);
            return can_wait_unseen ? std::nullopt : std::move(found);
        }
    return std::nullopt;
}

/// At its place in the timetable, as that nears the view. Where the road is too short, they line up from its start.
std::optional<ActorSpawn> entrance_in_stream(const ActorState& state, const SpawnView& around) {
    constexpr double lined_up_gap = 16; // m; with less, clear_around() finds no room between them
    constexpr double run_up_time = 6;   // s at its speed, over which one that has stood gets into its place
    const LaneChain& chain = state.site.own_way;
    if (chain.empty() || (state.member > 0 && timely_place(state) > 0))
        return std::nullopt;
    const double length = build_of(state.kind()).length;
    const double first = chain.extent().low + length + 2;
    const double lined_up =
        first + static_cast<double>(state.actor->count - state.member - 1) * (length + lined_up_gap);
    const double nearest = state.site.junction.low;
    const double ideal =
        std::min(std::max(timely_place(state), std::min(lined_up, nearest - run_up_time * state.site.speed)), nearest);
    if (is_too_deep(chain, ideal, around.spawn_zone))
        return std::nullopt;
    return search(state, chain, ideal, std::min(first, ideal), least_entrance_depth, around);
}

} // namespace

bool SpawnZone::hides(const VehiclePose& seen) const {
    return is_before_first_frame || sight.depth(place_of(seen)) > hidden_beyond;
}

std::optional<ActorSpawn> find_entrance(const ActorState& state, const SpawnView& around, double not_before) {
    if (state.type() == ActorType::stream)
        return entrance_in_stream(state, around);
    if (!travels_along(state.type()))
        return entrance_to_meet(state, around);
    return state.holds_gap() ? entrance_to_be_caught(state, around, not_before) : entrance_to_stand(state, around);
}

} // namespace roadloom::traffic
