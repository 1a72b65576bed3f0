#include "base/text.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr double km_per_hour = 1 / 3.6;
constexpr double town_speed = 50 * km_per_hour;
constexpr double unknown_speed = 80 * km_per_hour;

/// 0 where the type says nothing.
double usual_speed(std::string_view type) {
    if (type == "motorway")
        return 130 * km_per_hour;
    if (type == "rural" || type == "townExpressway")
        return 100 * km_per_hour;
    if (type == "lowSpeed" || type == "townPrivate" || type == "townPlayStreet" || type == "pedestrian" ||
        type == "bicycle")
        return 30 * km_per_hour;
    return type.starts_with("town") ? town_speed : 0;
}

template <typename Visit>
void each_lane(Road& road, Visit visit) {
    for (std::size_t i = 0; i < road.sections.size(); ++i)
        for (const Side side : {Side::left, Side::right})
            for (Lane& lane : road.sections[i].lanes[side])
                visit(lane, road.section_range(i));
}

/// A lane's own steps, and the road's before them.
Profile lane_limits(const Profile& own, const Profile& of_road, Range s) {
    const double own_start = own.cubics().empty() ? s.high : own.cubics().front().start;
    if (own_start <= s.low)
        return own;
    std::vector<Cubic> steps = of_road.over({s.low, own_start});
    steps.insert(steps.end(), own.cubics().begin(), own.cubics().end());
    return Profile(std::move(steps));
}

} // namespace

double read_speed(const Element& speed) {
    const std::string word = lower_case(speed.text("max"));
    if (word == "no limit")
        return HUGE_VAL;
    if (word == "undefined")
        return 0;
    const std::string unit = lower_case(speed.text("unit"));
    if (!unit.empty() && unit != "m/s" && unit != "km/h" && unit != "mph")
        speed.fail(fmt::format("the unit of <speed> is {}, and must be m/s, km/h or mph", in_quotes(unit)));
    return speed.lenient_number("max", 0, {0, 1000}) * (unit == "km/h"  ? km_per_hour
                                                        : unit == "mph" ? mile_per_hour
                                                                        : 1);
}

void read_road_types(const Element& element, Road& road, RoadFacts& facts) {
    std::vector<Cubic> steps;
    bool is_rural = false;
    for (const Element& type : element.children("type")) {
        const std::string_view word = type.text("type");
        const double stated = read_speed(type.child("speed"));
        steps.push_back({type.number_or("s", 0, most::offset), stated > 0 ? stated : usual_speed(word)});
        is_rural = is_rural || word == "rural" || word == "motorway";
    }
    std::ranges::stable_sort(steps, {}, &Cubic::start);
    if (steps.empty() || steps.front().start > length_tolerance)
        steps.insert(steps.begin(), Cubic{});
    for (Cubic& step : steps)
        step.start = &step == &steps.front() ? 0 : std::max(step.start, 0.0);
    const Profile of_road(std::move(steps));

    // The road's limit also holds wherever nothing is said, so it is taken from a type or a lane only without such
    // gaps.
    const auto is_said = [](const Cubic& step) { return step.a > 0; };
    std::optional<double> of_lanes;
    each_lane(road, [&](Lane& lane, Range s) {
        facts.is_urban = facts.is_urban || (!is_rural && is_footway(lane));
        if (lane.type != LaneType::driving)
            return;
        if (of_road.cubics().size() > 1) {
            lane.speed_limit = lane_limits(lane.speed_limit, of_road, s);
            element.count_parts(lane.speed_limit.cubics().size());
        }
        of_lanes = std::ranges::all_of(lane.speed_limit.over(s), is_said)
                       ? of_lanes.value_or(lane.speed_limit.at(s.low).value)
                       : 0;
    });
    road.speed_limit = std::ranges::all_of(of_road.cubics(), is_said) ? of_road.at(0).value : of_lanes.value_or(0);
}

void complete_speed_limits(Map& map) {
    // Roads outside junctions come first, so that a connecting road can take the lower limit of those that it joins.
    for (const bool in_junctions : {false, true})
        for (std::size_t index = 0; index < map.roads.size(); ++index) {
            const RoadFacts& facts = map.facts[index];
            double& limit = map.roads[index].speed_limit;
            if (limit > 0 || facts.junction.has_value() != in_junctions)
                continue;
            for (const std::vector<Contact>& contacts : facts.contacts)
                for (const Contact& contact : contacts)
                    if (const double other = map.roads[contact.other.road].speed_limit; in_junctions && other > 0)
                        limit = limit > 0 ? std::min(limit, other) : other;
            if (limit == 0)
                limit = facts.is_urban || in_junctions ? town_speed : unknown_speed;
        }
}

} // namespace roadloom::opendrive
