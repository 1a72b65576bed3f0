#pragma once

#include "base/diagnostic.hpp"
#include "network/courses/lane_plan.hpp"
#include "network/geometry/path.hpp"
#include "network/land/landscape_spec.hpp"
#include "network/roads/road.hpp"
#include "network/roads/road_model.hpp"

#include <array>
#include <memory>
#include <optional>
#include <vector>

namespace roadloom {

enum class Banking { none, automatic, given };

/// A road without turn-offs. Its own frame has BEGIN at the origin, heading +x.
struct Course {
    std::vector<PathElement> path;
    std::vector<Source> path_sources;          ///< one for each element
    std::shared_ptr<const ReferenceLine> line; ///< built once; null where the path is random or reads variables
    double length = 0;                         ///< m
    CrossSection cross_section;                ///< before any change
    LanePlan lanes;
    Side drive_on = Side::right;
    double speed_limit = 0;                  ///< m/s
    std::optional<DesignRules> design_rules; ///< what the course is checked against
    std::vector<ProfilePoint> elevation;     ///< m; s strictly rising
    Source elevation_source;
    Banking banking = Banking::none;
    DesignRules banking_rules;      ///< for automatic banking
    std::vector<ProfilePoint> bank; ///< given cross slopes; s strictly rising
    std::vector<ObjectSpec> objects;
    double eased_rise = 0;                   ///< m that its END is lifted by, so that a loop closes
    RoadModel model{.facts = {RoadFacts{}}}; ///< all but the road itself, which each piece shapes
};

/// The line of one piece of the course.
std::shared_ptr<const ReferenceLine> course_line(const Course& course, Key key);

/// The road of one piece. Where slopes are given for an end (by port index, in its own s and t), the road blends to
/// them over up to 50 m; the ends' heights never depend on them. Otherwise an end's gradient is zero.
Road course_road(const Course& course, std::shared_ptr<const ReferenceLine> line,
                 const std::array<std::optional<EndSlopes>, 2>& ends = {});

/// The limit of the traffic on one side, at a port. m/s.
double limit_at_port(const Course& course, std::size_t port, Side side);

/// A warning for each place where the course breaks its design rules. None where it has no rules.
std::vector<Diagnostic> guideline_breaches(const Course& course);

} // namespace roadloom
