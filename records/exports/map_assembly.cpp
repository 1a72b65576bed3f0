#include "records/exports/map_assembly.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double sign_size = 0.75;      // m
constexpr double highest_sign = 2.9;    // m, of the upper edge
constexpr double longest_rail = 25;     // m of a barrier whose t changes
constexpr double rail_from_line = 0.25; // m

/// In the German catalogue, which OpenDRIVE's tools know best.
MapSignal signal_of(const RoadSign& sign) {
    constexpr std::array types{"-1", "274", "205", "206", "306", "102", "215", "215"}; // by SignKind
    return {.name = sign_name(sign),
            .country = "DE",
            .type = types.at(static_cast<std::size_t>(sign.kind)),
            .subtype = "-1",
            .text = sign.text,
            .width = sign_size,
            .height = sign_size};
}

} // namespace

std::size_t MapAssembly::add_road(Road road, RoadFacts facts) {
    road.id.clear();
    map.roads.push_back(std::move(road));
    map.facts.push_back(std::move(facts));
    return map.roads.size() - 1;
}

void MapAssembly::add_signal(std::size_t road, MapSignal signal, Vec2 place, double heading) {
    const ReferenceLine& line = *map.roads[road].line;
    const Foot foot = line.closest(place);
    signal.s = foot.s;
    signal.t = foot.t / map.roads[road].plan_share(foot.s);
    signal.facing = dot(line.at(foot.s).tangent, direction(heading)) > 0 ? Facing::with_s : Facing::against_s;
    map.facts[road].signals.push_back(std::move(signal));
}

void MapAssembly::add_signs(std::size_t road, const SignPost& post) {
    double top = highest_sign;
    for (const RoadSign& sign : post.signs) {
        MapSignal signal = signal_of(sign);
        signal.above = top -= sign_size;
        if (sign.kind == SignKind::speed_limit) {
            const double limit = map.roads[road].speed_limit;
            signal.value = std::stod(std::exchange(signal.text, ""));
            signal.unit = std::abs(*signal.value - 3.6 * limit) <= 0.5 ? "km/h" : "mph";
        }
        add_signal(road, std::move(signal), post.foot.plan(), post.heading);
    }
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
