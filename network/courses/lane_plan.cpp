#include "network/courses/lane_plan.hpp"

#include "base/ranges.hpp"

#include <algorithm>

namespace roadloom {
namespace {

/// A value goes over to `target` where an extent holds.
struct WidthBlend {
    ChangeExtent extent;
    double target = 0;
};

ProfileSample blended(double first, const std::vector<WidthBlend>& blends, double s) {
    ProfileSample value{first, 0};
    for (const auto& [extent, target] : blends) {
        const ProfileSample share = extent.share(s);
        value = {std::lerp(value.value, target, share.value),
                 (1 - share.value) * value.slope + share.slope * (target - value.value)};
    }
    return value;
}

/// Adds the ends of an extent and of its tapers that lie on the piece.
void add_knots(std::vector<double>& knots, const ChangeExtent& extent, double length) {
    for (const double s : {extent.tapered.low, extent.full.low, extent.full.high, extent.tapered.high})
        if (s > 0 && s < length && !extent.is_empty())
            knots.push_back(s);
}

void sort_knots(std::vector<double>& knots) {
    std::ranges::sort(knots);
    knots.erase(std::unique(knots.begin(), knots.end(), [](double a, double b) { return b - a < 1e-6; }), knots.end());
}

/// Cubics with a function's values and slopes at the knots. They are exact but where tapers overlap.
template <typename Function>
Profile profile_through(std::vector<double> knots, Function function, bool is_width) {
    sort_knots(knots);
    std::vector<Cubic> cubics;
    for (std::size_t i = 1; i < knots.size(); ++i) {
        const Range s{knots[i - 1], knots[i]};
        ProfileSample first = function(s.low);
        ProfileSample last = function(s.high);
        if (is_width) { // with steeper ends the cubic could dip below 0
            first.slope = std::max(first.slope, -3 * first.value / s.size());
            last.slope = std::min(last.slope, 3 * last.value / s.size());
        }
        cubics.push_back(hermite(s, first, last));
    }
    return Profile(std::move(cubics));
}

} // namespace

ProfileSample ChangeExtent::share(double s) const {
    if (is_empty() || !tapered.contains(s))
        return {};
    if (full.contains(s))
        return {1, 0};
    const double foot = s < full.low ? tapered.low : tapered.high;
    const double run = (s < full.low ? full.low : full.high) - foot;
    const double u = (s - foot) / run;
    return {smoothstep(u), 6 * u * (1 - u) / run};
}

ChangeExtent ChangeSpan::on(double length) const {
    const auto place = [&](double s) { return s < 0 ? length + s : s; };
    ChangeExtent extent{{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}};
    if (!holds_at_begin()) {
        extent.full.low = std::min(std::max(place(from), tapers[0]), length);
        extent.tapered.low = std::max(0.0, extent.full.low - tapers[0]);
    }
    if (!holds_at_end()) {
        extent.full.high = std::max(std::min(place(to), length - tapers[1]), 0.0);
        extent.tapered.high = std::min(length, extent.full.high + tapers[1]);
    }
    return extent.full.size() > 0 ? extent : ChangeExtent{};
}

bool is_meant(const LaneChange& change, std::size_t strip, Side side, bool suits) {
    return change.strips.empty() ? suits && change.sides[side] : std::ranges::count(change.strips, strip) > 0;
}

Profile LanePlan::width_of(std::size_t strip, double length) const {
    const PlannedStrip& own = strips[strip];
    std::vector<WidthBlend> sizes;
    std::vector<WidthBlend> presences;
    if (own.added)
        presences.push_back({own.added->on(length), 1});
    for (const LaneChange& change : changes) {
        if (change.width && is_meant(change, strip, own.side, own.type == LaneType::driving))
            sizes.push_back({change.span.on(length), *change.width});
        if (change.removes && is_meant(change, strip, own.side, false))
            presences.push_back({change.span.on(length), 0});
    }
    if (sizes.empty() && presences.empty())
        return Profile(own.width);
    std::vector<double> knots{0, length};
    for (const auto* blends : {&sizes, &presences})
        for (const WidthBlend& blend : *blends)
            add_knots(knots, blend.extent, length);
    const auto width_at = [&](double s) {
        const ProfileSample size = blended(own.width, sizes, s);
        const ProfileSample share = blended(own.added ? 0 : 1, presences, s);
        return ProfileSample{size.value * share.value, size.slope * share.value + size.value * share.slope};
    };
    return profile_through(std::move(knots), width_at, true);
}

std::vector<Range> LanePlan::ranges_of(std::size_t strip, double length) const {
    const PlannedStrip& own = strips[strip];
    std::vector<Range> ranges{own.added ? own.added->on(length).tapered.within({0, length}) : Range{0, length}};
    for (const LaneChange& change : changes)
        if (change.removes && is_meant(change, strip, own.side, false))
            if (const ChangeExtent extent = change.span.on(length); !extent.is_empty())
                ranges = without(ranges, extent.full);
    std::erase_if(ranges, [](Range range) { return range.size() <= 0; });
    return ranges;
}

std::vector<std::size_t> LanePlan::strips_at(Side side, double s, double length) const {
    s = std::min(s + 1e-3, length); // where a section starts, that one holds
    std::vector<std::size_t> present;
    for (const std::size_t strip : order[side])
        if (meets(ranges_of(strip, length), {s, s}))
            present.push_back(strip);
    return present;
}

std::optional<std::size_t> LanePlan::strip_at(int lane_id, double s, double length) const {
    const std::vector<std::size_t> present = strips_at(lane_id > 0 ? Side::left : Side::right, s, length);
    if (lane_id == 0 || std::abs(lane_id) > std::ssize(present))
        return std::nullopt;
    return present[static_cast<std::size_t>(std::abs(lane_id) - 1)];
}

Profile LanePlan::shift(double length) const {
    std::vector<WidthBlend> shifts;
    std::vector<double> knots{0, length};
    for (const LaneChange& change : changes)
        if (change.shift != 0)
            add_knots(knots, shifts.emplace_back(WidthBlend{change.span.on(length), change.shift}).extent, length);
    const auto shift_at = [&](double s) { return blended(0, shifts, s); };
    return shifts.empty() ? Profile() : profile_through(std::move(knots), shift_at, false);
}

Profile LanePlan::limits(Side side, std::optional<std::size_t> strip, double length) const {
    std::vector<std::pair<Range, double>> given;
    std::vector<double> knots{0, length};
    for (const LaneChange& change : changes) {
        if (!change.speed_limit || !is_meant(change, strip.value_or(strips.size()), side, true))
            continue;
        const Range s = given.emplace_back(change.span.on(length).full, *change.speed_limit).first;
        add_knots(knots, {s, s}, length);
    }
    sort_knots(knots);
    std::vector<Cubic> steps;
    for (std::size_t i = 1; i < knots.size() && !given.empty(); ++i) {
        double lowest = 0;
        for (const auto& [s, limit] : given)
            if (s.contains((knots[i - 1] + knots[i]) / 2) && (lowest == 0 || limit < lowest))
                lowest = limit;
        if (steps.empty() || steps.back().a != lowest)
            steps.push_back({knots[i - 1], lowest});
    }
    return Profile(std::move(steps));
}

std::optional<double> LanePlan::limit_at(Side side, double s, double length) const {
    std::optional<double> lowest;
    for (const LaneChange& change : changes)
        if (change.speed_limit && change.strips.empty() && change.sides[side] &&
            change.span.on(length).full.contains(s))
            lowest = std::min(lowest.value_or(HUGE_VAL), *change.speed_limit);
    return lowest;
}

} // namespace roadloom
