// A course's path, profiles and objects, checked against its length and width.
#include "network/reading/compile/steps.hpp"
#include "network/reading/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double cusp_curvature = 100; ///< 1/m

/// The key that starts the step in a file.
std::string_view key_of(const PathElement& element) {
    if (const auto* bend = std::get_if<Bend>(&element))
        return bend->angle > 0 ? "left" : "right";
    static constexpr std::array<std::string_view, 6> keys{"straight", "arc", "clothoid", "", "through", "random"};
    return keys.at(element.index());
}

class CourseCompiler {
public:
    CourseCompiler(const CourseDescription& description, const Roadside& settings, Compilation& state)
        : description_(description), settings_(settings), state_(state) {}

    Course compile() && {
        course_.cross_section = settings_.cross_section.value_or(CrossSection{});
        course_.drive_on = state_.scenario.drive_on;
        course_.speed_limit = settings_.speed_limit;
        course_.design_rules = state_.design.chosen(description_.design, state_.diagnostics);
        course_.banking_rules = course_.design_rules.value_or(state_.design.for_speed(settings_.speed_limit));
        add_path();
        add_profiles();
        add_objects();
        return std::move(course_);
    }

private:
    void add_path() {
        bool sound = !description_.faulty;
        double length = 0;
        double curvature = 0;
        for (const PathStep& step : description_.path) {
            PathElement& element = course_.path.emplace_back(step.element);
            course_.path_sources.push_back(step.source);
            if (auto* stretch = std::get_if<RandomStretch>(&element))
                stretch->rules = state_.design.chosen(step.design, state_.diagnostics).value_or(course_.banking_rules);
            const auto shape = shape_of(element, curvature);
            sound = is_drivable(element, shape, step.source) && sound;
            curvature = shape.end_curvature;
            if (length <= limits::longest_course && length + shape.length > limits::longest_course) {
                state_.error(step.source,
                             fmt::format("{}: with this step the course is longer than the {:g} km that are allowed",
                                         key_of(element), limits::longest_course / 1000));
                sound = false;
            }
            length += shape.length;
        }
        if (!sound)
            return;
        course_.length = length;
        const auto is_random = [](const PathElement& element) {
            return std::holds_alternative<RandomStretch>(element);
        };
        if (std::ranges::none_of(course_.path, is_random) && state_.turning <= limits::most_turning_in_all)
            course_.line = course_line(course_, Key());
    }

    /// What one step of a path does.
    struct Shape {
        double length = 0;        ///< m
        Range curvature;          ///< 1/m, the extremes that the step itself asks for
        double turning = 0;       ///< rad, to either side, at most
        double end_curvature = 0; ///< 1/m
    };

    static Shape shape_of(const PathElement& element, double curvature_before) {
        if (std::holds_alternative<Spline>(element)) {
            const ReferenceLine line = build_line({&element, 1}, Key());
            return {line.length(), line.curvature_over({0, line.length()})};
        }
        const double length = length_of(element);
        if (const auto* arc = std::get_if<Arc>(&element))
            return {length, {arc->curvature, arc->curvature}, length * std::abs(arc->curvature), arc->curvature};
        if (const auto* clothoid = std::get_if<Clothoid>(&element)) {
            const double to = clothoid->to_curvature;
            return {length, {to, to}, length * (std::abs(curvature_before) + std::abs(to)) / 2, to};
        }
        if (const auto* bend = std::get_if<Bend>(&element)) {
            const double curvature = std::copysign(1 / bend->radius, bend->angle);
            return {length, {curvature, curvature}, std::abs(bend->angle), bend->transition > 0 ? 0 : curvature};
        }
        if (const auto* stretch = std::get_if<RandomStretch>(&element))
            return {length, {-1 / stretch->rules.least_radius, 1 / stretch->rules.least_radius}};
        return {length};
    }

    bool is_drivable(const PathElement& element, const Shape& shape, const Source& source) {
        const auto refuse = [&](const std::string& why) {
            state_.error(source, fmt::format("{}: {}", key_of(element), why));
            return false;
        };
        if (shape.turning > limits::most_turning * (1 + 1e-9))
            return refuse(fmt::format("this step turns by {:.0f} deg; one step may turn by {:.0f} deg at most",
                                      shape.turning * 180 / pi, limits::most_turning * 180 / pi));
        const bool had_room = state_.turning <= limits::most_turning_in_all;
        state_.turning += shape.turning;
        if (had_room && state_.turning > limits::most_turning_in_all)
            return refuse(
                fmt::format("with this step the scenario's paths make more than the {:.0f} full turns that are allowed",
                            limits::most_turning_in_all / (2 * pi)));
        if (std::max(-shape.curvature.low, shape.curvature.high) > cusp_curvature)
            return refuse("the spline doubles back on itself; it leaves along +x, so give points that lie ahead");
        for (const Side side : {Side::left, Side::right}) {
            const double curvature = side == Side::left ? shape.curvature.high : -shape.curvature.low;
            const double width = course_.cross_section.width(side);
            if (curvature * width >= 1 - 1e-9)
                return refuse(fmt::format("the radius of {:.4g} m is too tight for the cross section '{}'; it must be "
                                          "greater than the {:g} m "
                                          "from the centre to the inner edge",
                                          1 / curvature, course_.cross_section.name, width));
        }
        return true;
    }

    void add_profiles() {
        const auto& elevation = description_.elevation.value;
        course_.elevation = values_of(elevation);
        course_.elevation_source = description_.elevation.source;
        course_.banking = description_.banking;
        course_.bank = values_of(description_.bank);
        for (const auto& [key, points] : {std::pair{"elevation", &elevation}, {"bank", &description_.bank}})
            if (!points->empty())
                warn_past_end({points->back().value.s, points->back().source}, course_.length, key, state_);

        ProfilePoint before;
        for (const auto& [point, source] : elevation) {
            const double rise = std::abs(point.value - before.value);
            if (point.s > before.s && rise > limits::steepest_gradient * (point.s - before.s))
                state_.error(source, fmt::format("elevation: the height changes by {:g} m within {:g} m, which is "
                                                 "steeper than {:g} %; a point is [s, z]",
                                                 rise, point.s - before.s, 100 * limits::steepest_gradient));
            before = point;
        }
    }

    void add_objects() {
        for (const ObjectDescription& description : description_.objects) {
            ObjectSpec object = description.spec;
            object.s = checked_s({object.s, description.s_source}, course_.length, "the course", state_);
            if (!object.type.empty() && object.type != "sign" && object.type != "model")
                state_.catalogue.find_kind(object, description.type_source, settings_.landscape[object.side].type);
            course_.objects.push_back(std::move(object));
        }
    }

    const CourseDescription& description_;
    const Roadside& settings_;
    Compilation& state_;
    Course course_;
};

} // namespace

Course compile_course(const CourseDescription& description, const Roadside& settings, Compilation& state) {
    return CourseCompiler(description, settings, state).compile();
}

} // namespace roadloom
