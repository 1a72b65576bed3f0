#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include "instantiation/personality.hpp"

#include <map>

namespace roadloom::traffic {
namespace {

constexpr double probe_spacing = 0.5;     // m; the time goes with its inverse square, and more misses grazes
constexpr double span_length = 25;        // m of a lane that share a box
constexpr double plain_half_width = 1.05; // m, outside junctions; more gives zones to lanes side by side
constexpr double widest_sweep = 2.5;      // m; more makes opposite turns wait for each other
constexpr double safety = 0.1;            // m around a body; with less, vehicles in a junction touch
constexpr double clear_height = 3;        // m; more gives zones to roads under a bridge
constexpr double following_on = 6;        // m between lanes within which one only follows the other

/// A disc that a vehicle's body may cover.
struct Probe {
    PlanPoint at;
    double s = 0;
    double radius = 0;
};

struct LaneSpanOf {
    Index lane = none;
    Range s;
};

std::vector<Probe> probes_of(const DraftLane& lane, const Knot* knots, Range s) {
    constexpr VehicleBuild build = build_of(VehicleKind::truck); // one may come even where it should not
    const auto jutting = [&](double at) {
        const auto place = [&](double along) { return plan_point(lane.flat, knots, at + along).place.plan(); };
        return distance(place(0), 0.5 * (place(-build.length / 2) + place(build.length / 2))) / 2;
    };
    const int steps = std::max(1, static_cast<int>(std::ceil(s.size() / probe_spacing)));
    std::vector<Probe> probes;
    for (int step = 0; step <= steps; ++step) {
        const double at = s.low + s.size() * step / steps;
        const double reach = 0.3 * build.length;
        const double sweep = lane.in_junction ? std::max({jutting(at - reach), jutting(at), jutting(at + reach)}) : 0;
        probes.push_back(
            {plan_point(lane.flat, knots, at), at, std::min(build.width / 2 + sweep + safety, widest_sweep)});
    }
    return probes;
}

bool leads_soon_to(const std::vector<DraftLane>& lanes, Index from, Index to, double room = following_on) {
    return std::ranges::any_of(lanes[from].flat.next, [&](Index next) {
        const double length = lanes[next].flat.length;
        return next == to || (length < room && leads_soon_to(lanes, next, to, room - length));
    });
}

bool may_meet(const std::vector<DraftLane>& lanes, Index one, Index other) {
    const DraftLane& a = lanes[one];
    const DraftLane& b = lanes[other];
    return !a.flat.is_turning_place && !b.flat.is_turning_place && (a.road != b.road || a.in_junction) &&
           !leads_soon_to(lanes, one, other) && !leads_soon_to(lanes, other, one);
}

/// Widens an overlap by the probes that touch.
void add_touches(std::span<const Probe> first, std::span<const Probe> second, bool both_in_junction,
                 LaneOverlap& found) {
    for (const Probe& a : first) {
        const Probe* nearest = nullptr;
        double least = HUGE_VAL;
        for (const Probe& b : second) {
            const Vec2 apart = b.at.place.plan() - a.at.place.plan();
            const double gap = dot(apart, apart);
            if (gap >= squared(both_in_junction ? a.radius + b.radius : 2 * plain_half_width) ||
                std::abs(a.at.place.z - b.at.place.z) > clear_height)
                continue;
            found.s[1] = found.s[1].including(b.s);
            if (gap < least) {
                least = gap;
                nearest = &b;
            }
        }
        if (nearest == nullptr)
            continue;
        const Vec2 apart = nearest->at.place.plan() - a.at.place.plan();
        const double shift = a.s - nearest->s + dot(apart, a.at.tangent);
        for (const std::size_t end : {0, 1}) {
            const double edge = end == 0 ? found.s[0].low : found.s[0].high;
            if ((end == 0 ? a.s >= edge : a.s <= edge) && (a.s != edge || std::sqrt(least) >= found.gaps.at(end)))
                continue;
            found.shifts.at(end) = shift;
            found.gaps.at(end) = std::sqrt(least);
            found.side = end == 0 ? cross(a.at.tangent, apart) : found.side;
        }
        found.s[0] = found.s[0].including(a.s);
        found.widest_angle = std::max(found.widest_angle, std::abs(std::atan2(cross(a.at.tangent, nearest->at.tangent),
                                                                              dot(a.at.tangent, nearest->at.tangent))));
    }
}

} // namespace

PlanPoint plan_point(const FlatLane& lane, const Knot* knots, double s) {
    const LanePoint<double> point = point_on<double>(knots + lane.first_knot, lane.pieces, lane.length, s);
    const Vec2 tangent{point.tangent[0], point.tangent[1]};
    return {{lane.origin[0] + point.place[0], lane.origin[1] + point.place[1], lane.origin[2] + point.place[2]},
            tangent / std::max(norm(tangent), 1e-9)};
}

std::vector<LaneOverlap> find_overlaps(const std::vector<DraftLane>& lanes, const std::vector<Knot>& knots) {
    std::vector<LaneSpanOf> spans;
    std::vector<Box> boxes;
    for (Index index = 0; index < lanes.size(); ++index) {
        const FlatLane& lane = lanes[index].flat;
        const int count = static_cast<int>(std::ceil(lane.length / span_length));
        for (int part = 0; part < count; ++part) {
            const Range s{1.0 * lane.length * part / count, lane.length * (part + 1.0) / count};
            Box box;
            for (int step = 0; step <= 8; ++step)
                box = box.including(plan_point(lane, knots.data(), s.low + s.size() * step / 8).place.plan());
            spans.push_back({index, s});
            boxes.push_back(box.widened(lanes[index].in_junction ? widest_sweep : plain_half_width + 0.3));
        }
    }
    const BoxTree tree(boxes);

    // Spans are met in the order of the roads, so a small cache holds those of a junction.
    std::map<std::size_t, std::vector<Probe>> cache;
    const auto probes = [&](std::size_t span) -> const std::vector<Probe>& {
        const auto [place, is_new] = cache.try_emplace(span);
        if (is_new)
            place->second = probes_of(lanes[spans[span].lane], knots.data(), spans[span].s);
        return place->second;
    };
    std::map<std::array<Index, 2>, LaneOverlap> found;
    std::vector<std::uint32_t> near;
    for (std::size_t span = 0; span < spans.size(); ++span) {
        if (cache.size() > 2000)
            cache.clear();
        tree.find(boxes[span], near);
        for (const std::uint32_t other : near) {
            const std::array pair{spans[span].lane, spans[other].lane};
            if (pair[0] >= pair[1] || !may_meet(lanes, pair[0], pair[1]))
                continue;
            constexpr Range empty{HUGE_VAL, -HUGE_VAL};
            const auto place = found.try_emplace(pair, LaneOverlap{pair, {empty, empty}}).first;
            add_touches(probes(span), probes(other), lanes[pair[0]].in_junction && lanes[pair[1]].in_junction,
                        place->second);
            if (place->second.s[0] == empty)
                found.erase(place);
        }
    }
    std::vector<LaneOverlap> all;
    all.reserve(found.size());
    for (const auto& [pair, overlap] : found)
        all.push_back(overlap);
    return all;
}

} // namespace roadloom::traffic
