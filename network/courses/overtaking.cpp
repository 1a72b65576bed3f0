#include "network/courses/overtaking.hpp"

#include "base/ranges.hpp"

#include <algorithm>

namespace roadloom {
namespace {

// After the MUTCD's no-passing zones; unconfirmed.
constexpr double sight_line_height = 1.07; // m, of the eye and of the oncoming car
constexpr double shortest_passing = 120;   // m; bans that lie closer are joined
constexpr double sight_sample_step = 10;   // m

/// m that overtaking needs at a limit in m/s.
double passing_sight(double limit) {
    constexpr std::array<double, 9> metres{140, 160, 180, 210, 245, 280, 320, 355, 395}; // at 40, 50, ... km/h
    const double row = std::clamp(3.6 * limit / 10 - 4, 0.0, metres.size() - 1.0);
    const std::size_t below = std::min(static_cast<std::size_t>(row), metres.size() - 2);
    return std::lerp(metres.at(below), metres.at(below + 1), row - static_cast<double>(below));
}

/// The road at one s, and the opening across it that can be seen through.
struct SightCut {
    double s = 0;
    Vec3 middle;
    Sides<Vec2> bounds; ///< as the driver sees them
};

/// In the order in which the traffic of a side passes them.
std::vector<SightCut> sight_cuts(const Road& road, Range s, Side side, double clearance) {
    const bool with_s = side == road.drive_on;
    std::vector<SightCut> cuts;
    for (auto step = static_cast<std::int64_t>(s.low / sight_sample_step); cuts.empty() || cuts.back().s < s.high;
         ++step) {
        const double at = std::min(road.length(), sight_sample_step * static_cast<double>(step));
        const LinePoint centre = road.line->at(at);
        const Range t = road.edges(at).widened(clearance);
        const auto beside = [&](double left) { return centre.position + left * left_of(centre.tangent); };
        cuts.push_back({at,
                        road.point(centre, at, road.lane_offset.at(at).value),
                        {beside(with_s ? t.high : t.low), beside(with_s ? t.low : t.high)}});
    }
    if (!with_s)
        std::ranges::reverse(cuts);
    return cuts;
}

/// Whether a crest or a bend hides a car anywhere within `sight` m beyond the first cut.
bool hides_a_car(std::span<const SightCut> cuts, double sight) {
    const SightCut& eye = cuts.front();
    Sides<Vec2> window;         // the narrowest so far, as directions from the eye
    double horizon = -HUGE_VAL; // the steepest line to the road's surface so far
    for (std::size_t i = 1; i < cuts.size() && std::abs(cuts[i].s - eye.s) <= sight; ++i) {
        const Vec3 to = cuts[i].middle - eye.middle;
        const double run = std::abs(cuts[i].s - eye.s);
        if (to.z / run < horizon)
            return true;
        horizon = std::max(horizon, (to.z - sight_line_height) / run);
        for (const Side side : {Side::left, Side::right}) {
            const Vec2 bound = cuts[i].bounds[side] - eye.middle.plan();
            if (i == 1 || sign_of(side) * cross(window[side], bound) < 0)
                window[side] = bound;
            if (sign_of(side) * cross(window[side], to.plan()) > 0)
                return true;
        }
    }
    return false;
}

/// What lies beyond the course's ends is not known, and counts as seen.
std::vector<Range> short_sight(const Road& road, const LaneChange& change, Range s, Side side) {
    const double furthest = change.sight.value_or(passing_sight(HUGE_VAL));
    const auto cuts = sight_cuts(road, s.widened(furthest).within({0, road.length()}), side, change.clearance);
    std::vector<Range> found;
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
        const Range step = Range{cuts[i].s, cuts[i].s}.including(cuts[i + 1].s).within(s);
        if (step.size() <= 0 || !has_oncoming_neighbours(road.section_at(step.middle())))
            continue;
        const double sight = change.sight.value_or(passing_sight(road.speed_limit_on(side, step.middle())));
        if (!hides_a_car(std::span(cuts).subspan(i), sight))
            continue;
        if (!found.empty() && found.back().widened(shortest_passing).within(step).size() > 0)
            found.back() = found.back().including(step.low).including(step.high);
        else
            found.push_back(step);
    }
    return found;
}

} // namespace

bool has_oncoming_neighbours(const LaneSection& section) {
    const auto drives = [&](Side side) {
        return !section.lanes[side].empty() && section.lanes[side].front().type == LaneType::driving;
    };
    return drives(Side::left) && drives(Side::right);
}

Sides<std::vector<Range>> overtaking_bans(const Road& road, const LanePlan& plan) {
    Sides<std::vector<Range>> bans;
    for (const LaneChange& change : plan.changes)
        for (const Side side : {Side::left, Side::right}) {
            const Range s = change.span.on(road.length()).full.within({0, road.length()});
            if (!change.overtaking || !change.sides[side] || s.size() <= 0)
                continue;
            for (const Range ban :
                 change.overtaking == Overtaking::never ? std::vector{s} : short_sight(road, change, s, side))
                bans[side] = with(bans[side], ban);
        }
    return bans;
}

} // namespace roadloom
