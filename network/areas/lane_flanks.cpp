#include "network/areas/lane_flanks.hpp"

#include <functional>

namespace roadloom {
namespace {

// All in m.
constexpr double widest_gore = 6;        ///< a wider gap between two lanes is left as an island
constexpr double least_island = 20;      ///< a shorter one is paved over
constexpr double gore_overlap = 0.5;     ///< onto the other lane
constexpr double seam_overlap = 0.2;     ///< of a flank under its own lane
constexpr double shortest_dressing = 15; ///< a shorter scrap of marking or barrier is left out
constexpr double marking_inset = 0.03;   ///< a line that is no further inside a lane than this lies on its edge

/// The runs of neighbouring places at which a test holds.
std::vector<Range> runs(std::span<const double> places, const std::function<bool(double)>& holds) {
    std::vector<Range> found;
    bool open = false;
    for (const double s : places) {
        const bool now = holds(s);
        if (now && !open)
            found.push_back({s, s});
        if (now)
            found.back().high = s;
        open = now;
    }
    return found;
}

/// Whether two routes part or meet. Lanes that run side by side between the same ports do neither.
bool are_siblings(const AreaRoute& a, const AreaRoute& b) {
    if (a.from_port == b.from_port && a.to_port == b.to_port)
        return a.from_lane == b.from_lane || a.to_lane == b.to_lane;
    return a.from_port == b.from_port || a.to_port == b.to_port;
}

class FlankBuilder {
public:
    FlankBuilder(AreaBuilder& builder, std::span<const LineBuilder> lines)
        : builder_(builder), lines_(lines), routes_(builder.area().routes) {
        for (const AreaRoute& route : routes_)
            lanes_.push_back(builder.area().roads[route.roads.front()]);
    }

    /// Returns the index of the road, if there is anything on that side.
    std::optional<std::size_t> add_flank(std::size_t index, Side side) {
        const AreaRoute& route = routes_[index];
        // The line between two lanes belongs to the inner one, and the centre line to one direction.
        const bool owns_centre = route.from_port < route.to_port;
        const Flank first = flank_at(route.from_port, builder_.in(), route.from_lane, side, owns_centre);
        const Flank last = flank_at(route.to_port, builder_.out(), route.to_lane, opposite(side), owns_centre);
        if (first.strips.empty() && last.strips.empty() && std::max(first.marking, last.marking) == Marking::none)
            return std::nullopt;

        const Road& lane = lanes_[index];
        const Range offset{sign_of(side) * half_width(lane, 0), sign_of(side) * half_width(lane, lane.length())};
        CrossSection from = first.towards(side);
        CrossSection to = last.towards(side);
        from.strips[opposite(side)] = to.strips[opposite(side)] = {{LaneType::shoulder, seam_overlap}};
        from.centre_marking = to.centre_marking = std::max(first.marking, last.marking);
        Road& road = builder_.add_strips(lines_[index], from, to, offset);
        keep_off_other_lanes(road, index, side);
        return builder_.area().roads.size() - 1;
    }

    /// Paves from a lane to its siblings wherever they are near, and over the small islands that this leaves.
    void add_gores(std::size_t index, Side side) {
        const Road& lane = lanes_[index];
        std::vector<ProfilePoint> widths;
        std::optional<std::size_t> last_paved;
        for (const double s : sample_places(lane.length())) {
            const double width = gore_width(index, s, side, widest_gore, true);
            if (width > 0 && last_paved && s - widths[*last_paved].s < least_island)
                for (ProfilePoint& open : std::span(widths).subspan(*last_paved + 1))
                    open.value = gore_width(index, open.s, side, least_island, false);
            if (width > 0)
                last_paved = widths.size();
            widths.push_back({s, width});
        }
        if (std::ranges::none_of(widths, [&](ProfilePoint point) { return point.value > half_width(lane, point.s); }))
            return;

        Road& road = builder_.add_strips(lines_[index], plain_strip(side, LaneType::shoulder, 0));
        const LaneSection bare = road.sections.front();
        road.sections.clear();
        for (std::size_t first = 0, last = 0; first + 1 < widths.size(); first = last) {
            const auto paved = [&](std::size_t i) { return widths[i].value > 0 && widths[i + 1].value > 0; };
            while (last + 1 < widths.size() && paved(last) == paved(first))
                ++last;
            road.sections.emplace_back(bare).start = widths[first].s;
            if (paved(first))
                road.sections.back().lanes[side].front().width =
                    monotone_profile(std::span(widths).subspan(first, last - first + 1));
        }
    }

private:
    static double half_width(const Road& lane, double s) { return lane.edges(s).size() / 2; }

    /// m from a point to a lane's nearer edge; negative on the lane.
    static double clearance(const Road& lane, Vec2 point) {
        const Foot foot = lane.line->closest(point);
        return foot.distance - half_width(lane, foot.s);
    }

    bool is_used(std::size_t port, Side side, int lane) const {
        return std::ranges::any_of(routes_, [&](const AreaRoute& route) {
            return side == builder_.in() ? route.from_port == port && route.from_lane == lane
                                         : route.to_port == port && route.to_lane == lane;
        });
    }

    /// The strips that a lane on one `half` of a port carries towards a side. Those between two lanes in use go with
    /// the inner one, and those between the two directions are split at the centre.
    Flank flank_at(std::size_t port, Side half, int number, Side side, bool owns_centre) const {
        const Gate gate = builder_.gate(port);
        const std::vector<LaneSpan> lanes = gate.lanes(half);
        const double edge = lanes[number - 1].edge(side);
        if (side == half) {
            for (int other = number + 1; other <= std::ssize(lanes); ++other)
                if (is_used(port, half, other))
                    return flank_from(gate.section, edge, side, std::abs(lanes[other - 1].edge(opposite(side)) - edge));
            return flank_from(gate.section, edge, side);
        }
        for (int other = 1; other < number; ++other)
            if (is_used(port, half, other))
                return {};
        for (int other = 1; other <= gate.section.driving_lanes(side); ++other)
            if (is_used(port, side, other)) {
                Flank flank = flank_from(gate.section, edge, side, std::abs(edge));
                if (!owns_centre)
                    (flank.strips.empty() ? flank.marking : flank.strips.back().marking) = Marking::none;
                return flank;
            }
        return flank_from(gate.section, edge, side);
    }

    /// m from a lane's middle to just inside another lane that is at most `widest` m away. 0 if there is none.
    double gore_width(std::size_t index, double s, Side side, double widest, bool siblings_only) const {
        const Road& lane = lanes_[index];
        const double edge = half_width(lane, s);
        const double bend = sign_of(side) * lane.line->at(s).curvature;
        double least = 0;
        for (std::size_t other = 0; other < routes_.size(); ++other) {
            if (other == index || (siblings_only && !are_siblings(routes_[index], routes_[other])))
                continue;
            // A step as long as the clearance cannot pass the other lane.
            double reach = edge;
            double left = clearance(lanes_[other], lane.point(s, sign_of(side) * reach).plan());
            for (int step = 0; step < 20 && left > marking_inset && reach + left <= edge + widest; ++step) {
                reach += left;
                left = clearance(lanes_[other], lane.point(s, sign_of(side) * reach).plan());
            }
            const double width = reach > edge ? reach + gore_overlap : edge;
            if (left <= marking_inset && width * bend < 1)
                least = least == 0 ? width : std::min(least, width);
        }
        return least;
    }

    /// Splits a flank's one section, so that each marking and barrier stands only where it is clear of other lanes.
    void keep_off_other_lanes(Road& road, std::size_t index, Side side) const {
        const std::vector<double> places = sample_places(road.length());
        const LaneSection whole = road.sections.front();
        // Line 0 is the lane's own edge, and line n the outer one of the nth strip.
        const auto clear_runs = [&](std::size_t line, double least) {
            std::vector<Range> clear = runs(places, [&](double s) {
                double t = road.lane_offset.at(s).value;
                for (const Lane& strip : std::span(whole.lanes[side]).first(line))
                    t += sign_of(side) * strip.width.at(s).value;
                const Vec2 point = road.point(s, t).plan();
                for (std::size_t other = 0; other < lanes_.size(); ++other)
                    if (other != index && clearance(lanes_[other], point) < least)
                        return false;
                return true;
            });
            std::erase_if(clear,
                          [&](Range run) { return run.size() < std::min(shortest_dressing, road.length() / 2); });
            return clear;
        };

        std::vector<std::vector<Range>> marked;
        std::vector<std::vector<Range>> fenced;
        std::vector<double> starts{0};
        for (std::size_t line = 0; line <= whole.lanes[side].size(); ++line) {
            const Lane* strip = line > 0 ? &whole.lanes[side][line - 1] : nullptr;
            const bool has_marking = (strip != nullptr ? strip->marking : whole.centre_marking) != Marking::none;
            const bool has_barrier = strip != nullptr && strip->barrier != Barrier::none;
            marked.push_back(has_marking ? clear_runs(line, -marking_inset) : std::vector<Range>());
            fenced.push_back(has_barrier ? clear_runs(line, gore_overlap) : std::vector<Range>());
            for (const auto* list : {&marked.back(), &fenced.back()})
                for (const Range run : *list)
                    starts.insert(starts.end(), {run.low, run.high});
        }
        std::ranges::sort(starts);
        starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
        std::erase(starts, road.length());

        road.sections.clear();
        for (const double start : starts) {
            const auto within = [&](const std::vector<Range>& list) {
                return std::ranges::any_of(list, [&](Range run) { return run.low <= start && start < run.high; });
            };
            LaneSection& section = road.sections.emplace_back(whole);
            section.start = start;
            for (std::size_t line = 0; line < marked.size(); ++line) {
                if (!within(marked[line]))
                    (line > 0 ? section.lanes[side][line - 1].marking : section.centre_marking) = Marking::none;
                if (line > 0 && !within(fenced[line]))
                    section.lanes[side][line - 1].barrier = Barrier::none;
            }
        }
    }

    AreaBuilder& builder_;
    std::span<const LineBuilder> lines_;
    std::vector<AreaRoute> routes_;
    std::vector<Road> lanes_; ///< one for each route
};

} // namespace

std::vector<double> sample_places(double length) {
    const int steps = static_cast<int>(std::clamp(std::ceil(2 * length), 1.0, 400.0));
    std::vector<double> places;
    for (int step = 0; step <= steps; ++step)
        places.push_back(std::lerp(0.0, length, static_cast<double>(step) / steps));
    return places;
}

std::vector<std::vector<std::size_t>> add_lane_flanks(AreaBuilder& builder, std::span<const LineBuilder> lines) {
    FlankBuilder flank_builder(builder, lines);
    std::vector<std::vector<std::size_t>> flanks(lines.size());
    for (std::size_t route = 0; route < lines.size(); ++route)
        for (const Side side : {Side::left, Side::right}) {
            if (const auto road = flank_builder.add_flank(route, side))
                flanks[route].push_back(*road);
            flank_builder.add_gores(route, side);
        }
    return flanks;
}

} // namespace roadloom
