#include "network/opendrive/write_parts.hpp"

namespace roadloom::opendrive {
namespace {

constexpr auto lane_types = std::to_array<std::string_view>(
    {"none",      "driving", "shoulder",       "border",        "stop",     "restricted", "parking",
     "median",    "biking",  "shared",         "sidewalk",      "curb",     "exit",       "entry",
     "onRamp",    "offRamp", "connectingRamp", "bidirectional", "special1", "special2",   "special3",
     "roadWorks", "tram",    "rail",           "bus",           "taxi",     "HOV",        "mwyEntry",
     "mwyExit",   "walking", "slipLane"});
constexpr auto mark_types =
    std::to_array<std::string_view>({"custom", "solid", "broken", "solid solid", "solid broken", "broken solid",
                                     "broken broken", "botts dots", "grass", "curb", "edge"});

std::string_view type_word(const Lane& lane) {
    if (!lane.given_type.empty())
        return word_among(lane_types, lane.given_type);
    switch (lane.type) {
    case LaneType::edge:
        return "border";
    case LaneType::verge:
        return "none";
    case LaneType::pavement:
        return "sidewalk";
    case LaneType::cycling:
        return "biking";
    case LaneType::hatched:
        return "restricted";
    default:
        return name_of(lane.type);
    }
}

void add_strokes(pugi::xml_node element, const RoadMark& mark, std::string_view type) {
    Range t{HUGE_VAL, -HUGE_VAL};
    for (const Stroke& stroke : mark.strokes)
        t = t.including(stroke.t - stroke.width / 2).including(stroke.t + stroke.width / 2);
    const pugi::xml_node lines = add(element, "type", {{"name", type}, {"width", t.size()}});
    for (const Stroke& stroke : mark.strokes) {
        const double period = stroke.dash + stroke.gap;
        const double ahead = stroke.start - mark.s.low;
        const double first = ahead >= 0 ? ahead : stroke.gap > 0 ? ahead + std::ceil(-ahead / period) * period : 0;
        add(lines, "line",
            {{"length", stroke.dash},
             {"space", stroke.gap},
             {"tOffset", stroke.t},
             {"sOffset", std::max(0.0, first)},
             {"width", stroke.width}});
    }
}

void add_marks(pugi::xml_node lane, const std::vector<RoadMark>& marks, Range section) {
    double reached = section.low;
    const auto add_none = [&] {
        add(lane, "roadMark", {{"sOffset", reached - section.low}, {"type", "none"}, {"color", "standard"}});
    };
    for (const RoadMark& mark : marks) {
        if (mark.s.low > reached + 1e-6)
            add_none();
        const std::string_view type = word_among(mark_types, mark.type);
        const pugi::xml_node element = add(lane, "roadMark",
                                           {{"sOffset", std::max(0.0, mark.s.low - section.low)},
                                            {"type", type},
                                            {"color", mark_colour_names.at(static_cast<std::size_t>(mark.colour))},
                                            {"width", mark.strokes.empty() ? 0 : mark.strokes.front().width}});
        if (!mark.strokes.empty())
            add_strokes(element, mark, type);
        reached = mark.s.high;
    }
    if (!marks.empty() && reached < section.high - 1e-6)
        add_none();
}

void add_speeds_and_heights(pugi::xml_node element, const Road& road, const Lane& lane, Range s) {
    if (!lane.speed_limit.cubics().empty())
        for (const Cubic& step : lane.speed_limit.over(s)) {
            constexpr double no_limit = 1000; // km/h; a lane's speed must be a number
            const double limit = std::min(no_limit, 3.6 * road.speed_limit_in(lane, step.start));
            add(element, "speed", {{"sOffset", step.start - s.low}, {"max", limit}, {"unit", "km/h"}});
        }
    if (lane.inner_height.cubics().empty() && lane.outer_height.cubics().empty())
        return;
    for (const Cubic& step : weighted_sum(lane.inner_height, lane.outer_height, 1).over(s))
        add(element, "height",
            {{"sOffset", step.start - s.low},
             {"inner", lane.inner_height.at(step.start).value},
             {"outer", lane.outer_height.at(step.start).value}});
}

void add_lane_links(pugi::xml_node element, const Map& map, std::size_t road, std::size_t section, const Lane& lane) {
    pugi::xml_node link;
    for (const std::size_t end : {begin_port, end_port}) {
        std::vector<int> ids = lane.links.at(end);
        const bool is_outermost = section == (end == begin_port ? 0 : map.roads[road].sections.size() - 1);
        if (const Contact* contact = is_outermost ? linked_contact(map, {road, end}) : nullptr)
            for (const LaneLink each : contact->lanes)
                if (each.own == lane.id)
                    ids.push_back(each.other);
        for (const int id : ids) {
            link = link.empty() ? add(element, "link") : link;
            add(link, end == begin_port ? "predecessor" : "successor", {{"id", 1.0 * id}});
        }
    }
}

void add_side(pugi::xml_node element, const Map& map, std::size_t index, std::size_t section, Side side) {
    const Road& road = map.roads[index];
    const std::vector<Lane>& lanes = road.sections[section].lanes[side];
    const Range s = road.section_range(section);
    const pugi::xml_node list = lanes.empty() ? element : add(element, side == Side::left ? "left" : "right");
    for (std::size_t i = 0; i < lanes.size(); ++i) { // from left to right
        const std::size_t from_centre = side == Side::left ? lanes.size() - 1 - i : i;
        const Lane& lane = lanes[from_centre];
        const pugi::xml_node each = add(list, "lane",
                                        {{"id", 1.0 * lane.id},
                                         {"type", type_word(lane)},
                                         {"level", lane.level ? "true" : "false"},
                                         {"direction", lane.is_reversed ? "reversed" : ""}});
        add_lane_links(each, map, index, section, lane);
        add_cubics(each, "width", "sOffset", lane.width, s, s.low);
        add_marks(each, lane.marks, s);
        add_speeds_and_heights(each, road, lane, s);
    }
}

} // namespace

void write_lanes(pugi::xml_node element, const Map& map, std::size_t index) {
    const Road& road = map.roads[index];
    const pugi::xml_node lanes = add(element, "lanes");
    if (const Range all{0, road.length()}; road.lane_offset.bounds(all) != Range{})
        add_cubics(lanes, "laneOffset", "s", road.lane_offset, all);
    for (std::size_t section = 0; section < road.sections.size(); ++section) {
        const pugi::xml_node each = add(lanes, "laneSection", {{"s", road.sections[section].start}});
        add_side(each, map, index, section, Side::left);
        add_marks(add(add(each, "center"), "lane", {{"id", "0"}, {"type", "none"}, {"level", "false"}}),
                  road.sections[section].centre_marks, road.section_range(section));
        add_side(each, map, index, section, Side::right);
    }
}

} // namespace roadloom::opendrive
