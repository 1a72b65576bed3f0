// Bends are drawn for as long as they, and one more back to the first heading, fit the length. Then all are enlarged
// to fill it, which keeps their angles and can only ease their radii and clothoids.
#include "network/geometry/random_stretch.hpp"

#include "base/assert.hpp"

namespace roadloom {
namespace {

constexpr double most_heading = 39 * pi / 180; ///< rad from the first heading
constexpr double least_angle = 8 * pi / 180;   ///< rad; two clothoids with A = R/3 take 6.4 degrees
constexpr double least_ratio = 0.335;          ///< A over R
constexpr int tries = 6;                       ///< each draws a shorter leg, and the last the shortest

/// A straight and the bend after it.
struct Leg {
    double straight = 0; ///< m
    Bend bend;

    double bend_length() const { return std::abs(bend.angle) * bend.radius + bend.transition; }
    double length() const { return straight + bend_length(); }
};

/// Draws within the rules. At a scope of 1 it uses their whole range; at 0 it gives the shortest that they allow.
struct Designer {
    const DesignRules& rules;
    double scope = 1;

    /// Mostly on the other side of the first heading, and never too near it or the present one for a bend.
    double next_heading(double heading, Key key) const {
        const double size = least_angle + scope * key.with(0).unit() * (most_heading - least_angle);
        const bool same_side = key.with(1).unit() < 0.35 && std::abs(size - std::abs(heading)) >= least_angle;
        const double side = heading != 0 ? heading : key.with(2).between(-1, 1);
        return std::copysign(size, same_side ? side : -side);
    }

    Leg leg(double angle, double previous_angle, Key key) const {
        const double most_ratio = std::min(0.99, std::sqrt(std::abs(angle)));
        const double least_clothoid = 1.001 * rules.least_clothoid;
        // Slight bends get wide radii, or they would look like kinks.
        const double spread = (1 + 0.25 / std::abs(angle)) * std::pow(key.with(0).between(0.2, 1), 2);
        const double radius = std::max(1.001 * rules.least_radius, least_clothoid / most_ratio) * (1 + scope * spread);
        const double ratio =
            std::lerp(std::max(least_ratio, least_clothoid / radius), most_ratio, 0.5 * scope * key.with(1).unit());
        return {straight(angle * previous_angle, key.with(2)), {angle, radius, ratio * ratio * radius}};
    }

    /// Opposite bends often follow each other at once. Bends to the same side always have a straight between them.
    double straight(double sense, Key key) const {
        if (sense == 0 || (sense < 0 && key.with(0).unit() < 0.4))
            return 0;
        const double draw = scope * key.with(1).unit();
        return rules.longest_straight * ((sense > 0 ? 0.12 : 0.04) + 0.3 * draw * draw);
    }
};

std::vector<Leg> draw_legs(const RandomStretch& stretch, Key key) {
    std::vector<Leg> legs;
    Leg closing;
    double heading = 0;
    double used = 0;
    for (int attempt = 0; attempt < tries; ++attempt) {
        const Key draw = key.with(legs.size()).with(attempt);
        const Designer designer{stretch.rules, 1 - attempt / (tries - 1.0)};
        const double next = designer.next_heading(heading, draw.with(0));
        const Leg leg = designer.leg(next - heading, legs.empty() ? 0 : legs.back().bend.angle, draw.with(1));
        const Leg back = designer.leg(-next, leg.bend.angle, draw.with(2));
        if (leg.length() > 0 && used + leg.length() + back.length() <= stretch.length) {
            legs.push_back(leg);
            closing = back;
            heading = next;
            used += leg.length();
            attempt = -1;
        }
    }
    if (!legs.empty())
        legs.push_back(closing);
    return legs;
}

} // namespace

void add_random_stretch(LineBuilder& line, const RandomStretch& stretch, Key key) {
    const std::vector<Leg> legs = draw_legs(stretch, key);
    if (legs.empty())
        return line.straight(stretch.length);
    double straights = 0;
    double bends = 0;
    for (const Leg& leg : legs) {
        straights += leg.straight;
        bends += leg.bend_length();
    }
    const double scale = (stretch.length - straights) / bends;
    ROADLOOM_ASSERT(scale > 1 - 1e-6);
    for (const Leg& leg : legs) {
        line.straight(leg.straight);
        line.bend(leg.bend.angle, scale * leg.bend.radius, scale * leg.bend.transition);
    }
}

} // namespace roadloom
