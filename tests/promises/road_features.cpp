#include "tests/promises/road_features.hpp"

#include <map>

namespace roadloom::promises {

namespace {

using Lists = std::map<std::string, std::vector<std::string>>;

/// The numbers of a side's lanes, without their sign.
struct LaneNumbers {
    int inner = 1;
    int outer = 1;
    int beside = 2; ///< a strip that no traffic uses
};

LaneNumbers numbers_of(const std::string& cross_section) {
    const std::map<std::string, LaneNumbers> known{{"RQ9.5", {1, 1, 3}}, {"RQ10.5", {1, 1, 3}}, {"RQ20", {3, 4, 6}},
                                                   {"RQ26", {3, 4, 6}},  {"RQ29.5", {3, 4, 6}}, {"RQ35.5", {3, 5, 7}}};
    return known.contains(cross_section) ? known.at(cross_section) : LaneNumbers{};
}

/// One feature from `from` to `to`, with room for tapers around it.
void add_lane_feature(const RoadToFurnish& road, int from, int to, Lists& lists, Dice& dice) {
    const LaneNumbers lanes = numbers_of(road.cross_section);
    const int sign = dice.chance(0.5) ? -1 : 1;
    const int lane = sign * (dice.chance(0.5) ? lanes.inner : lanes.outer);
    const std::string side = sign < 0 ? "right" : "left";
    const bool is_dual = lanes.outer > lanes.inner;
    const bool is_street = road.cross_section == "street";
    const auto over = [&](const std::string& list, const std::string& keys) {
        lists[list].push_back(fmt::format("{{from: {}, to: {}, {}}}", from, to, keys));
    };
    const auto at = [&](const std::string& list, const std::string& keys) {
        lists[list].push_back(fmt::format("{{s: {}, {}}}", from, keys));
    };
    switch (dice.between(0, 9)) {
    case 0:
    case 1:
        return over("closed", fmt::format("lane: {}", lane));
    case 2:
        return over("stretches", is_dual ? fmt::format("remove: {}", lane) : "add: driving, side: " + side);
    case 3:
        return over("stretches", dice.word({"shift: 2", "shift: -3", "width: 2.75", "overtaking: never",
                                            fmt::format("speed_limit: {} km/h", road.limit * 2 / 3)}));
    case 4:
        return over("stretches", is_dual ? fmt::format("lane: {}, type: bus", sign * lanes.outer)
                                         : "side: both, add: " + dice.word({"cycling", "bus", "median", "hatched"}));
    case 5:
        if (is_dual)
            return at("objects",
                      fmt::format("type: {}, lane: {}", dice.word({"cone", "barrier", "cargo", "car"}), lane));
        return at("objects", fmt::format("type: {}, lane: {}", dice.word({"pothole", "hump"}), lane));
    case 6:
        return is_street ? over("parking", "side: both")
                         : at("objects", fmt::format("type: cone, lane: {}", sign * lanes.beside));
    case 7:
        return is_dual ? at("signs", "overhead: true, directions: [{to: North}]")
                       : at("bus_stops", "side: " + side + ", bay: " + dice.word({"true", "false"}));
    case 8:
        return is_dual ? over("stretches", "add: driving, side: " + side) : at("level_crossings", "every: 3 min");
    default:
        return is_street ? at("signals", "walk: true") : at("signs", "sign: slippery, towards: both");
    }
}

void add_structure(int from, int to, Lists& lists, Dice& dice) {
    const auto [list, key] = dice.one_of<std::pair<std::string, std::string>>(
        {{"tunnels", "cover"}, {"bridges", "depth"}, {"cuttings", "depth"}, {"embankments", "height"}});
    lists[list].push_back(
        fmt::format("{{from: {}, to: {}, {}: {}}}", from, to, key, dice.between(10, std::min(30, (to - from) / 4))));
}

} // namespace

std::string course_features(const RoadToFurnish& road, Dice& dice) {
    const int room =
        60 + 3 * road.limit; // m before and after a feature, for its taper and the lights of one-way working
    Lists lists;
    for (int from = room, to = from + dice.between(50, 200); to + room < road.length;
         from = to + 2 * room, to = from + dice.between(50, 200)) {
        const std::size_t clear_of_structures = lists["level_crossings"].size() + lists["signs"].size();
        add_lane_feature(road, from, to, lists, dice);
        if (lists["level_crossings"].size() + lists["signs"].size() == clear_of_structures && dice.chance(0.4))
            add_structure(from - 30, to + 30, lists, dice);
    }
    std::string text;
    for (const auto& [key, entries] : lists)
        if (!entries.empty())
            text += fmt::format(", {}: [{}]", key, fmt::join(entries, ", "));
    if (dice.chance(0.3))
        text += fmt::format(", gantries: {{first: {{s: {}, limit: {} km/h}}}}", std::min(40, road.length / 2),
                            road.limit * 3 / 4);
    return text;
}

std::string junction_features(const std::vector<std::string>& arms, bool has_ring, Dice& dice) {
    std::string text = filled(", slope: [{}%, {}%], zebra: {}",
                              std::tuple{dice.between(-4, 4), dice.between(-4, 4), dice.word({"true", "false"})});
    if (has_ring)
        text += fmt::format(", ring_lanes: {}", dice.between(1, 2));
    else if (dice.chance(0.6))
        text += filled(", turn_lanes: {}, island: {}",
                       std::tuple{dice.word({"left", "right", "both", "none"}), dice.word({"true", "false"})});
    const std::map<std::string, int> usual{{"LEFT_1", 90}, {"TOP_1", 0}, {"RIGHT_1", -90}};
    std::vector<std::string> ports;
    for (const std::string& arm : arms)
        if (arms.size() < 4 && dice.chance(0.5))
            ports.push_back(fmt::format("{}: {{angle: {} deg}}", arm, usual.at(arm) + dice.between(-18, 18)));
    return ports.empty() ? text : text + fmt::format(", ports: {{{}}}", fmt::join(ports, ", "));
}

} // namespace roadloom::promises
