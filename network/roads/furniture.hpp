// What stands on and beside roads. s and t are the road's; heights are above its surface there.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <optional>
#include <string>
#include <vector>

namespace roadloom {

/// Which traffic a signal is for.
enum class Facing { with_s, against_s, both };

/// A sign, a traffic light or a painted symbol.
struct MapSignal {
    std::string id;
    std::string name;
    std::string country;
    std::string type; ///< in the country's catalogue
    std::string subtype;
    std::string text;
    std::optional<double> value;
    std::string unit; ///< of the value
    double s = 0;
    double t = 0;
    double above = 0;  ///< m, of its lower edge
    double turn = 0;   ///< rad, from facing its traffic
    double width = 0;  ///< m; 0 where it is not given
    double height = 0; ///< m
    Facing facing = Facing::with_s;
    bool dynamic = false;
    std::optional<std::size_t> controller; ///< index into Map::controllers
    std::size_t group = 0;                 ///< of a traffic light: index into RoadModel::signal_groups

    /// The name under which the panel of a gantry is exported.
    static constexpr std::string_view variable_sign = "variable sign";

    /// Whether it is a light for vehicles, and not one for pedestrians.
    bool is_traffic_light() const { return dynamic && type != "1000002" && type != "1000007" && name != variable_sign; }
};

/// Switches a group of lights together. The controllers of one junction take turns.
struct SignalController {
    std::string id;
    std::string name;
    std::optional<std::size_t> junction;
    bool has_traffic_lights = false; ///< only those take a turn
};

/// A box, a cylinder where it has a radius, or a prism where it has an outline.
struct MapObject {
    std::string id;
    std::string name;
    std::string type;
    double s = 0;
    double t = 0;
    double above = 0; ///< m, of its base
    double turn = 0;  ///< rad, from the reference line's heading
    double length = 0;
    double width = 0;
    double height = 0;
    double radius = 0;
    std::vector<Vec2> outline; ///< m, ahead and to the left in its own frame
};

/// An object that runs along the road, such as a guardrail or a wall. Each range goes from its start to its end.
struct MapRail {
    std::string id;
    std::string name;
    std::string type;
    Range s;
    Range t;
    Range above;
    Range width;
    Range height;
};

} // namespace roadloom
