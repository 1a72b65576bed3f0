// From overlaps to zones, right of way and lines.
#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"
#include "traffic_gpu/vehicles/lanes/ring_lanes.hpp"

#include <numeric>

namespace roadloom::traffic {
namespace {

constexpr double same_place = 1;         // m between two ends; more takes lanes side by side for a fork
constexpr double shallow = 0.6;          // rad within which vehicles follow each other; more lets them cut across
constexpr double fast_merge = 14.5;      // m/s above which nobody stops to merge; more puts lines on ramps
constexpr double kinship = 100;          // m back to where two lanes parted; less takes a long fork for a merge
constexpr double widest_merge = 2;       // rad; lanes that meet at more cross, and go one at a time
constexpr double same_approach = pi / 3; // rad; beyond it, right before left replaces the ramp's rule
constexpr double opposite_approach = 3 * pi / 4; // rad; beyond it, the one that turns across gives way

class Zoning {
public:
    Zoning(std::vector<DraftLane>& lanes, const std::vector<Knot>& knots)
        : lanes_(lanes), knots_(knots.data()), by_lane_(lanes.size()), groups_(lanes.size()) {
        std::iota(groups_.begin(), groups_.end(), 0);
        for (const LaneOverlap& overlap : find_overlaps(lanes, knots))
            add(overlap);
    }

    std::vector<Zone> finish() && {
        for (Index lane = 0; lane < lanes_.size(); ++lane)
            if (!by_lane_[lane].empty())
                group_with_next(lane, lane, waiting_room);
        // Where lanes cross, or obey lights or stop signs, all that are tangled with them go by ticket too. Else a
        // vehicle without one could stand in the way of one whose turn it is.
        std::vector<bool> is_junction(lanes_.size());
        for (Index lane = 0; lane < lanes_.size(); ++lane)
            if (is_controlled(lanes_[lane]) || std::ranges::count(by_lane_[lane], ZoneKind::crossing, &Zone::kind) > 0)
                is_junction[group_of(lane)] = true;
        mark_rings(is_junction);
        std::vector<Zone> all;
        for (Index lane = 0; lane < lanes_.size(); ++lane) {
            for (Zone& zone : by_lane_[lane])
                if (zone.kind == ZoneKind::zipper && is_junction[group_of(lane)])
                    zone.kind = ZoneKind::joining;
            set_line(lanes_[lane], by_lane_[lane], is_junction[group_of(lane)]);
            lanes_[lane].flat.first_zone = static_cast<Index>(all.size());
            lanes_[lane].flat.zones = static_cast<std::uint16_t>(by_lane_[lane].size());
            all.insert(all.end(), by_lane_[lane].begin(), by_lane_[lane].end());
        }
        return all;
    }

private:
    static bool is_controlled(const DraftLane& lane) { return lane.light || lane.flat.must_stop; }

    Index group_of(Index lane) {
        while (groups_[lane] != lane)
            lane = groups_[lane] = groups_[groups_[lane]];
        return lane;
    }

    /// Groups a lane with those that have zones too, and follow it within `room` m.
    void group_with_next(Index lane, Index from, double room) {
        for (const Index next : lanes_[from].flat.next) {
            if (!by_lane_[next].empty())
                groups_[group_of(next)] = group_of(lane);
            else if (lanes_[next].flat.length < room)
                group_with_next(lane, next, room - lanes_[next].flat.length);
        }
    }

    /// Besides those that are known as such, any loop of merging lanes with no junction on it could fill up like one.
    void mark_rings(const std::vector<bool>& is_junction) {
        std::vector<bool> is_open(lanes_.size());
        std::vector<Index> circulatory;
        for (Index lane = 0; lane < lanes_.size(); ++lane) {
            is_open[lane] = !lanes_[lane].flat.is_turning_place;
            if (lanes_[lane].is_circulatory)
                circulatory.push_back(lane);
        }
        mark_ring_lanes(lanes_, circulatory, is_open);
        std::vector<Index> merging;
        for (Index lane = 0; lane < lanes_.size(); ++lane) {
            is_open[lane] = is_open[lane] && !is_junction[group_of(lane)] && !lanes_[lane].flat.is_on_ring();
            if (is_open[lane] && std::ranges::count(by_lane_[lane], ZoneKind::zipper, &Zone::kind) > 0)
                merging.push_back(lane);
        }
        mark_ring_lanes(lanes_, merging, is_open);
    }

    PlanPoint point(Index lane, double s) const { return plan_point(lanes_[lane].flat, knots_, s); }

    bool share_a_place(const LaneOverlap& overlap, bool at_ends) const {
        const auto place = [&](Index lane) { return point(lane, at_ends ? lanes_[lane].flat.length : 0).place; };
        return norm(place(overlap.lanes[0]) - place(overlap.lanes[1])) < same_place;
    }

    /// Whether they came out of one lane a short way back.
    bool have_parted(const LaneOverlap& overlap) const {
        std::array<std::vector<Index>, 2> trails;
        for (const std::size_t which : {0, 1}) {
            double back = 0;
            for (Index at = overlap.lanes.at(which); back < kinship && lanes_[at].flat.previous.count == 1;) {
                at = trails.at(which).emplace_back(lanes_[at].flat.previous.items[0]);
                back += lanes_[at].flat.length;
            }
        }
        return std::ranges::find_first_of(trails[0], trails[1]) != trails[0].end();
    }

    /// The kind, and the shift from the second lane's s to the first's.
    std::pair<ZoneKind, double> classify(const LaneOverlap& overlap) const {
        const bool starts_together = share_a_place(overlap, false);
        const bool ends_together = share_a_place(overlap, true);
        if (starts_together && ends_together)
            return {ZoneKind::crossing, 0};
        if (starts_together)
            return {ZoneKind::fork, 0};
        if (ends_together && overlap.widest_angle < widest_merge)
            return {ZoneKind::zipper, lanes_[overlap.lanes[0]].flat.length - lanes_[overlap.lanes[1]].flat.length};
        if (overlap.widest_angle < 1.5 * shallow && std::min(overlap.s[0].low, overlap.s[1].low) == 0 &&
            overlap.gaps[0] <= overlap.gaps[1] + 0.05 && have_parted(overlap))
            return {ZoneKind::fork, overlap.shifts[0]};
        if (overlap.widest_angle < shallow && std::abs(overlap.shifts[0] - overlap.shifts[1]) < 1)
            return {ZoneKind::zipper, overlap.shifts[1]};
        return {ZoneKind::crossing, 0};
    }

    /// rad by which a lane turns towards the oncoming traffic.
    double turn_across(Index lane) const {
        const auto heading = [&](double share) {
            return heading_of(point(lane, share * lanes_[lane].flat.length).tangent);
        };
        return -sign_of(lanes_[lane].drive_on) *
               (wrap_angle(heading(0.5) - heading(0)) + wrap_angle(heading(1) - heading(0.5)));
    }

    /// `side` is positive where the other comes from the left.
    bool gives_way(Index own, Index other, double side) const {
        const DraftLane& a = lanes_[own];
        const DraftLane& b = lanes_[other];
        if (a.flat.must_stop && b.flat.must_stop)
            return true;
        if (a.rank != b.rank)
            return a.rank < b.rank;
        if (const bool yields = std::ranges::count(a.yields_to, other) > 0;
            yields || std::ranges::count(b.yields_to, own) > 0)
            return yields;
        const double approach = wrap_angle(heading_of(point(other, 0).tangent) - heading_of(point(own, 0).tangent));
        if (std::abs(approach) < same_approach) // as on a ramp, the one from the kerb's side
            return side * sign_of(a.drive_on) < 0;
        if (std::abs(approach) > opposite_approach)
            return turn_across(own) > turn_across(other) + 0.5;
        return approach > 0; // it comes from the right
    }

    void add(LaneOverlap overlap) {
        const auto [kind, shift] = classify(overlap);
        const auto [first, second] = overlap.lanes;
        ROADLOOM_ASSERT(first < second && overlap.s[0].size() >= 0 && overlap.s[1].size() >= 0);
        if (kind == ZoneKind::zipper) { // it must begin at the same place for both
            overlap.s[0].low = std::max(0.0, std::min(overlap.s[0].low, overlap.s[1].low + shift));
            overlap.s[1].low = std::max(0.0, std::min(overlap.s[1].low, overlap.s[0].low - shift));
        }
        groups_[group_of(first)] = group_of(second);
        const double side = overlap.side == 0 ? 1 : overlap.side;
        const auto zone = [&, its_kind = kind](std::size_t own, double its_shift, double its_side) {
            const Range s = overlap.s.at(own);
            const Range foe_s = overlap.s.at(1 - own);
            by_lane_[overlap.lanes.at(own)].push_back(
                {overlap.lanes.at(1 - own), static_cast<float>(s.low), static_cast<float>(s.high),
                 static_cast<float>(foe_s.low), static_cast<float>(foe_s.high), static_cast<float>(its_shift), its_kind,
                 its_kind != ZoneKind::fork && gives_way(overlap.lanes.at(own), overlap.lanes.at(1 - own), its_side)});
        };
        zone(0, shift, side);
        zone(1, -shift, -side);
    }

    void set_line(DraftLane& lane, const std::vector<Zone>& zones, bool is_junction) const {
        FlatLane& flat = lane.flat;
        Range guarded{HUGE_VAL, -HUGE_VAL};
        bool has_fork = false;
        for (const Zone& zone : zones) {
            const LaneArrays arrays{nullptr, knots_};
            const bool is_fast = std::min(speed_at(arrays, flat, zone.from),
                                          speed_at(arrays, lanes_[zone.foe].flat, zone.foe_from)) > fast_merge;
            has_fork = has_fork || zone.kind == ZoneKind::fork;
            const bool enters_ring = !flat.is_on_ring() && lanes_[zone.foe].flat.is_on_ring();
            if (is_junction || (zone.kind == ZoneKind::zipper && (zone.yields || enters_ring) && !is_fast))
                guarded = guarded.including(zone.from).including(zone.to);
        }
        if (lane.signed_line)
            guarded = guarded.including(std::min<double>(*lane.signed_line, flat.length));
        else if (is_controlled(lane) || (guarded.size() >= 0 && is_junction && (lane.waits_at_start || has_fork)))
            guarded = guarded.including(0).including(lane.waits_at_start ? flat.length : 0);
        if (guarded.size() < 0)
            return;
        flat.line = static_cast<float>(guarded.low);
        flat.clear = static_cast<float>(guarded.high);
    }

    std::vector<DraftLane>& lanes_;
    const Knot* knots_;
    std::vector<std::vector<Zone>> by_lane_;
    std::vector<Index> groups_; ///< a union-find forest of the lanes that are tangled
};

} // namespace

std::vector<Zone> find_zones(std::vector<DraftLane>& lanes, const std::vector<Knot>& knots) {
    return Zoning(lanes, knots).finish();
}

} // namespace roadloom::traffic
