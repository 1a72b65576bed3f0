#include "records/exports/map_assembly.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double longest_rail = 25;     // m of a barrier whose t changes
constexpr double rail_from_line = 0.25; // m

constexpr double across_penalty = 1000; // m added to the distance of a road that runs another way

/// In OpenDRIVE's own catalogue. The subtypes of the arrows and of the two lamps are unconfirmed.
MapSignal light_of(const SignalGroup& group) {
    MapSignal light{.name = "traffic light",
                    .country = "OpenDRIVE",
                    .type = "1000001",
                    .subtype = "-1",
                    .width = 0.35,
                    .height = 1,
                    .dynamic = true};
    if (group.kind == SignalKind::pedestrians) {
        light.name = "pedestrian light";
        light.type = "1000002";
    } else if (group.kind == SignalKind::level_crossing) {
        light.name = "level crossing light";
        light.type = "1000009";
        light.subtype = "10";
    } else if (group.kind == SignalKind::arrow || group.kind == SignalKind::filter) {
        light.type = group.kind == SignalKind::arrow ? "1000011" : "1000010";
        light.subtype = group.arrow > 0 ? "10" : group.arrow < 0 ? "20" : "30";
    }
    return light;
}

} // namespace

std::size_t MapAssembly::add_road(Road road, RoadFacts facts) {
    road.id.clear();
    map.roads.push_back(std::move(road));
    map.facts.push_back(std::move(facts));
    return map.roads.size() - 1;
}

RoadSeat MapAssembly::seat_of(std::span<const RoadCopy> copies, Vec3 place, double heading) const {
    RoadSeat best;
    double least = HUGE_VAL;
    for (const auto& [source, index, shift] : copies) {
        const Road& road = map.roads[index];
        const Range all{0, road.length()};
        const Foot foot =
            road.line->closest(place.plan(), {all.clamp(source.s.low + shift), all.clamp(source.s.high + shift)});
        const auto [s, t, miss] = road.coordinates(place.plan(), foot, all);
        const double turn = wrap_angle(heading - road.line->at(s).heading);
        // The roads of a junction have one direction, and what is seated on one holds for its traffic.
        const double alike = map.facts[index].junction ? std::cos(turn) : std::abs(std::cos(turn));
        // A road that it stands beside keeps its place, and one that it stands beyond would move it.
        const double cost =
            foot.distance + (alike < 0.7 ? across_penalty : 0) + (miss > 1e-4 ? 2 * across_penalty + 10 * miss : 0);
        if (cost < least) {
            least = cost;
            best = {index, s, t, place.z - road.height(s, t), turn};
        }
    }
    return best;
}

void MapAssembly::add_signal(const RoadSeat& seat, MapSignal signal) {
    signal.s = seat.s;
    signal.t = seat.t;
    signal.above = seat.above;
    signal.facing = std::abs(seat.turn) <= pi / 2 ? Facing::with_s : Facing::against_s;
    signal.turn = signal.facing == Facing::with_s ? seat.turn : wrap_angle(seat.turn - pi);
    map.facts[seat.road].signals.push_back(std::move(signal));
}

void MapAssembly::add_object(const RoadSeat& seat, MapObject object) {
    object.s = seat.s;
    object.t = seat.t;
    object.above = seat.above;
    object.turn = seat.turn;
    map.facts[seat.road].objects.push_back(std::move(object));
}

void MapAssembly::add_light(const RoadSeat& seat, const Piece& piece, std::size_t group) {
    const SignalGroup& own = piece.model().signal_groups[group];
    const auto [known, is_new] = controllers.emplace(SignalId{piece.id, group}, map.controllers.size());
    if (is_new)
        map.controllers.push_back({.name = piece.node().name + (own.name.empty() ? "" : "." + own.name),
                                   .junction = map.facts[seat.road].junction});
    MapSignal light = light_of(own);
    light.controller = known->second;
    add_signal(seat, std::move(light));
}

void MapAssembly::add_stop_line(const RoadSeat& seat, double width) {
    add_signal(seat, {.name = "stop line", .country = "DE", .type = "294", .subtype = "-1", .width = width});
}

void MapAssembly::add_barriers(std::size_t index) {
    const Road& road = map.roads[index];
    for (std::size_t section = 0; section < road.sections.size(); ++section)
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : road.sections[section].lanes[side]) {
                if (lane.barrier == Barrier::none)
                    continue;
                const Range all = road.section_range(section);
                const auto t_at = [&](double s) {
                    const Range t = road.lane(just_within(all, s), lane.id)->t;
                    return side == Side::left ? t.high - rail_from_line : t.low + rail_from_line;
                };
                const bool is_parallel = t_at(all.low) == t_at(all.high) && t_at(all.low) == t_at(all.middle());
                const int parts = is_parallel ? 1 : 1 + static_cast<int>(all.size() / longest_rail);
                const bool is_rail = lane.barrier == Barrier::guardrail;
                const double above = is_rail ? 0.45 : 0;
                const double height = is_rail ? 0.3 : 3.5;
                for (int part = 0; part < parts; ++part) {
                    const Range s{all.low + all.size() * part / parts, all.low + all.size() * (part + 1) / parts};
                    map.facts[index].rails.push_back({.name = is_rail ? "guardrail" : "noise barrier",
                                                      .type = "barrier",
                                                      .s = s,
                                                      .t = {t_at(s.low), t_at(s.high)},
                                                      .above = {above, above},
                                                      .width = {0.1, 0.1},
                                                      .height = {height, height}});
                }
            }
}

} // namespace roadloom
