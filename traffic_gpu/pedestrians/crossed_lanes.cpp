#include "traffic_gpu/pedestrians/crossed_lanes.hpp"

#include "traffic_gpu/vehicles/kernels/others.hpp"

namespace roadloom::traffic {
namespace {

constexpr double finest_step = 0.25;     // m
constexpr double longest_approach = 200; // m
constexpr double signal_reach = 25;      // m from the strip
constexpr double calm_braking = 3.5;     // m/s^2
constexpr int shortest_phase = 10;       // s
constexpr int starting_time = 7;         // s from the beginning of a short red

/// Its low end is the last s that is clear of the strip, or 0.
std::optional<Range> fronts_on(const Patch& strip, const LaneNetwork& network, Index lane) {
    const double length = network.lanes()[lane].length;
    std::optional<Range> found;
    for (double s = 0, before = 0; s < length + (found ? longest_vehicle : 2 * finest_step);) {
        const Patch vehicle = largest_vehicle_at(network, lane, s);
        if (vehicle.meets(strip))
            found = found.value_or(Range{before, s}).including(s + finest_step);
        before = s;
        s += std::max(finest_step, strip.outline.distance_to(vehicle.outline.centre) - longest_vehicle);
    }
    return found;
}

} // namespace

CrossedLanes::CrossedLanes(const LaneNetwork& network, const Patch& strip) : strip_(strip) {
    for (const Index lane :
         network.lanes_near({strip.outline.centre, strip.outline.outer_radius() + longest_vehicle})) {
        const FlatLane& its = network.lanes()[lane];
        if (const std::optional<Range> s = fronts_on(strip, network, lane)) {
            passages_.push_back({lane, *s, its.origin});
            add_approaches(network, lane, *s);
            add_signals(network, lane, s->low);
        }
    }
    std::ranges::stable_sort(approaches_, {}, &Passage::lane);
    measure_red();
}

void CrossedLanes::add_approaches(const LaneNetwork& network, Index lane, Range s) {
    approaches_.push_back({lane, s, network.lanes()[lane].origin});
    if (s.low <= 0 || s.low > longest_approach)
        return;
    for (const Index before : network.lanes()[lane].previous) {
        const double length = network.lanes()[before].length;
        const auto is_nearer = [&](const Passage& known) {
            return known.lane == before && known.s.low <= s.low + length && known.s.high > length;
        };
        if (std::ranges::none_of(approaches_, is_nearer))
            add_approaches(network, before, {s.low + length, s.high + length});
    }
}

void CrossedLanes::add_signals(const LaneNetwork& network, Index lane, double from) {
    const FlatLane& its = network.lanes()[lane];
    const auto add = [&](const FlatLane& guarded) {
        if (guarded.signal != none &&
            std::ranges::count(signals_, network.signal(guarded.signal).id, &LaneSignal::id) == 0)
            signals_.push_back(network.signal(guarded.signal));
    };
    if (from > 0 && (its.turn == 0 || from < its.line + 5))
        add(its);
    if (its.has_line() || from <= 0)
        return;
    for (const Index next : its.next)
        if (its.length - from < signal_reach)
            add(network.lanes()[next]);
    for (const Index before : its.previous)
        if (from < signal_reach && network.lanes()[before].turn == 0)
            add(network.lanes()[before]);
}

bool CrossedLanes::is_current(const LaneNetwork& network) const {
    return std::ranges::all_of(passages_, [&](const Passage& each) {
        return network.is_in_service(each.lane) && network.lanes()[each.lane].origin == each.origin;
    });
}

bool CrossedLanes::is_reserved(const LaneNetwork& network) const {
    return std::ranges::any_of(passages_, [&](const Passage& each) {
        const Guidance& guidance = network.lanes()[each.lane].guidance;
        return guidance.is_reserved || guidance.is_preferred;
    });
}

void CrossedLanes::hold(Hold::Kind kind, LaneGuidance& guidance) const {
    // Where a vehicle is on the strip from the lane's start, it was held in the lane before.
    for (const Passage& passage : passages_)
        if (passage.s.low > 0)
            guidance[passage.lane].holds.add({static_cast<float>(passage.s.low), kind});
}

bool CrossedLanes::is_clear(std::span<const VehiclePose> poses, Vec3 eye, double gap) const {
    const Vec2 centre = strip_.outline.centre - eye.plan();
    const double reach = strip_.outline.outer_radius() + 2 * longest_vehicle;
    const double lead_time = std::max<double>(gap, deciding_time);
    return std::ranges::none_of(poses, [&](const VehiclePose& seen) {
        const double speed = seen.speed;
        if (squared(seen.body.place[0] - centre.x) + squared(seen.body.place[1] - centre.y) >
            squared(reach + (lead_time + speed * (0.5 / calm_braking)) * speed))
            return false;
        const double clearance = speed > 0.1 ? 0.8 : 0.3; // m; one that moves would stop dead for less
        const double needed = clearance + std::max(gap * speed, (deciding_time + speed / (2 * calm_braking)) * speed);
        for (auto each = std::ranges::lower_bound(approaches_, seen.lane, {}, &Passage::lane);
             each != approaches_.end() && each->lane == seen.lane; ++each)
            if (seen.s < each->s.high && each->s.low - seen.s < needed)
                return true;
        const auto& [place, along, bank, swing] = seen.body;
        const Vec3 middle = eye + Vec3{place[0], place[1], place[2]};
        return strip_.outline.distance_to(middle.plan()) < build_of(seen.kind).length &&
               strip_.meets(box_of(seen.kind, middle, {along[0], along[1]}));
    });
}

bool CrossedLanes::will_be_red(double time) const {
    return std::ranges::all_of(signals_, [&](const LaneSignal& signal) { return signal.plan.aspect_at(time).red; });
}

/// Lights that are never red together for long give people no phase, and count as none.
void CrossedLanes::measure_red() {
    if (signals_.empty())
        return;
    const double cycle =
        std::ranges::max(signals_, {}, [](const LaneSignal& each) { return each.plan.cycle; }).plan.cycle;
    for (int second = 0, run = 0; second < 2 * cycle; ++second) {
        run = will_be_red(second) ? run + 1 : 0;
        longest_red_ = std::max(longest_red_, run);
    }
    if (longest_red_ < shortest_phase)
        signals_.clear();
}

bool CrossedLanes::has_red(const Frame& frame, double seconds) const {
    if (std::ranges::all_of(signals_, [&](const LaneSignal& signal) { return frame.signals.of(signal.id).is_off; }))
        return true;
    for (int second = 1; second <= std::min<double>(seconds, longest_red_ - starting_time); ++second)
        if (!will_be_red(frame.time + second))
            return false;
    return std::ranges::all_of(signals_, [&](const LaneSignal& signal) { return frame.signals.of(signal.id).red; });
}

} // namespace roadloom::traffic
