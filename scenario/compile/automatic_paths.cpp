// The courses that say `path: auto`.
#include "base/quantity.hpp"
#include "network/geometry/fitted_path.hpp"
#include "scenario/compile/places.hpp"
#include "scenario/compile/steps.hpp"

#include <cmath>
#include <fmt/format.h>
#include <list>

namespace roadloom {

namespace {

constexpr double shortest_automatic = 1; // m

/// The shortest that rises by so much within the rules, in one cubic that is level at both ends.
double length_to_rise(double rise, const DesignRules& rules) {
    return std::max({1.5 * std::abs(rise) / rules.steepest_gradient,
                     std::sqrt(6 * std::abs(rise) * std::max(rules.least_crest, rules.least_sag)), shortest_automatic});
}

std::string place_text(const Placement& end) {
    const Vec3 at = end.origin();
    return fmt::format(
        "END lies {:.1f} m {} BEGIN, {:.1f} m to its {} and {:.1f} m {}, and is turned by {:.0f} deg to the {}",
        std::abs(at.x), at.x < 0 ? "behind" : "ahead of", std::abs(at.y), at.y < 0 ? "right" : "left", std::abs(at.z),
        at.z < -0.05 ? "lower" : "higher", std::abs(end.heading()) * 180 / pi, end.heading() < 0 ? "right" : "left");
}

class AutomaticPath {
public:
    AutomaticPath(std::size_t node, Compilation& state)
        : node_(node), state_(state), course_(std::get<Course>(state.network.nodes[node].shape)),
          description_(std::get<CourseDescription>(state.scenario.nodes[node].shape)) {}

    /// Returns false where the places of its neighbours are not given, so far.
    bool fit(Places& places) {
        const std::vector<Places::Way> ways = places.ways_round(node_);
        if (ways.empty())
            return false;
        std::vector<DesignRules> rows = state_.design.rows_from(wanted_speed());
        if (description_.design.motorway_class && course_.design_rules)
            rows.front() = *course_.design_rules;
        // A longer way round leads through a road that repeats, and is seldom meant.
        for (const Places::Way& way : ways)
            for (const DesignRules& rules : rows)
                if (lay(Places::end_for(way), rules)) {
                    if (&rules != &rows.front())
                        report_slower(Places::end_for(way), rows.front(), rules);
                    places.forget(node_);
                    return true;
                }
        error(fmt::format("no road fits here, even at {}: {}; move its neighbours apart, or give the path's steps",
                          quantity_text(rows.back().speed, Dimension::speed),
                          place_text(Places::end_for(ways.front()))));
        return true;
    }

    /// Reports an end that has no one neighbour.
    bool has_neighbours() {
        for (const Port& port : state_.network.nodes[node_].ports)
            if (port.alternatives.size() != 1) {
                error(fmt::format("it fits itself between two neighbours, but {} has {}", port.name,
                                  port.alternatives.empty() ? "no connection" : "several alternatives"));
                return false;
            }
        return true;
    }

    void report_unknown_places() {
        const auto neighbour = [&](std::size_t port) {
            return state_.network.name_of(state_.network.port({node_, port}).alternatives.front().to);
        };
        error(fmt::format("nothing says where {} lies from {}; other roads must join the two, with no random stretch, "
                          "formula or 'path: auto' among them, or a group must give their 'places'",
                          neighbour(end_port), neighbour(begin_port)));
    }

private:
    double wanted_speed() const {
        return description_.design.speed ? description_.design.speed->value
               : course_.design_rules    ? course_.design_rules->speed
                                         : course_.speed_limit;
    }

    void error(const std::string& message) {
        state_.error(*description_.automatic,
                     fmt::format("path: auto of '{}': {}", state_.network.nodes[node_].name, message));
    }

    bool lay(const Placement& end, DesignRules rules) {
        const CrossSection& section = course_.cross_section;
        rules.least_radius =
            std::max({rules.least_radius, section.width(Side::left) + 1, section.width(Side::right) + 1});
        auto path = fitted_path({end.origin().plan(), end.heading()}, rules, length_to_rise(end.origin().z, rules));
        if (!path)
            return false;
        course_.path = std::move(*path);
        course_.path_sources.assign(course_.path.size(), *description_.automatic);
        course_.line = course_line(course_, Key());
        course_.length = course_.line->length();
        course_.eased_rise = end.origin().z - course_road(course_, course_.line).elevation.at(course_.length).value;
        // Its bends keep to these already; the check would only find fault with those that are too slight for a
        // clothoid of R / 3.
        course_.design_rules.reset();
        course_.banking_rules = rules;
        return true;
    }

    void report_slower(const Placement& end, const DesignRules& wanted, const DesignRules& found) {
        const std::string speed = quantity_text(found.speed, Dimension::speed);
        const std::string why =
            fmt::format("no road within the guidelines ({}) fits here, as {}", wanted.name, place_text(end));
        if (description_.design.speed || description_.design.motorway_class)
            return error(fmt::format("{}; the highest design_speed that works is {}", why, speed));
        state_.warning(*description_.automatic,
                       fmt::format("path: auto of '{}': {}; it is laid for {}, so give it that speed_limit",
                                   state_.network.nodes[node_].name, why, speed));
    }

    std::size_t node_;
    Compilation& state_;
    Course& course_;
    const CourseDescription& description_;
};

} // namespace

void fit_automatic_paths(Compilation& state) {
    if (has_error(state.diagnostics)) // a neighbour may be missing for that reason
        return;
    std::list<AutomaticPath> open;
    for (std::size_t node = 0; node < state.scenario.nodes.size(); ++node)
        if (const auto* course = std::get_if<CourseDescription>(&state.scenario.nodes[node].shape);
            course != nullptr && course->automatic)
            if (AutomaticPath path(node, state); path.has_neighbours())
                open.push_back(path);
    Places places(state.network);
    while (open.remove_if([&](AutomaticPath& path) { return path.fit(places); }) > 0) {
    }
    if (!has_error(state.diagnostics))
        std::ranges::for_each(open, &AutomaticPath::report_unknown_places);
}

} // namespace roadloom
