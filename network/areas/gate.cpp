#include "network/areas/gate.hpp"

#include "base/assert.hpp"

namespace roadloom {

std::vector<LaneSpan> lane_spans(const CrossSection& section, Side side) {
    std::vector<LaneSpan> lanes;
    double inner = 0;
    for (const Strip& strip : section.strips[side]) {
        if (strip.type == LaneType::driving)
            lanes.push_back({sign_of(side) * (inner + strip.width / 2), strip.width});
        inner += strip.width;
    }
    return lanes;
}

double Flank::width() const {
    return towards(Side::left).width(Side::left);
}

CrossSection Flank::towards(Side side) const {
    CrossSection section{.centre_marking = marking};
    section.strips[side] = strips;
    return section;
}

Flank flank_from(const CrossSection& section, double t, Side side, double reach) {
    constexpr double rounding = 1e-6;       // m
    constexpr double barrier_footing = 0.5; // m along a strip's outer line; split off, it keeps the barrier in place
    const double start = sign_of(side) * t;
    Flank flank{t};
    double position = -section.width(opposite(side));
    const auto pass = [&](const Strip& strip) {
        position += strip.width;
        if (position < start + rounding)
            flank.marking = strip.marking;
        else if (position < start + reach + rounding)
            flank.strips.push_back(strip);
    };

    // The other side's strips are passed inward, so each ends on the line of the next one in.
    const std::vector<Strip>& behind = section.strips[opposite(side)];
    flank.marking = behind.empty() ? section.centre_marking : behind.back().marking;
    for (std::size_t i = behind.size(); i-- > 0;) {
        Strip strip = behind[i];
        strip.marking = i > 0 ? behind[i - 1].marking : section.centre_marking;
        if (strip.barrier != Barrier::none && strip.type != LaneType::driving && strip.width > barrier_footing) {
            pass({strip.type, barrier_footing, Marking::none, strip.barrier});
            strip = {strip.type, strip.width - barrier_footing, strip.marking};
        }
        pass(strip);
    }
    for (const Strip& strip : section.strips[side])
        pass(strip);
    return flank;
}

Flank outer_flank(const CrossSection& section, Side side) {
    const std::vector<LaneSpan> lanes = lane_spans(section, side);
    ROADLOOM_ASSERT(!lanes.empty() || section.driving_lanes(opposite(side)) > 0);
    const LaneSpan last = lanes.empty() ? lane_spans(section, opposite(side)).front() : lanes.back();
    return flank_from(section, last.edge(side), side);
}

CrossSection without_dressing(CrossSection section) {
    section.centre_marking = Marking::none;
    for (const Side side : {Side::left, Side::right})
        for (Strip& strip : section.strips[side])
            strip = {strip.type, strip.width};
    return section;
}

Pose Gate::entering(double t, double ahead) const {
    const Vec2 axis = direction(pose.heading);
    return {pose.position + ahead * axis + t * left_of(axis), pose.heading};
}

} // namespace roadloom
