// A course's changing lanes: whether the road that they make can be built, and what its ports are like.
#include "network/roads/lane_ends.hpp"
#include "scenario/compile/lane_planner.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double narrowest_driving_lane = 2; // m
constexpr double bend_check_step = 5;        // m

/// Each check reports its first fault, at the change that lies nearest to it.
class LaneChecker {
public:
    LaneChecker(const Course& course, const Road& road, const std::vector<Source>& sources, Compilation& state)
        : course_(course), road_(road), sources_(sources), state_(state) {}

    bool is_sound() { return has_wide_lanes() && has_through_lanes() && lets_traffic_merge() && fits_its_bends(); }

private:
    bool refuse(double s, const std::string& why) {
        const auto distance_to = [&](std::size_t index) {
            const LaneChange& change = course_.lanes.changes[index];
            const Range tapered = change.span.on(course_.length).tapered;
            const bool moves_lines = change.removes || change.width || change.shift != 0 || !change.strips.empty();
            return std::tuple(!moves_lines, std::max({0.0, tapered.low - s - 1, s - tapered.high - 1}));
        };
        std::size_t nearest = 0;
        for (std::size_t index = 0; index < sources_.size(); ++index)
            if (distance_to(index) <= distance_to(nearest))
                nearest = index;
        state_.error(sources_[nearest], "stretches: " + why);
        return false;
    }

    bool has_wide_lanes() {
        const LanePlan& plan = course_.lanes;
        for (std::size_t index = 0; index < plan.changes.size(); ++index) {
            const LaneChange& change = plan.changes[index];
            for (std::size_t strip = 0; strip < plan.strips.size(); ++strip) {
                const PlannedStrip& own = plan.strips[strip];
                const double width = change.width.value_or(own.added && !change.strips.empty() ? own.width : HUGE_VAL);
                if (own.type == LaneType::driving && is_meant(change, strip, own.side, true) &&
                    width < narrowest_driving_lane) {
                    state_.error(sources_[index],
                                 fmt::format("width: a driving lane needs {:g} m at least, and this has {:g} m; "
                                             "'remove' ends one",
                                             narrowest_driving_lane, width));
                    return false;
                }
            }
        }
        return true;
    }

    /// Each direction has a driving lane all along, or nowhere.
    bool has_through_lanes() {
        for (const LaneSection& section : road_.sections)
            for (const Side side : {Side::left, Side::right}) {
                const auto drives = [&](const LaneSection& each) {
                    return std::ranges::count(each.lanes[side], LaneType::driving, &Lane::type) > 0;
                };
                if (drives(section) != (course_.cross_section.driving_lanes(side) > 0))
                    return refuse(
                        section.start,
                        fmt::format("at s = {:.10g} the {} side has {}; a direction needs one all along, or none",
                                    section.start, side == Side::left ? "left" : "right",
                                    drives(section) ? "a driving lane that its cross section lacks"
                                                    : "no driving lane"));
                if (section.lanes[side].size() > limits::most_strips)
                    return refuse(section.start, fmt::format("a side may have {} strips at most", limits::most_strips));
            }
        return true;
    }

    bool lets_traffic_merge() {
        for (const LaneEnding& ending : lane_endings(road_, {0, road_.length()}))
            if (!ending.merges_to)
                return refuse(ending.ends,
                              fmt::format("lane {} ends at s = {:.10g}, and no driving lane lies right beside it to "
                                          "change into; remove what lies between, or let the lane go on",
                                          ending.lane, ending.ends));
        return true;
    }

    bool fits_its_bends() {
        double tightest = 0; // 1/m, of any random stretch
        for (const PathElement& element : course_.path)
            if (const auto* stretch = std::get_if<RandomStretch>(&element))
                tightest = std::max(tightest, 1 / stretch->rules.least_radius);
        const Range widest = road_.envelope({0, road_.length()});
        for (const Segment& segment : road_.line->segments()) {
            const Range curvature = road_.line->curvature_over(segment.s).including(tightest).including(-tightest);
            if (std::max(curvature.high * widest.high, curvature.low * widest.low) < 1)
                continue;
            for (double s = segment.s.low; s < segment.s.high; s += bend_check_step) {
                const Range part = segment.s.within({s, s + bend_check_step});
                const Range bend = road_.line->curvature_over(part).including(tightest).including(-tightest);
                const Range t = road_.envelope(part);
                for (const auto& [bent, reach] : {std::pair{bend.high, t.high}, {-bend.low, -t.low}})
                    if (bent * reach >= 1 - 1e-9 && bent > 0)
                        return refuse(
                            s, fmt::format("at s = {:.10g} the road reaches {:.4g} m into a bend of radius {:.4g} m; "
                                           "the radius must be the greater",
                                           s, reach, 1 / bent));
            }
        }
        return true;
    }

    const Course& course_;
    const Road& road_;
    const std::vector<Source>& sources_;
    Compilation& state_;
};

/// Where the lanes differ from the cross section, their name spells them out for the errors about joins.
CrossSection lanes_at_port(const Course& course, const Road& road, std::size_t port) {
    CrossSection section = road.cross_section_at(road.s_of(port));
    section.name = same_strips(section, course.cross_section) ? course.cross_section.name : to_yaml(section);
    return port == end_port ? section : section.reversed();
}

} // namespace

void compile_lane_changes(const NodeDescription& description, Node& node, Compilation& state) {
    auto* course = std::get_if<Course>(&node.shape);
    if (course == nullptr || course->length <= 0 || course->cross_section.name.empty())
        return;
    const auto sources = plan_lanes(description.lane_changes, *course, state);
    if (!sources) {
        for (Port& port : node.ports)
            port.cross_section.name.clear(); // nothing is known to misfit
        return;
    }
    if (!course->lanes.changes_anything())
        return;
    const Road road = course_road(*course, course_line(*course, Key()));
    LaneChecker(*course, road, *sources, state).is_sound();
    const Range edges = road.envelope({0, road.length()});
    course->lanes.half_width = std::max(-edges.low, edges.high);
    for (const std::size_t port : {begin_port, end_port})
        node.ports[port].cross_section = lanes_at_port(*course, road, port);
}

} // namespace roadloom
