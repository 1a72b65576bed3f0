// A course, with its profiles checked against its length.
#include "scenario/compile/steps.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

class CourseCompiler {
public:
    CourseCompiler(const CourseDescription& description, const Roadside& settings, Compilation& state)
        : description_(description), settings_(settings), state_(state), course_(description.course) {}

    Course compile() && {
        course_.cross_section = settings_.cross_section.value_or(CrossSection{});
        course_.drive_on = state_.network.drive_on;
        course_.speed_limit = settings_.speed_limit;
        course_.design_rules = state_.design.chosen(description_.design, state_.diagnostics);
        course_.banking_rules = course_.design_rules.value_or(state_.design.for_speed(settings_.speed_limit));
        compile_path(description_, course_, state_);
        add_profiles();

        return std::move(course_);
    }

private:
    void add_profiles() {
        const auto& elevation = description_.elevation;
        course_.elevation = values_of(elevation);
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
