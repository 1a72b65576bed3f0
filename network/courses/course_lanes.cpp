#include "network/courses/course_lanes.hpp"

#include "network/roads/blockages.hpp"
#include "network/roads/one_way_working.hpp"

#include <map>

namespace roadloom {
namespace {

constexpr double part_length = 50;        // m
constexpr double shortest_part = 5;       // m
constexpr double shortest_slice = 0.01;   // m
constexpr double line_reach = 2.5;        // m on each side of a stop line, in which lanes are not changed
constexpr double furthest_from_line = 50; // m from a stop line to the one-way working that it is for
constexpr double longest_pocket = 300;    // m

/// Whether the outer line of a lane must not be crossed from one side.
bool is_solid_line(const Lane& lane, double s, Side from) {
    for (const RoadMark& mark : lane.marks)
        if (mark.s.contains(s))
            return !mark.strokes.empty() &&
                   std::ranges::all_of(mark.strokes, [](const Stroke& stroke) { return stroke.gap == 0; });
    return is_solid_from(lane.marking, from);
}

/// Those that reach into a range of s.
std::vector<Range> one_way_stretches(const Road& road, const RoadFacts& facts, Range s) {
    std::vector<Range> found;
    for (const LaneClosure& closure : facts.closures)
        if (closure.is_one_way_working && one_way_stretch(road, closure).within(s).size() > 0)
            found.push_back(one_way_stretch(road, closure));
    return found;
}

/// Adds the lanes of one direction. They are all cut wherever one of them changes, so that the slices lie abreast.
class DirectionCompiler {
public:
    DirectionCompiler(const Road& road, const RoadModel& model, Side side, LaneGraph& graph)
        : road_(road), facts_(model.facts.front()), blockages_(road, model, 0), side_(side),
          with_s_(side == road.drive_on), graph_(graph) {}

    /// The s within a range at which one of its lanes changes, in no order.
    std::vector<double> cuts_in(Range s) const {
        std::vector<double> cuts;
        for (std::size_t section = road_.section_index(s.low); section <= road_.section_index(s.high); ++section) {
            cuts.push_back(road_.sections[section].start);
            for (const Lane& lane : road_.sections[section].lanes[side_])
                if (const Range within = road_.section_range(section).within(s);
                    lane.type == LaneType::driving && within.size() > 0)
                    add_cuts(lane, within, cuts);
        }
        for (const StopLine& line : facts_.stop_lines)
            if (is_faced(line.facing))
                cuts.insert(cuts.end(), {line.s - line_reach, line.s + line_reach});
        for (const Gantry& gantry : facts_.gantries)
            if (is_faced(gantry.facing))
                cuts.push_back(gantry.s);
        for (const Range shared : one_way_stretches(road_, facts_, s))
            cuts.insert(cuts.end(), {shared.low, shared.high});
        return cuts;
    }

    /// `cuts` are sorted, and begin and end with the part.
    void add(std::vector<double> cuts) {
        if (!with_s_)
            std::ranges::reverse(cuts);
        std::map<int, LaneIndex> arriving; // by their ids in the next slice
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const Range slice = Range{cuts[i], cuts[i]}.including(cuts[i - 1]);
            const std::vector<LaneIndex> lanes = add_slice(slice);
            for (const LaneIndex lane : lanes)
                if (i == 1)
                    graph_.seams[1 - exit()].starts.push_back(lane);
                else if (const auto before = arriving.find(graph_.lanes[lane].id); before != arriving.end())
                    graph_.link(before->second, lane);
            arriving.clear();
            for (const LaneIndex lane : lanes) {
                const std::optional<int> next = lane_beyond(graph_.lanes[lane].id, slice);
                graph_.lanes[lane].is_cut_short = !next;
                if (next && i + 1 == cuts.size())
                    graph_.seams[exit()].ends.push_back(lane);
                else if (next)
                    arriving[*next] = lane;
            }
        }
    }

private:
    std::size_t exit() const { return with_s_ ? end_port : begin_port; }
    double ahead_of(double s, double metres) const { return with_s_ ? s + metres : s - metres; }
    bool is_faced(Facing facing) const { return facing == Facing::both || (facing == Facing::with_s) == with_s_; }

    void add_cuts(const Lane& lane, Range s, std::vector<double>& cuts) const {
        for (const Range part : blockages_.closed_parts(lane.id, s))
            cuts.insert(cuts.end(), {part.low, part.high});
        for (const RoadMark& mark : lane.marks)
            cuts.insert(cuts.end(), {mark.s.low, mark.s.high});
        for (const Cubic& limit : lane.speed_limit.cubics())
            cuts.push_back(limit.start);
    }

    /// Returns its lanes, from the innermost.
    std::vector<LaneIndex> add_slice(Range s) {
        const std::size_t section = road_.section_index(s.middle());
        const Range sampled = s.within(road_.section_range(section));
        std::vector<LaneIndex> added;
        const Lane* inner = nullptr;
        for (const Lane& lane : road_.sections[section].lanes[side_]) {
            if (!blockages_.is_open(lane.id, s.middle())) {
                inner = lane.width.bounds(sampled).high > 0 ? nullptr : inner;
                continue;
            }
            const auto aside = [&](double at) { return swing_round(road_, facts_, lane.id, at); };
            GraphLane made = aside(s.middle()) != 0 ? graph_lane(road_, 0, lane, sampled, aside)
                                                    : graph_lane(road_, 0, lane, sampled);
            slow_for_bumps(made, blockages_);
            obey_stop_line(made, s);
            mark_pocket(made, s.middle());
            const LaneIndex index = graph_.add(std::move(made));
            if (inner != nullptr && inner->barrier == Barrier::none)
                pair_up(added.back(), index, *inner, sampled);
            added.push_back(index);
            inner = &lane;
        }
        return added;
    }

    void pair_up(LaneIndex inner, LaneIndex outer, const Lane& lane, Range s) {
        graph_.pair_up(inner, outer, !blockages_.obstructed_line(lane.id, s).empty());
        graph_.lanes[inner].is_solid[lane_side::outward] |= is_solid_line(lane, s.middle(), opposite(side_));
        graph_.lanes[outer].is_solid[lane_side::inward] |= is_solid_line(lane, s.middle(), side_);
    }

    /// The id that a lane goes on with after a slice. Nothing where it cannot be driven on there.
    std::optional<int> lane_beyond(int lane, Range slice) const {
        const double s = ahead_of(with_s_ ? slice.high : slice.low, 1.1 * shortest_slice);
        if (!Range{0, road_.length()}.contains(s))
            return lane;
        const std::optional<int> next = road_.follow(lane, slice.middle(), s);
        return next && blockages_.is_open(*next, s) ? next : std::nullopt;
    }

    void obey_stop_line(GraphLane& lane, Range s) const {
        for (const StopLine& line : facts_.stop_lines) {
            const bool is_here = s.contains(line.s) && (line.s < s.high || s.high == road_.length());
            if (!is_here || !is_faced(line.facing))
                continue;
            lane.light = line.group;
            lane.signed_line = with_s_ ? line.s - s.low : s.high - line.s;
            for (const LevelCrossing& crossing : facts_.level_crossings)
                if (crossing.group == line.group)
                    lane.kept_clear = 2 * std::abs(crossing.s - line.s);
            const Range beyond = Range{line.s, line.s}.including(ahead_of(line.s, furthest_from_line));
            for (const Range shared : one_way_stretches(road_, facts_, beyond))
                lane.kept_clear = with_s_ ? shared.high - line.s : line.s - shared.low;
        }
    }

    /// A lane that opens shortly before the course's end, and reaches it, is for those who turn off there.
    void mark_pocket(GraphLane& lane, double s) const {
        const double end = road_.s_of(exit());
        if (road_.sections.size() == 1 || std::abs(end - s) > longest_pocket)
            return;
        const auto id_at = [&](double place) {
            const std::optional<int> id = road_.follow(lane.id, s, place);
            const std::optional<LaneSlice> slice = id ? road_.lane(place, *id) : std::nullopt;
            return slice && slice->lane->type == LaneType::driving && slice->t.size() > narrowest_open_lane / 2 ? *id
                                                                                                                : 0;
        };
        lane.is_pocket = id_at(end) != 0 && id_at(Range{0, road_.length()}.clamp(ahead_of(end, -longest_pocket))) == 0;
        lane.branch = lane.is_pocket ? static_cast<std::uint8_t>(id_at(end)) : 0;
    }

    const Road& road_;
    const RoadFacts& facts_;
    Blockages blockages_;
    Side side_;
    bool with_s_;
    LaneGraph& graph_;
};

/// A direction's first lane that is open at s. Null where there is none, or something is in its way within the part.
const Lane* innermost(const Road& road, const Blockages& blockages, Side side, Range part, double s) {
    const Lane* found = nullptr;
    for (const Lane& lane : road.section_at(s).lanes[side])
        if (found == nullptr && blockages.is_open(lane.id, s))
            found = &lane;
    const Range same_section = part.within(road.section_range(road.section_index(s)));
    return found != nullptr && blockages.closed_parts(found->id, same_section).empty() ? found : nullptr;
}

/// Tells each lane in a stretch of one-way working which lane of the other direction lies in its place.
void share_lanes(Range stretch, LaneGraph& graph) {
    for (GraphLane& lane : graph.lanes)
        for (LaneIndex other = 0; other < graph.lanes.size(); ++other)
            if (const auto [from, to] = graph.lanes[other].road_s;
                lane.road_s == std::array{to, from} && stretch.contains((from + to) / 2))
                lane.shared_with = other;
}

void add_turning_place(const Road& road, const RoadModel& model, Range part, std::size_t end, LaneGraph& graph) {
    Seam& seam = graph.seams[1 - end];
    const Blockages blockages(road, model, 0);
    const Side towards = end == end_port ? road.drive_on : opposite(road.drive_on);
    const Lane* from = innermost(road, blockages, towards, part, seam.s);
    const Lane* to = innermost(road, blockages, opposite(towards), part, seam.s);
    if (from == nullptr || to == nullptr)
        return;
    GraphLane loop = turning_lane(road, 0, seam.s, *from, *to);
    loop.oncoming = seam.ends;
    for (GraphLane& lane : graph.lanes)
        lane.crossed_by = static_cast<LaneIndex>(graph.lanes.size());
    seam.starts.push_back(graph.add(std::move(loop)));
    seam.ends.push_back(seam.starts.back());
}

} // namespace

std::vector<CoursePart> course_parts(Range standing, Range near) {
    if (standing.size() <= 2 * (turning_room + shortest_part))
        return {{standing}};
    const Range inner = standing.widened(-turning_room);
    const Range free = inner.widened(-shortest_part);
    const auto cut = [&](std::int64_t index) {
        const double s = part_length * static_cast<double>(index);
        return s <= free.low ? inner.low : s >= free.high ? inner.high : s;
    };
    std::vector<CoursePart> parts;
    if (near.low <= inner.low)
        parts.push_back({{standing.low, inner.low}, {true, false}});
    for (auto index = static_cast<std::int64_t>(near.low / part_length) - 1;
         part_length * static_cast<double>(index - 1) <= near.high; ++index)
        if (cut(index) < cut(index + 1))
            parts.push_back({{cut(index), cut(index + 1)}});
    if (near.high >= inner.high)
        parts.push_back({{inner.high, standing.high}, {false, true}});
    return parts;
}

LaneGraph course_lanes(const Road& road, const RoadModel& model, const CoursePart& part) {
    LaneGraph graph{.seams = {{.s = part.s.low}, {.s = part.s.high, .is_high = true}}};
    for (const std::size_t end : {begin_port, end_port})
        if (graph.seams[end].s == road.s_of(end))
            graph.seams[end].port = end;
    DirectionCompiler left(road, model, Side::left, graph);
    DirectionCompiler right(road, model, Side::right, graph);
    Sides<std::vector<double>> cuts{left.cuts_in(part.s), right.cuts_in(part.s)};
    const std::vector<Range> shared = one_way_stretches(road, model.facts.front(), part.s);
    if (!shared.empty()) {
        cuts.left.insert(cuts.left.end(), cuts.right.begin(), cuts.right.end());
        cuts.right = cuts.left;
    }
    left.add(cuts_between(part.s, cuts.left, shortest_slice));
    right.add(cuts_between(part.s, cuts.right, shortest_slice));
    for (const Range stretch : shared)
        share_lanes(stretch, graph);
    for (const std::size_t end : {begin_port, end_port})
        if (part.is_end.at(end) && shared.empty())
            add_turning_place(road, model, part.s, end, graph);
    return graph;
}

} // namespace roadloom
