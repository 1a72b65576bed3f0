// Features of one course that are each in order, and get in each other's way.
#include "base/text.hpp"
#include "network/roads/blockages.hpp"
#include "scenario/compile/steps.hpp"
#include "scenario/compile/work_zone_rules.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

// All in m.
constexpr double clear_of_lights = 10;   // before a stop line, where a parked car would hide its light
constexpr double clear_of_crosser = 0.6; // to each side of a staged pedestrian's path
constexpr double cut_in_run_up = 100;    // before its `at`, in which a cut-in must have a lane of its own

class ConflictCheck {
public:
    ConflictCheck(const NodeDescription& description, const Node& node, Compilation& state)
        : description_(description), node_(node), state_(state), facts_(node.model().facts.front()),
          road_(course_road(*node.course(), course_line(*node.course(), Key()))), blockages_(road_, node.model(), 0) {}

    void check() const {
        for (const LaneClosure& closure : facts_.closures)
            if (closure.is_one_way_working) {
                refuse_stops_within(closure);
                refuse_meetings_within(closure);
            }
        for (const LevelCrossing& crossing : facts_.level_crossings)
            keep_track_clear(crossing);
        for (const RoadObjectDescription& object : description_.obstacles.objects)
            if (object.lane || object.t)
                warn_of_road_block(object);
        for (const Actor& actor : node_.actors)
            if (actor.type == ActorType::cut_in && !std::isnan(actor.settings.at))
                warn_of_lone_lane(actor);
    }

private:
    /// Of one direction at s.
    struct LaneCount {
        int driving = 0;
        int open = 0;
    };

    LaneCount lanes_at(double s, Side side) const {
        LaneCount count;
        for (const Lane& lane : road_.section_at(s).lanes[side]) {
            count.driving += lane.type == LaneType::driving ? 1 : 0;
            count.open += blockages_.is_open(lane.id, s) ? 1 : 0;
        }
        return count;
    }

    void refuse_meetings_within(const LaneClosure& closure) const {
        const Range lines = between_stop_lines(road_, closure);
        for (const Actor& actor : node_.actors)
            if (const double at = actor.settings.at;
                (actor.type == ActorType::oncoming || actor.type == ActorType::stream ||
                 actor.type == ActorType::broken_down) &&
                at > lines.low && at < lines.high)
                state_.error(actor.source,
                             fmt::format("{}: traffic takes turns from {:.0f} to {:.0f} m, so it can be met "
                                         "only outside; the nearest 'at' is {:.0f} m",
                                         actor.name, std::floor(lines.low), std::ceil(lines.high),
                                         at < lines.middle() ? std::floor(lines.low) : std::ceil(lines.high)));
    }

    /// Whoever waited there would block both directions.
    void refuse_stops_within(const LaneClosure& closure) const {
        const Range lines = between_stop_lines(road_, closure);
        const auto inside = std::ranges::find_if(
            facts_.stop_lines, [&](const StopLine& line) { return line.s > lines.low && line.s < lines.high; });
        const auto entry = std::ranges::find_if(description_.obstacles.closed, [&](const WorkZoneDescription& each) {
            return Range{each.from.value, each.to.value}.contains(closure.s.middle());
        });
        if (inside != facts_.stop_lines.end() && entry != description_.obstacles.closed.end())
            state_.error(entry->source,
                         fmt::format("closed: traffic takes turns from {:.0f} to {:.0f} m, and cannot stop there for "
                                     "the lights {} at {:g} m; move one of the two",
                                     std::floor(lines.low), std::ceil(lines.high),
                                     in_quotes(node_.model().signal_groups[inside->group].name), inside->s));
    }

    void keep_track_clear(const LevelCrossing& crossing) const {
        const Range track = Range{crossing.s, crossing.s}.widened(LevelCrossing::stop_line);
        const auto refuse = [&](const Given<double>& s, double half_length, std::string_view what) {
            const Range taken = track.widened(half_length);
            const double place = s.value < 0 ? road_.length() + s.value : s.value;
            if (place > taken.low && place < taken.high)
                state_.error(s.source,
                             fmt::format("s: {} would lie on the level crossing; the nearest place is {:.0f} m", what,
                                         place < crossing.s ? std::floor(taken.low) : std::ceil(taken.high)));
        };
        for (const BusStopDescription& stop : description_.lane_changes.bus_stops)
            refuse(stop.s, stop.length / 2, "the bus stop");
        for (const RoadObjectDescription& object : description_.obstacles.objects)
            if (lower_case(object.type.value) == "hump" || lower_case(object.type.value) == "pothole")
                refuse(object.s, 0, "it");
    }

    void warn_of_road_block(const RoadObjectDescription& object) const {
        const double s = object.s.value;
        const Side side = (object.lane ? object.lane->value : object.t->value) > 0 ? Side::left : Side::right;
        const auto takes_turns = [&](const LaneClosure& closure) {
            return closure.is_one_way_working && closure.s.contains(s) && (closure.lane > 0) == (side == Side::left);
        };
        if (const LaneCount lanes = lanes_at(s, side);
            lanes.driving > 0 && lanes.open == 0 && std::ranges::none_of(facts_.closures, takes_turns))
            state_.warning(object.source, fmt::format("objects: no lane of its direction stays open at s = {:g} m, so "
                                                      "traffic and the automatic driver stop there for good",
                                                      s));
    }

    void warn_of_lone_lane(const Actor& actor) const {
        const double at = std::min(actor.settings.at, road_.length());
        const auto lacks_lane = [&](Side side) {
            const double before = at + (side == road_.drive_on ? -cut_in_run_up : cut_in_run_up);
            return std::ranges::any_of(std::array{at, std::clamp(before, 0.0, road_.length())}, [&](double s) {
                const LaneCount lanes = lanes_at(s, side);
                return lanes.open < std::min(lanes.driving, 2);
            });
        };
        if (lacks_lane(Side::left) || lacks_lane(Side::right))
            state_.warning(actor.source,
                           fmt::format("{}: one direction has a single open lane at s = {:g} m or just before, so a "
                                       "cut-in comes late or not at all there",
                                       actor.name, at));
    }

    const NodeDescription& description_;
    const Node& node_;
    Compilation& state_;
    const RoadFacts& facts_;
    Road road_;
    Blockages blockages_;
};

void forbid_parking(const Node& node, Course& course) {
    const RoadFacts& facts = course.model.facts.front();
    std::vector<Range>& clear = course.lanes.no_parking;
    for (const StopLine& line : facts.stop_lines)
        clear.push_back(Range{line.s, line.s}.widened(clear_of_lights));
    for (const Actor& crosser : node.crossers)
        if (const double at = crosser.settings.at; !std::isnan(at))
            clear.push_back(Range{at, at}.widened(clear_of_crosser));
}

} // namespace

void settle_road_conflicts(Compilation& state) {
    if (has_error(state.diagnostics))
        return;
    for (std::size_t index = 0; index < state.network.nodes.size(); ++index) {
        Node& node = state.network.nodes[index];
        auto* course = std::get_if<Course>(&node.shape);
        if (course == nullptr)
            continue;
        forbid_parking(node, *course);
        const RoadFacts& facts = course->model.facts.front();
        if (!facts.obstacles.empty() || !facts.level_crossings.empty())
            ConflictCheck(state.scenario.nodes[index], node, state).check();
    }
}

} // namespace roadloom
