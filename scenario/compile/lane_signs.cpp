// The signs of a Lane Change Test. Each pair is a gantry of its course, which the drive lights by itself.
#include "base/key.hpp"
#include "base/text.hpp"
#include "scenario/compile/sign_places.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// They are the same for every participant. Spacings come in pairs around their mean, so the length is known.
std::vector<double> places_of_lane_signs(const LaneSignsDescription& signs) {
    std::vector<double> places{signs.first};
    for (std::size_t index = 0; index + 1 < signs.count; ++index) {
        const double drawn = Key().with("lane signs").with(index / 2).within(signs.spacing) - signs.spacing.middle();
        const bool is_unpaired = index % 2 == 0 && index + 2 == signs.count;
        places.push_back(places.back() + signs.spacing.middle() +
                         (is_unpaired ? 0 : std::round(index % 2 == 0 ? drawn : -drawn)));
    }
    return places;
}

/// Empty where there is none.
std::string fault_of_lane_signs(const LaneSignsDescription& signs, const std::vector<double>& places, const Road& road,
                                const Node& node, const Country& country) {
    if (signs.shown_from >= signs.spacing.low || signs.shown_from > signs.first)
        return "'shown_from' must be less than 'spacing', and no more than 'first'";
    if (places.back() > road.length())
        return fmt::format("the last of {} would stand at {:g} m, but {} is {:.0f} m long", places.size(),
                           places.back(), in_quotes(node.name), road.length());
    const std::vector<int> lanes = lanes_under(road, {places.front()});
    if (lanes.size() < 2)
        return fmt::format("{} needs two or more lanes towards its END", in_quotes(node.name));
    for (const double s : places)
        if (lanes_under(road, {s}) != lanes)
            return fmt::format("the lanes at {:g} m are not those at the first sign", s);
    if (!country.signs.empty() && !country.sign_named("panel_arrow"))
        return "the country has no sign 'panel_arrow'";
    return "";
}

} // namespace

void compile_lane_signs(const LaneSignsDescription& description, const Node& node, RoadModel& model,
                        Compilation& state) {
    if (node.course() == nullptr)
        return state.error(description.source,
                           fmt::format("lane_signs: they stand on a course, which {} is not", in_quotes(node.name)));
    const Road road = road_for_signs(node, 0);
    const std::vector<double> places = places_of_lane_signs(description);
    if (const std::string fault = fault_of_lane_signs(description, places, road, node, *state.network.country);
        !fault.empty())
        return state.error(description.source, "lane_signs: " + fault);
    const std::vector<int> lanes = lanes_under(road, {places.front()});
    for (const auto& [lane, source] : description.lanes)
        if (std::ranges::count(lanes, lane) == 0)
            state.error(source, fmt::format("lanes: {} is no driving lane towards END; those are {}", lane,
                                            fmt::join(lanes, ", ")));
    for (std::size_t index = 0; index < places.size(); ++index)
        model.facts[0].gantries.push_back(
            {.s = places[index],
             .lane_sign =
                 LaneSign{description.shown_from, index < description.lanes.size() ? description.lanes[index].value : 0,
                          description.reference_begins, description.reference_takes}});
}

} // namespace roadloom
