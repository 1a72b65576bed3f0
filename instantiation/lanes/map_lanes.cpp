#include "instantiation/lanes/map_lanes.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double narrowest_driven = 1;        // m
constexpr double comfortable_width = 2.4;     // m
constexpr double longest_before_change = 150; // m

bool holds(const std::vector<int>& lanes, int id) {
    return std::ranges::find(lanes, id) != lanes.end();
}

/// The lanes of the carriageway `onward` that a lane leads into.
std::vector<int> lanes_linked(const Map& map, const Carriageway& way, int lane, const Carriageway& onward) {
    std::vector<int> found;
    for (const Contact& contact : map.facts[way.road].contacts.at(way.exit()))
        if (contact.other == RoadTip{onward.road, onward.entry()})
            for (const LaneLink link : contact.lanes)
                if (link.own == lane && map.roads[onward.road].runs_with_s(link.other) == onward.with_s &&
                    map.section_at(contact.other).find(link.other)->type == LaneType::driving)
                    found.push_back(link.other);
    return found;
}

/// A carriageway's lane sections, in the order of travel.
class SectionWalk {
public:
    SectionWalk(const Map& map, const LanePosition& from)
        : way_(map.carriageways[from.route]), road_(map.roads[way_.road]), good_(road_.sections.size()) {
        for (std::size_t left = good_.size(); left-- > 0;)
            good_[left] = lanes_leading_on(left, [&](const Lane& lane) {
                if (left + 1 < good_.size())
                    return std::ranges::find_first_of(lane.links.at(way_.exit()), good_[left + 1]) !=
                           lane.links.at(way_.exit()).end();
                return !from.onward || !lanes_linked(map, way_, lane.id, map.carriageways[*from.onward]).empty();
            });
    }

    std::size_t size() const { return good_.size(); }
    /// From a section's index to its step along the way, and back.
    std::size_t flipped(std::size_t index) const { return way_.with_s ? index : size() - 1 - index; }

    double s_at(std::size_t step, std::size_t end) const {
        const Range s = road_.section_range(flipped(step));
        return just_within(s, end == begin_port ? s.low : s.high);
    }

    /// The lane to take at a step for a driver who comes at `t`: one of `linked` if that leads on, else the nearest.
    int lane_into(std::size_t step, const std::vector<int>& linked, double t) const {
        return *std::ranges::min_element(good_[step], {}, [&](int id) {
            const auto slice = road_.lane(s_at(step, way_.entry()), id);
            return std::pair(!holds(linked, id), slice ? std::abs(slice->t.middle() - t) : 0);
        });
    }

private:
    template <typename Leads>
    std::vector<int> lanes_leading_on(std::size_t step, Leads leads) const {
        std::array<std::vector<int>, 3> by_fault;
        for (const Lane& lane :
             road_.sections[flipped(step)].lanes[way_.with_s ? road_.drive_on : opposite(road_.drive_on)])
            if (lane.type == LaneType::driving)
                by_fault.at(lane.width.at(s_at(step, way_.exit())).value < narrowest_driven ? 2
                            : leads(lane)                                                   ? 0
                                                                                            : 1)
                    .push_back(lane.id);
        return *std::ranges::find_if(by_fault, [](const std::vector<int>& lanes) { return !lanes.empty(); });
    }

    const Carriageway& way_;
    const Road& road_;
    std::vector<std::vector<int>> good_; ///< by step: the lanes that lead on without a change; never empty
};

} // namespace

double entry_of(const Map& map, const Carriageway& way) {
    const Road& road = map.roads[way.road];
    return just_within({0, road.length()}, road.s_of(way.entry()));
}

void cross_carriageway(const LaidPiece& laid, LanePosition from, const ExitChooser& choose,
                       std::vector<LaneLeg>& legs) {
    const Map& map = *laid.piece->map();
    const Carriageway& way = map.carriageways[from.route];
    const Road& road = map.roads[way.road];
    bool is_chosen_now = !from.onward && way.next.size() > 1;
    if (!from.onward && !way.next.empty())
        from.onward = is_chosen_now ? choose(laid, from.route, way.next) : way.next.front();

    const SectionWalk walk(map, from);
    const std::size_t first = walk.flipped(road.section_index(from.s));
    // A driver who must change lanes for the next turn does so well clear of both junctions.
    const double before_change =
        std::clamp(std::min(0.8 * road.length(), road.length() - 10), 0.0, longest_before_change);
    const double change_s = way.with_s ? before_change : road.length() - before_change;
    const auto is_before = [&](double s, double other) { return way.with_s ? s < other : s > other; };
    const auto is_wide = [&](int lane, double s) {
        const auto slice = road.lane(s, lane);
        return slice && slice->lane->type == LaneType::driving && slice->t.size() >= comfortable_width;
    };
    const auto enter = [&](std::size_t step, const std::vector<int>& linked, double t) {
        const double end = walk.s_at(step, way.exit());
        for (const int lane : linked)
            if (is_before(from.s, change_s) && is_wide(lane, from.s) &&
                is_wide(lane, is_before(end, change_s) ? end : change_s))
                return lane;
        return walk.lane_into(step, linked, t);
    };
    const auto add_leg = [&](double to_s) {
        legs.push_back({laid.piece.get(), from, to_s, std::nullopt, std::exchange(is_chosen_now, false)});
        return road.lane(to_s, from.lane)->t.middle();
    };

    const auto slice = road.lane(from.s, from.lane);
    double t = slice ? slice->t.middle() : 0;
    if (!legs.empty() || !slice)
        from.lane = enter(first, {from.lane}, t);
    for (std::size_t step = first;;) {
        const std::size_t section = walk.flipped(step);
        if (const double to_s = walk.s_at(step, way.exit()); road.section_index(from.s) == section) {
            if (is_before(from.s, change_s) && is_before(change_s, to_s))
                if (const int wanted = walk.lane_into(step, {from.lane}, t);
                    wanted != from.lane && is_wide(wanted, change_s)) {
                    add_leg(change_s);
                    from.lane = wanted;
                    from.s = change_s;
                }
            t = add_leg(to_s);
        }
        if (++step == walk.size())
            return;
        from.s = walk.s_at(step, way.entry());
        from.lane = enter(step, road.sections[section].find(from.lane)->links.at(way.exit()), t);
    }
}

std::optional<LanePosition> after_carriageway(const LaneLeg& last) {
    if (!last.from.onward)
        return std::nullopt;
    const Map& map = *last.piece->map();
    const Carriageway& onward = map.carriageways[*last.from.onward];
    const std::vector<int> linked = lanes_linked(map, map.carriageways[last.from.route], last.from.lane, onward);
    return LanePosition{last.from.piece, onward.road, linked.empty() ? 0 : linked.front(), entry_of(map, onward),
                        *last.from.onward};
}

} // namespace roadloom
