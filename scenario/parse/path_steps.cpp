#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace roadloom {
namespace {

using Element = std::optional<PathElement>;
using Target = NodeParameter::Target;

std::optional<double> read_length(const YamlValue& value, NumberReader& numbers) {
    return numbers.of_node(value, Dimension::length, limits::length, Target::length);
}

/// From a radius that is positive to the left.
std::optional<double> read_curvature(const YamlValue& value, NumberReader& numbers) {
    const auto radius =
        numbers.of_node(value, Dimension::length, {-limits::radius.high, limits::radius.high}, Target::radius);
    if (radius && std::abs(*radius) >= limits::radius.low)
        return 1 / *radius;
    if (radius)
        value.error(fmt::format("must be at least {} m to the left (positive) or to the right (negative){}",
                                limits::radius.low,
                                value.key() == "to_radius" ? "; leave it out to end straight" : ""));
    return std::nullopt;
}

Element read_straight(const YamlValue& value, const YamlMap& /*map*/, NumberReader& numbers) {
    const auto length = read_length(value, numbers);
    return length ? Element(Straight{*length}) : std::nullopt;
}

Element read_bend(const YamlValue& value, const YamlMap& map, NumberReader& numbers) {
    auto angle = numbers.of_node(value, Dimension::angle, {1e-3 * pi / 180, limits::most_turning}, Target::angle);
    const auto radius = numbers.of_node(map.required("radius"), Dimension::length, limits::radius, Target::radius);
    const auto transition =
        map["transition"] ? numbers.of_node(map["transition"], Dimension::length, limits::s, Target::transition) : 0.0;
    if (!angle || !radius || !transition)
        return std::nullopt;
    const double least_angle = *transition / *radius;
    if (*angle < least_angle * (1 - 1e-9)) {
        map["transition"].error(fmt::format("the two clothoids alone turn by {:.2f} deg, more than the bend's {}; "
                                            "the transition may be {:.2f} m at most",
                                            least_angle * 180 / pi, quantity_text(*angle, Dimension::angle),
                                            std::floor(*angle * *radius * 100) / 100));
        return std::nullopt;
    }
    angle = std::max(*angle, least_angle);
    return Bend{value.key() == "left" ? *angle : -*angle, *radius, *transition};
}

Element read_arc(const YamlValue& value, const YamlMap& map, NumberReader& numbers) {
    const auto length = read_length(value, numbers);
    const auto curvature = read_curvature(map.required("radius"), numbers);
    return length && curvature ? Element(Arc{*length, *curvature}) : std::nullopt;
}

Element read_clothoid(const YamlValue& value, const YamlMap& map, NumberReader& numbers) {
    const auto length = read_length(value, numbers);
    const auto curvature = map["to_radius"] ? read_curvature(map["to_radius"], numbers) : 0.0;
    return length && curvature ? Element(Clothoid{*length, *curvature}) : std::nullopt;
}

Element read_spline(const YamlValue& value, const YamlMap& /*map*/, NumberReader& /*numbers*/) {
    auto points = read_points(value);
    if (points && !points->empty() && points->front() == Vec2{})
        points->erase(points->begin()); // the spline starts there anyway
    if (points ? points->empty() : value.is_empty()) {
        value.error("a spline needs a point other than its start, [0, 0]");
        return std::nullopt;
    }
    if (!points)
        return std::nullopt;
    Vec2 previous;
    for (const Vec2 point : *points) {
        if (distance(previous, point) < limits::length.low) {
            value.error(fmt::format("the point [{}, {}] repeats the one before it", point.x, point.y));
            return std::nullopt;
        }
        previous = point;
    }
    return Spline{std::move(*points)};
}

Element read_random(const YamlValue& value, const YamlMap& /*map*/, NumberReader& numbers) {
    const auto length = read_length(value, numbers);
    return length ? Element(RandomStretch{*length, {}}) : std::nullopt;
}

struct StepKind {
    std::string_view key;
    std::array<std::string_view, 2> options;
    Element (*read)(const YamlValue&, const YamlMap&, NumberReader&);
};

constexpr std::array<StepKind, 7> step_kinds{{{"straight", {}, read_straight},
                                              {"left", {"radius", "transition"}, read_bend},
                                              {"right", {"radius", "transition"}, read_bend},
                                              {"arc", {"radius"}, read_arc},
                                              {"clothoid", {"to_radius"}, read_clothoid},
                                              {"through", {}, read_spline},
                                              {"random", {"design_speed", "design_class"}, read_random}}};

/// Reports the keys that belong to another kind of step.
bool has_only_own_keys(const YamlMap& map, const Words& keys, const StepKind& kind) {
    bool clean = true;
    for (const std::string& key : keys) {
        if (!map[key] || key == kind.key || std::ranges::count(kind.options, key) > 0)
            continue;
        std::string advice;
        if (std::ranges::count(step_kinds, key, &StepKind::key) > 0)
            advice = "; give each step a line of its own, after a '-'";
        else if (key == "radius" && kind.key == "clothoid")
            advice = "; did you mean 'to_radius'?";
        map[key].key_error(fmt::format("'{}' does not go with '{}' in one step of a path{}", key, kind.key, advice));
        clean = false;
    }
    return clean;
}

} // namespace

DesignChoice read_design_choice(const YamlMap& map) {
    if (map["design_speed"] && map["design_class"])
        map["design_class"].key_error("give either 'design_speed' or 'design_class', not both");
    return {read_given(map["design_speed"], Dimension::speed, limits::speed), read_optional_name(map["design_class"])};
}

std::optional<PathStep> read_path_step(const YamlValue& value, NumberReader& numbers) {
    Words keys{"radius", "transition", "to_radius", "design_speed", "design_class"};
    for (const StepKind& kind : step_kinds)
        keys.emplace_back(kind.key);
    const YamlMap map = value.map(keys);
    const auto* kind =
        std::ranges::find_if(step_kinds, [&](const StepKind& each) { return static_cast<bool>(map[each.key]); });
    if (kind == step_kinds.end()) {
        if (!map.has_stray_key())
            map.whole().error("a step needs one of straight, left, right, arc, clothoid, through, random");
        return std::nullopt;
    }
    const bool clean = has_only_own_keys(map, keys, *kind);
    auto element = kind->read(map[kind->key], map, numbers);
    if (!element || !clean)
        return std::nullopt;
    return PathStep{std::move(*element), read_design_choice(map), value.source()};
}

} // namespace roadloom
