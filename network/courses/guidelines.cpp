// guideline_breaches: a course against its design rules.
#include "network/courses/course.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

constexpr double slack = 1 + 1e-6;     ///< a value on its limit passes
constexpr double least_jump = 1e-5;    ///< 1/m; a smaller step in curvature needs no transition
constexpr double no_curvature = 1e-12; ///< 1/m

std::string radius_text(double curvature) {
    if (std::abs(curvature) < least_jump)
        return "a straight";
    return fmt::format("a {} radius of {:.0f} m", curvature > 0 ? "left" : "right", 1 / std::abs(curvature));
}

class GuidelineChecker {
public:
    explicit GuidelineChecker(const DesignRules& rules) : rules_(rules) {}

    void inspect_path(const Course& course, const ReferenceLine& line) {
        double s = 0;
        for (std::size_t i = 0; i < course.path.size(); ++i) {
            const PathElement& element = course.path[i];
            const Range range{s, s + length_of(element)};
            source_ = i < course.path_sources.size() ? course.path_sources[i] : Source{};
            s = range.high;

            const Range inside = range.widened(-1e-9 * std::max(1.0, range.high));
            const Range curvature = line.curvature_over(inside);
            const double tightest = std::max(-curvature.low, curvature.high);
            if (i > 0)
                check_transition(line.at(2 * range.low - inside.low).curvature, line.at(inside.low).curvature);
            if (tightest < no_curvature)
                extend_straight(range.size());
            else
                end_straight();

            if (const auto* stretch = std::get_if<RandomStretch>(&element)) {
                at_least("the random stretch's least radius", stretch->rules.least_radius, rules_.least_radius);
            } else if (tightest >= no_curvature) {
                at_least("the radius", 1 / tightest, rules_.least_radius);
                if (const auto* bend = std::get_if<Bend>(&element); bend && bend->transition > 0)
                    check_clothoid(std::sqrt(bend->transition * bend->radius), bend->radius);
                if (std::holds_alternative<Clothoid>(element) && curvature.size() >= no_curvature)
                    check_clothoid(std::sqrt(inside.size() / curvature.size()), 1 / tightest);
            }
        }
        end_straight();
    }

    void inspect_elevation(const Road& road, const Source& source) {
        source_ = source;
        const std::vector<Cubic>& cubics = road.elevation.cubics();
        for (std::size_t i = 0; i < cubics.size(); ++i)
            check_cubic(cubics[i], i + 1 < cubics.size() ? cubics[i + 1].start : road.length());
    }

    std::vector<Diagnostic> finish() && { return std::move(warnings_); }

private:
    void warn(const Source& source, std::string_view text) {
        warnings_.push_back({Severity::warning, source, fmt::format("{} ({})", text, rules_.name)});
    }

    void at_least(std::string_view what, double value, double limit) {
        if (value * slack < limit)
            warn(source_, fmt::format("{} is {:.5g} m, below the least of {:g} m", what, value, limit));
    }

    void check_transition(double before, double after) {
        if (std::abs(after - before) > least_jump)
            warn(
                source_,
                fmt::format("{} follows {} with no transition; it needs a clothoid with a parameter of at least {:g} m",
                            radius_text(after), radius_text(before), rules_.least_clothoid));
    }

    void check_clothoid(double parameter, double radius) {
        if (parameter * slack < rules_.least_clothoid)
            at_least("the clothoid parameter", parameter, rules_.least_clothoid);
        else if (parameter * slack < radius / 3 || parameter > radius * slack)
            warn(source_,
                 fmt::format("the clothoid parameter is {:.5g} m, outside R/3 to R, which is {:.5g} to {:.5g} m",
                             parameter, radius / 3, radius));
    }

    void extend_straight(double length) {
        if (straight_ == 0)
            straight_source_ = source_;
        straight_ += length;
    }

    void end_straight() {
        if (straight_ > rules_.longest_straight * slack)
            warn(straight_source_, fmt::format("the straight is {:g} m long, above the longest of {:g} m", straight_,
                                               rules_.longest_straight));
        straight_ = 0;
    }

    /// A cubic bends most at its ends, and is steepest there or where it inflects.
    void check_cubic(const Cubic& cubic, double end) {
        const Range s{cubic.start, end};
        const std::string place = fmt::format("between s = {:g} and {:g} m", s.low, s.high);
        const double inflection = cubic.d == 0 ? s.low : s.clamp(s.low - cubic.c / (3 * cubic.d));
        double steepest = 0;
        for (const double at : {s.low, inflection, s.high})
            steepest = std::max(steepest, std::abs(cubic.at(at).slope));
        if (steepest > rules_.steepest_gradient * slack)
            warn(source_, fmt::format("the gradient {} reaches {:.3g} %, above the steepest of {:.3g} %", place,
                                      100 * steepest, 100 * rules_.steepest_gradient));

        const auto [crest, sag] = std::minmax({2 * cubic.c, 2 * cubic.from(end).c});
        if (crest < 0)
            at_least("the crest radius " + place, -1 / crest, rules_.least_crest);
        if (sag > 0)
            at_least("the sag radius " + place, 1 / sag, rules_.least_sag);
    }

    const DesignRules& rules_;
    std::vector<Diagnostic> warnings_;
    Source source_;       ///< of what is being inspected
    double straight_ = 0; ///< m of the straight elements so far in a row
    Source straight_source_;
};

} // namespace

std::vector<Diagnostic> guideline_breaches(const Course& course) {
    if (!course.design_rules)
        return {};
    const Road road = course_road(course, course_line(course, Key()));
    GuidelineChecker checker(*course.design_rules);
    checker.inspect_path(course, build_line(course.path, Key())); // as described, before any easing
    checker.inspect_elevation(road, course.elevation_source);
    return std::move(checker).finish();
}

} // namespace roadloom
