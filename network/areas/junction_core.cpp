#include "network/areas/junction_core.hpp"

#include "network/areas/layouts.hpp"
#include "network/areas/right_of_way.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double town_kerb_radius = 8;
constexpr double rural_kerb_radius = 12;
constexpr double least_jog_radius = 2 * least_lane_radius;

} // namespace

std::optional<std::size_t> JunctionCore::corner(std::size_t port, Side side) const {
    if (pi - builder_.gap(port, side) < gentlest_corner)
        return std::nullopt;
    return builder_.neighbour(port, side);
}

double JunctionCore::half_width(std::size_t port, Side side) const {
    return sign_of(side) * (outer_flank(arms_[port].section(), side).t + arms_[port].offset());
}

/// The radius that the kerb between a port and its neighbour would have at a right angle.
double JunctionCore::square_radius(std::size_t port, Side side) const {
    const std::array flanks{outer_flank(arms_[port].section(), side),
                            outer_flank(arms_[builder_.neighbour(port, side)].section(), opposite(side))};
    double least = least_lane_radius;
    double usual = town_kerb_radius;
    for (const Flank& flank : flanks) {
        least = std::max(least, flank.width() + 0.25);
        if (std::ranges::count(flank.strips, LaneType::pavement, &Strip::type) == 0)
            usual = rural_kerb_radius;
    }
    return std::lerp(least, std::max(least, usual), radius_share_);
}

double JunctionCore::kerb_radius(std::size_t port, Side side) const {
    return square_radius(port, side) / std::min(1.0, CornerAngle(pi - builder_.gap(port, side)).half_tangent);
}

/// m along a port's axis from the middle to where the kerb of its corner begins to turn.
double JunctionCore::corner_reach(std::size_t port, Side side) const {
    const CornerAngle turn(pi - builder_.gap(port, side));
    const double meeting =
        (half_width(*corner(port, side), opposite(side)) - half_width(port, side) * turn.cosine) / turn.sine;
    return meeting + kerb_radius(port, side) * turn.half_tangent;
}

/// m from the middle that oblique arms leave for curves, whatever their corners.
double JunctionCore::least_reach() const {
    double widest = 0;
    for (std::size_t port = 0; port < arms_.size(); ++port)
        widest = std::max({widest, half_width(port, Side::left), half_width(port, Side::right)});
    return widest + least_jog_radius;
}

/// m sideways, of the kerb or of a lane that goes straight on.
double JunctionCore::widest_shift(std::size_t port, std::size_t other, Side side) const {
    double most = std::abs(half_width(port, side) - half_width(other, opposite(side)));
    const std::vector<LaneSpan> near = arms_[port].through_lanes(side);
    const std::vector<LaneSpan> far = arms_[other].through_lanes(opposite(side));
    const double offsets = arms_[port].offset() + arms_[other].offset();
    for (std::size_t i = 0; !near.empty() && !far.empty() && i < std::max(near.size(), far.size()); ++i)
        most = std::max(most,
                        std::abs(near[std::min(i, near.size() - 1)].t + far[std::min(i, far.size() - 1)].t + offsets));
    return most;
}

double JunctionCore::setback(std::size_t port) const {
    double most = builder_.area().is_square() ? 0 : least_reach();
    for (const Side side : {Side::left, Side::right}) {
        if (corner(port, side))
            most = std::max(most, corner_reach(port, side));
        if (const auto other = port_across(builder_.area(), port))
            most = std::max(most, shift_length(widest_shift(port, *other, side), least_jog_radius) / 2);
    }
    return most;
}

double JunctionCore::least_gap(std::size_t port) const {
    const double widest =
        std::max(half_width(port, Side::right), half_width(builder_.neighbour(port, Side::right), Side::left));
    return std::max(least_arm_gap, 2 * std::atan((widest + square_radius(port, Side::right)) / largest_core));
}

/// m that a way runs straight on from a throat, so that it cuts no kerb. `turn` is in rad to the left; a gentle one
/// may swing to either side.
double JunctionCore::lead(std::size_t port, double turn) const {
    if (builder_.area().is_square())
        return 0;
    double reach = setback(port);
    for (const Side side : {Side::left, Side::right})
        if (corner(port, side) && sign_of(side) * turn > -gentlest_corner)
            reach = std::min(reach, corner_reach(port, side));
    return setback(port) - std::max(reach, least_reach());
}

LineBuilder JunctionCore::way(std::size_t from, double t, std::size_t to, double to_t, bool from_mouths) const {
    const double turn = builder_.area().turn_between(from, to);
    const Side side = turn > 0 ? Side::left : Side::right;
    const auto apron = [&](std::size_t port) { return from_mouths ? arms_[port].apron() : 0; };
    const auto from_kerb = [&](std::size_t port, Side its_side, double its_t) {
        return sign_of(its_side) * (arms_[port].throat().flank(its_side).t - its_t);
    };
    // A turn into the next arm runs around the kerb of their corner.
    const bool rounds_corner = corner(from, side) == to;
    const double radius = rounds_corner ? kerb_radius(from, side) +
                                              std::min(from_kerb(from, side, t), from_kerb(to, opposite(side), to_t))
                                        : HUGE_VAL;
    const double before = rounds_corner ? 0 : lead(from, turn);
    const double after = rounds_corner ? 0 : lead(to, -turn);

    constexpr double rounding = 1e-6; // m
    LineBuilder line(arms_[from].throat().entering(t, -apron(from)));
    line.straight(apron(from) + before > rounding ? apron(from) + before : 0);
    add_link(line, arms_[to].throat().leaving(to_t, after), radius);
    line.straight(apron(to) + after > rounding ? apron(to) + after : 0);
    return line;
}

} // namespace roadloom
