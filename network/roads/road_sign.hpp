// The faces of road signs.
#pragma once

#include "network/roads/furniture.hpp"

#include <array>

namespace roadloom {

enum class SignKind {
    text,
    speed_limit,
    give_way,
    stop,
    priority_road,
    crossroads,
    anticlockwise,
    clockwise,
    road_works,
    lane_ends_left,
    lane_ends_right,
    keep_left,
    keep_right,
    no_overtaking,
    end_of_no_overtaking,
    end_of_restrictions,
    parking,
    bus_stop,
    bus_lane,
    cycle_lane,
    tunnel,
    level_crossing,
    zebra,
    hump,
    signals_ahead,
    direction
};

inline constexpr std::array<std::string_view, 26> sign_kind_names{"text",
                                                                  "speed limit",
                                                                  "give way",
                                                                  "stop",
                                                                  "priority road",
                                                                  "crossroads",
                                                                  "roundabout",
                                                                  "roundabout",
                                                                  "road works",
                                                                  "lane ends left",
                                                                  "lane ends right",
                                                                  "keep left",
                                                                  "keep right",
                                                                  "no overtaking",
                                                                  "end of no overtaking",
                                                                  "end of restrictions",
                                                                  "parking",
                                                                  "bus stop",
                                                                  "bus lane",
                                                                  "cycle lane",
                                                                  "tunnel",
                                                                  "level crossing",
                                                                  "zebra",
                                                                  "hump",
                                                                  "signals ahead",
                                                                  "direction"};

struct RoadSign {
    SignKind kind = SignKind::text;
    std::string text; ///< or a limit's number

    friend bool operator==(const RoadSign&, const RoadSign&) = default;
};

/// Such as "give way" or "speed limit 50".
std::string sign_name(const RoadSign& sign);

/// A speed in m/s as a sign shows it: in km/h, unless only mph gives a whole number.
std::string limit_text(double speed);

/// What a map's signal shows, by the German and the American catalogue. Nothing for one that has no face here.
std::optional<RoadSign> face_of(const MapSignal& signal);

} // namespace roadloom
