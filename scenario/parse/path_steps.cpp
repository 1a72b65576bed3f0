#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace roadloom {
namespace {

using Element = std::optional<PathElement>;
using Target = NodeParameter::Target;

constexpr double least_bend = 1e-3 * pi / 180; ///< rad
constexpr double angle_slack = 1e-9; ///< as a share, so that rounding does not refuse a bend of two clothoids alone

const ValueForm a_step_length = or_formula(a_length(limits::length), Target::length);
const ValueForm a_bend_angle = or_formula(an_angle({least_bend, limits::most_turning}), Target::angle);
const ValueForm a_signed_radius = or_formula(a_length({-limits::radius.high, limits::radius.high}), Target::radius);

/// The kind of step reads its own numbers. A key is required in the kinds that have it.
const KeyTable<DesignChoice> step_keys{
    {"radius",
     or_formula(a_length(limits::radius), Target::radius),
     {},
     required,
     "That of an arc is negative to the right"},
    {"transition",
     or_formula(a_length(limits::s), Target::transition),
     {},
     "",
     "The length of each of a bend's two clothoids"},
    {"to_radius",
     a_signed_radius,
     {},
     "",
     "Where the clothoid ends, negative to the right. Without it, it ends straight."},
    {"design_speed", a_speed(limits::speed), &DesignChoice::speed, "", "Picks the guidelines that the bends keep to"},
    {"design_class", a_design_class, read_design_class, "", "A class of motorway, in place of a design speed"},
    {"straight", a_step_length, {}, required, "The length of a straight"},
    {"left", a_bend_angle, {}, required, "The angle of a bend to the left, with its clothoids"},
    {"right", a_bend_angle, {}, required, "The angle of a bend to the right, with its clothoids"},
    {"arc", a_step_length, {}, required, "The length of an arc"},
    {"clothoid", a_step_length, {}, required, "The length of a clothoid from the present curvature"},
    {"through", a_list_of_points, {}, required, "The points of a spline: x ahead, y to the left"},
    {"random", a_step_length, {}, required, "The length of a stretch of bends that is new for every piece"}};

std::optional<double> read_step_number(const YamlValue& value, const ValueForm& form, NumberReader& numbers) {
    return numbers.of_node(value, form.dimension, form.limits, *form.target);
}

std::optional<double> read_step_number(const YamlValue& value, NumberReader& numbers) {
    return value ? read_step_number(value, step_keys.form_of(value.key()), numbers) : std::nullopt;
}

/// From a radius that is positive to the left.
std::optional<double> read_curvature(const YamlValue& value, NumberReader& numbers) {
    const auto radius = read_step_number(value, a_signed_radius, numbers);
    if (radius && std::abs(*radius) >= limits::radius.low)
        return 1 / *radius;
    if (radius)
        value.error(fmt::format("must be at least {} m to the left (positive) or to the right (negative){}",
                                limits::radius.low,
                                value.key() == "to_radius" ? "; leave it out to end straight" : ""));
    return std::nullopt;
}

Element read_straight(const YamlValue& value, const YamlMap& /*map*/, NumberReader& numbers) {
    const auto length = read_step_number(value, numbers);
    return length ? Element(Straight{*length}) : std::nullopt;
}

Element read_bend(const YamlValue& value, const YamlMap& map, NumberReader& numbers) {
    auto angle = read_step_number(value, numbers);
    const auto radius = read_step_number(map.required("radius"), numbers);
    const auto transition = map["transition"] ? read_step_number(map["transition"], numbers) : 0.0;
    if (!angle || !radius || !transition)
        return std::nullopt;
    const double least_angle = *transition / *radius;
    if (*angle < least_angle * (1 - angle_slack)) {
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
    const auto length = read_step_number(value, numbers);
    const auto curvature = read_curvature(map.required("radius"), numbers);
    return length && curvature ? Element(Arc{*length, *curvature}) : std::nullopt;
}

Element read_clothoid(const YamlValue& value, const YamlMap& map, NumberReader& numbers) {
    const auto length = read_step_number(value, numbers);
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
    const auto length = read_step_number(value, numbers);
    return length ? Element(RandomStretch{*length, {}}) : std::nullopt;
}

struct StepKind {
    std::string_view key;
    std::array<std::string_view, 2> options;
    Element (*read)(const YamlValue&, const YamlMap&, NumberReader&);

    bool has(std::string_view name) const { return name == key || std::ranges::count(options, name) > 0; }
};

constexpr std::array<StepKind, 7> step_kinds{{{"straight", {}, read_straight},
                                              {"left", {"radius", "transition"}, read_bend},
                                              {"right", {"radius", "transition"}, read_bend},
                                              {"arc", {"radius"}, read_arc},
                                              {"clothoid", {"to_radius"}, read_clothoid},
                                              {"through", {}, read_spline},
                                              {"random", {"design_speed", "design_class"}, read_random}}};

/// Reports the keys that belong to another kind of step.
bool has_only_own_keys(const YamlMap& map, const StepKind& kind) {
    bool clean = true;
    for (const std::string& key : step_keys.names()) {
        if (kind.has(key) || !map[key])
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

ValueForm path_step_form() {
    std::vector<ValueForm> forms;
    forms.reserve(step_kinds.size());
    for (const StepKind& kind : step_kinds)
        forms.push_back(section_of(
            {&step_keys}, {std::string(kind.key), std::string(kind.options[0]), std::string(kind.options[1])}));
    return any_of(std::move(forms));
}

void read_design_class(const KeyValue& value, DesignChoice& design) {
    if (value.siblings["design_speed"])
        value.key_error("give either 'design_speed' or 'design_class', not both");
    design.motorway_class = read_name(value);
}

std::optional<PathStep> read_path_step(const YamlValue& value, ScenarioReading& reading) {
    const YamlMap map = value.map(step_keys.names());
    const auto* kind =
        std::ranges::find_if(step_kinds, [&](const StepKind& each) { return static_cast<bool>(map[each.key]); });
    if (kind == step_kinds.end()) {
        if (!map.has_stray_key())
            map.whole().error("a step needs one of straight, left, right, arc, clothoid, through, random");
        return std::nullopt;
    }
    const bool clean = has_only_own_keys(map, *kind);
    auto element = kind->read(map[kind->key], map, reading.numbers);
    if (!element || !clean)
        return std::nullopt;
    PathStep step{std::move(*element), {}, value.source()};
    step_keys.read(map, step.design, reading);
    return step;
}

} // namespace roadloom
