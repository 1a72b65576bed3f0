// A course's path, checked step by step against the road's width and the limits.
#include "base/assert.hpp"
#include "scenario/compile/steps.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double cusp_curvature = 100; ///< 1/m; a spline that bends more sharply is reported as doubling back

/// What one step of a path does.
struct StepCurvature {
    std::string_view key;     ///< that starts the step in a file
    double turning = 0;       ///< rad, to both sides together; an estimate for a clothoid or a spline
    Range curvature;          ///< 1/m, the extremes that the step itself asks for; unknown for a spline
    double end_curvature = 0; ///< 1/m
};

struct CurvatureOfStep {
    double curvature_before = 0;

    StepCurvature operator()(const Straight& /*straight*/) const { return {"straight"}; }
    StepCurvature operator()(const Arc& arc) const {
        return {"arc", arc.length * std::abs(arc.curvature), {arc.curvature, arc.curvature}, arc.curvature};
    }
    StepCurvature operator()(const Clothoid& clothoid) const {
        const double to = clothoid.to_curvature;
        return {"clothoid", clothoid.length * (std::abs(curvature_before) + std::abs(to)) / 2, {to, to}, to};
    }
    StepCurvature operator()(const Bend& bend) const {
        const double curvature = std::copysign(1 / bend.radius, bend.angle);
        return {bend.angle > 0 ? "left" : "right",
                std::abs(bend.angle),
                {curvature, curvature},
                bend.transition > 0 ? 0 : curvature};
    }
    StepCurvature operator()(const RandomStretch& stretch) const {
        return {"random", 0, {-1 / stretch.rules.least_radius, 1 / stretch.rules.least_radius}};
    }
    StepCurvature operator()(const Spline& spline) const {
        StepCurvature shape{"through"};
        Pose last;
        for (const Vec2 point : spline.points) {
            const double heading = heading_of(point - last.position);
            shape.turning += std::abs(wrap_angle(heading - last.heading));
            last = {point, heading};
        }
        return shape;
    }
};

/// Of the step on its own, 1/m.
Range true_curvature(const PathElement& element) {
    const ReferenceLine line = build_line({&element, 1}, Key());
    return line.curvature_over({0, line.length()});
}

void warn_if_straight(const RandomStretch& stretch, const Source& source, Compilation& state) {
    const double ample = 5 * stretch.rules.least_radius + 10 * stretch.rules.least_clothoid; // for two slight bends
    if (stretch.length < ample && true_curvature(stretch).size() == 0)
        state.warning(
            source,
            fmt::format("random: {:g} m is too short for a bend and its counter-bend ({}), so this stretch is straight",
                        stretch.length, stretch.rules.name));
}

std::optional<std::string> curvature_fault(Range curvature, const CrossSection& section) {
    if (std::max(-curvature.low, curvature.high) > cusp_curvature)
        return "the spline doubles back on itself; it leaves along +x, so give points that lie ahead";
    for (const Side side : {Side::left, Side::right}) {
        const double tightest = side == Side::left ? curvature.high : -curvature.low;
        if (tightest * section.width(side) >= 1 - 1e-9)
            return fmt::format("the radius of {:.4g} m is too tight for the cross section '{}'; it must be greater "
                               "than the {:g} m from the centre to the inner edge",
                               1 / tightest, section.name, section.width(side));
    }
    return std::nullopt;
}

/// Turning is checked first, because it is what makes a line costly to build.
bool is_drivable(const PathElement& element, const StepCurvature& shape, const Course& course, Compilation& state) {
    const auto refuse = [&](const std::string& why) {
        state.error(course.path_sources.back(), fmt::format("{}: {}", shape.key, why));
        return false;
    };
    const bool spline = std::holds_alternative<Spline>(element);
    if (!spline && shape.turning > limits::most_turning * (1 + 1e-9))
        return refuse(fmt::format("this step turns by {:.0f} deg; one step may turn by {:.0f} deg at most",
                                  shape.turning * 180 / pi, limits::most_turning * 180 / pi));
    if (state.turning > limits::most_turning_in_all)
        return false;
    state.turning += shape.turning;
    if (state.turning > limits::most_turning_in_all)
        return refuse(
            fmt::format("with this step the scenario's paths make more than the {:.0f} full turns that are allowed",
                        limits::most_turning_in_all / (2 * pi)));
    const auto fault = curvature_fault(spline ? true_curvature(element) : shape.curvature, course.cross_section);
    return fault ? refuse(*fault) : true;
}

} // namespace

void compile_path(const CourseDescription& description, Course& course, Compilation& state) {
    ROADLOOM_ASSERT(course.path.empty() && (description.faulty || !description.path.empty()));
    bool sound = !description.faulty;
    bool random = false;
    double length = 0;
    StepCurvature shape;
    for (const PathStep& step : description.path) {
        PathElement& element = course.path.emplace_back(step.element);
        course.path_sources.push_back(step.source);
        if (auto* stretch = std::get_if<RandomStretch>(&element)) {
            const auto rules = state.design.chosen(step.design, state.diagnostics);
            stretch->rules = rules.value_or(course.banking_rules);
            warn_if_straight(*stretch, step.source, state);
            random = true;
        }
        shape = std::visit(CurvatureOfStep{shape.end_curvature}, element);
        sound = is_drivable(element, shape, course, state) && sound;
        length += sound ? length_of(element) : 0;
        if (sound && length > limits::longest_course) {
            state.error(step.source,
                        fmt::format("{}: with this step the course is longer than the {:g} km that are allowed",
                                    shape.key, limits::longest_course / 1000));
            sound = false;
        }
    }
    course.length = sound ? length : 0;
    state.length += course.length;
    if (state.length > limits::longest_courses)
        throw InputError(fmt::format("the courses may be {:g} km long in all", limits::longest_courses / 1000),
                         course.path_sources.back());
    if (sound && !random)
        course.line = course_line(course, Key());
}

} // namespace roadloom
