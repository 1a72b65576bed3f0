// The faces of road signs.
#pragma once

#include "network/roads/furniture.hpp"
#include "network/roads/sign_design.hpp"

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
    direction,
    crossbuck,
    panel_limit,
    panel_closed,
    panel_text
};

inline constexpr std::array<std::string_view, 30> sign_kind_names{"text",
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
                                                                  "direction",
                                                                  "crossbuck",
                                                                  "panel limit",
                                                                  "panel closed",
                                                                  "panel text"};

struct RoadSign {
    SignKind kind = SignKind::text;
    std::string text; ///< or a limit's number
    double speed = 0; ///< m/s of a limit, where it is known: the country then writes it in its own unit
    /// In place of the one that the country has for its kind.
    std::shared_ptr<const SignDesign> design{};
    bool glows = false; ///< by its own light, as on a gantry

    friend bool operator==(const RoadSign&, const RoadSign&) = default;
};

/// Such as "give way" or "speed limit 50".
std::string sign_name(const RoadSign& sign);

/// By which a country's file gives its face, such as "give_way".
std::string design_name(SignKind kind);

/// Whether a speed in m/s is a whole number in mph, and none in km/h.
bool is_in_mph(double speed);

/// A speed in m/s as a sign shows it: in km/h, unless only mph gives a whole number.
std::string limit_text(double speed);

/// What a map's signal shows, by the German, the British and the American catalogue. Nothing for one that has no face
/// here.
std::optional<RoadSign> face_of(const MapSignal& signal);

} // namespace roadloom
