// Each arm widens around a splitter island. Its lanes and kerbs then bend onto the ring, on arcs that touch it.
// Lanes are ranked from the kerb here: rank 0 is the outermost, on an arm as on the ring.
#include "network/areas/layouts.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

// In m, at a scale of 1.
constexpr double usual_outer_radius = 18;
constexpr double usual_kerb_radius = 12;
constexpr double usual_island_radius = 8;
constexpr double usual_approach = 14;

constexpr double least_scale = 0.45;
constexpr double splitter_half_width = 1.25;  ///< m
constexpr double apron_width = 1.5;           ///< m of pavement around the island
constexpr double widest_join = 41 * pi / 180; ///< rad from an arm's axis, so that neighbouring arms never meet
constexpr std::size_t arm_count = 4;

bool is_island(const Strip& strip) {
    return strip.type == LaneType::median || strip.type == LaneType::verge || strip.type == LaneType::pavement;
}

bool is_two_way(const CrossSection& section) {
    return section.driving_lanes(Side::left) > 0 && section.driving_lanes(Side::right) > 0;
}

/// m from the centre to the first asphalt.
double island_width(const CrossSection& section, Side side) {
    const std::vector<Strip>& strips = section.strips[side];
    return Flank{.strips = {strips.begin(), std::ranges::find_if_not(strips, is_island)}}.width();
}

/// With a splitter island, unless it is one-way or has a wide median.
CrossSection at_mouth(CrossSection section) {
    if (!is_two_way(section) ||
        island_width(section, Side::left) + island_width(section, Side::right) > splitter_half_width)
        return section;
    for (const Side side : {Side::left, Side::right}) {
        std::vector<Strip>& strips = section.strips[side];
        if (is_island(strips.front()))
            strips.front().width += splitter_half_width - island_width(section, side);
        else
            strips.insert(strips.begin(), {LaneType::pavement, splitter_half_width, Marking::solid});
    }
    section.centre_marking = Marking::none;
    return section;
}

/// rad, in a triangle with these sides.
double angle_opposite(double side, double second, double third) {
    return std::acos(std::clamp((second * second + third * third - side * side) / (2 * second * third), -1.0, 1.0));
}

/// An arc that leaves a line along an arm and touches a circle around the middle from outside. All in m.
struct Join {
    double offset = 0; ///< of the line from the arm's axis, towards the arc's centre
    double radius = 0;
    double ring_radius = 0;

    /// rad around the middle, from the arm's axis to where it touches
    double angle() const { return std::asin((offset + radius) / (ring_radius + radius)); }
    /// Along the arm's axis, from the middle to where it leaves the line.
    double setback() const { return (ring_radius + radius) * std::cos(angle()); }
    double length() const { return radius * (pi / 2 - angle()); }
};

class Roundabout {
public:
    explicit Roundabout(AreaBuilder& builder) : builder_(builder), in_(builder.in()), out_(builder.out()) {
        double widest_half = 0;
        for (std::size_t arm = 0; arm < arm_count; ++arm) {
            mouths_.push_back(at_mouth(builder.gate(arm).section));
            for (const Side side : {in_, out_}) {
                const std::vector<LaneSpan> lanes = lane_spans(mouths_[arm], side);
                rings_ = std::max(rings_, lanes.size());
                for (const LaneSpan& lane : lanes)
                    lane_width_ = std::max(lane_width_, lane.width);
                widest_half = std::max(widest_half, paved_width(arm, side));
                widest_flank_ = std::max(widest_flank_, outer_flank(mouths_[arm], side).width());
            }
        }
        // Vehicles sweep more than a lane's width on the ring.
        const auto count = static_cast<double>(rings_);
        ring_width_ = std::max(widest_half, count * (lane_width_ + (rings_ == 1 ? 2 : 0.75)));
    }

    void lay_out() {
        settle_size();
        for (std::size_t arm = 0; arm < arm_count; ++arm) {
            arms_.push_back(builder_.add_arm(arm, norm(builder_.gate(arm).pose.position) - setback_, mouths_[arm]));
            builder_.add_entry(arm, arms_.back().mouth);
            builder_.add_crossing(arm, builder_.gate(arm));
        }
        for (std::size_t rank = 0; rank < rings_; ++rank)
            add_lanes(rank);
        add_ring();
        for (std::size_t arm = 0; arm < arm_count; ++arm) {
            add_kerb(arm);
            add_throat(arm, in_);
            add_throat(arm, out_);
        }
    }

private:
    /// The arm that the ring leads to next. The ports are listed clockwise.
    std::size_t next(std::size_t arm) const { return (arm + (in_ == Side::left ? 1 : arm_count - 1)) % arm_count; }
    double kerb_offset(std::size_t arm, Side side) const { return sign_of(side) * outer_flank(mouths_[arm], side).t; }
    std::size_t lanes(std::size_t arm, Side side) const { return mouths_[arm].driving_lanes(side); }

    /// m from a kerb to the splitter island, or on a one-way arm to the other kerb.
    double paved_width(std::size_t arm, Side side) const {
        return kerb_offset(arm, side) +
               (is_two_way(mouths_[arm]) ? -island_width(mouths_[arm], side) : kerb_offset(arm, opposite(side)));
    }

    /// Counted from the centre. The ring's surplus lanes leave by the innermost one.
    std::size_t lane_index(std::size_t arm, Side side, std::size_t rank) const {
        return lanes(arm, side) - 1 - std::min(rank, lanes(arm, side) - 1);
    }
    bool has_join(std::size_t arm, Side side, std::size_t rank) const {
        return lanes(arm, side) > (side == in_ ? rank : 0);
    }
    double ring_radius(std::size_t rank) const {
        return outer_radius_ - ring_width_ * (static_cast<double>(rank) + 0.5) / static_cast<double>(rings_);
    }
    Join kerb_join(std::size_t arm, Side side) const { return {kerb_offset(arm, side), kerb_radius_, outer_radius_}; }
    Join lane_join(std::size_t arm, Side side, std::size_t rank) const {
        const double offset = std::abs(lane_spans(mouths_[arm], side)[lane_index(arm, side, rank)].t);
        return {offset, kerb_radius_ + kerb_offset(arm, side) - offset, ring_radius(rank)};
    }

    std::vector<Join> joins() const {
        std::vector<Join> all;
        for (std::size_t arm = 0; arm < arm_count; ++arm)
            for (const Side side : {in_, out_}) {
                all.push_back(kerb_join(arm, side));
                for (std::size_t rank = 0; rank < rings_ && has_join(arm, side, rank); ++rank)
                    all.push_back(lane_join(arm, side, rank));
            }
        return all;
    }

    /// Sets the radii and the setback. Returns the size that they need.
    double scale_to(double scale) {
        kerb_radius_ = std::max(widest_flank_ + 1, usual_kerb_radius * std::min(scale, 1.5));
        outer_radius_ = std::max(usual_outer_radius * scale, ring_width_ + usual_island_radius * scale);
        double growth = 0;
        for (const Join& join : joins())
            growth =
                std::max(growth, (join.offset + join.radius) / std::sin(widest_join) - join.radius - join.ring_radius);
        outer_radius_ += growth;
        setback_ = 0;
        for (const Join& join : joins())
            setback_ = std::max(setback_, join.setback());
        return 2 * std::max(setback_ + usual_approach * std::min(scale, 1.5), outer_radius_ + widest_flank_);
    }

    /// The ring is as large as the size allows.
    void settle_size() {
        const double least = scale_to(least_scale);
        const double usual = scale_to(1);
        const Vec2 size = builder_.settle_size({least, least}, {usual, usual});
        const double room = std::min(size.x, size.y);
        Range scale{least_scale, builder_.spec().size ? room / usual_outer_radius : 1};
        while (scale.size() > 1e-3)
            (scale_to(scale.middle()) <= room ? scale.low : scale.high) = scale.middle();
        scale_to(scale_to(scale.high) <= room ? scale.high : scale.low);
    }

    /// On a circle around the middle, heading the way of the traffic, `angle` rad after an arm's axis.
    Pose on_ring(std::size_t arm, double angle, double radius) const {
        const double polar = builder_.area().ports[arm].pose.heading + sign_of(out_) * angle;
        return {radius * direction(polar), polar + sign_of(out_) * pi / 2};
    }
    void add_around(LineBuilder& line, double angle, double radius) const {
        line.arc(angle * radius, sign_of(out_) / radius);
    }
    /// From a mouth to the ring.
    LineBuilder entry(std::size_t arm, Side side, const Join& join) const {
        LineBuilder line(arms_[arm].mouth.entering(sign_of(side) * join.offset));
        line.straight(setback_ - join.setback());
        line.arc(join.length(), sign_of(side) / join.radius);
        return line;
    }
    void add_exit(LineBuilder& line, const Join& join) const {
        line.arc(join.length(), sign_of(in_) / join.radius);
        line.straight(setback_ - join.setback());
    }

    /// The roads of one lane of the ring at one arm.
    struct RingRoads {
        std::size_t exit = 0;
        std::size_t past = 0; ///< from the exit to the entry
        std::size_t entry = 0;
        std::size_t onward = 0; ///< from the entry to the next arm's exit
    };

    /// rad from an arm's axis to where a lane of the ring is joined.
    double joint(std::size_t arm, Side side, std::size_t rank) const {
        return (has_join(arm, side, rank) ? lane_join(arm, side, rank) : kerb_join(arm, side)).angle();
    }

    RingRoads add_stage(std::size_t arm, std::size_t rank) {
        const auto id = [&](std::string_view part) {
            return fmt::format("{}_{}_{}", builder_.area().ports[arm].name, part, rings_ - rank);
        };
        const auto add_arc = [&](std::string_view part, double from, double to) {
            LineBuilder line(on_ring(arm, from, ring_radius(rank)));
            add_around(line, to - from, ring_radius(rank));
            return builder_.add_lane(id(part), std::move(line), lane_width_, lane_width_);
        };
        const auto width = [&](Side side) { return arms_[arm].mouth.lanes(side)[lane_index(arm, side, rank)].width; };

        RingRoads ring_roads;
        ring_roads.past = add_arc("past", -joint(arm, out_, rank), joint(arm, in_, rank));
        ring_roads.onward = add_arc("onward", joint(arm, in_, rank), pi / 2 - joint(next(arm), out_, rank));
        if (has_join(arm, in_, rank))
            ring_roads.entry =
                builder_.add_lane(id("entry"), entry(arm, in_, lane_join(arm, in_, rank)), width(in_), lane_width_);
        if (has_join(arm, out_, rank)) {
            LineBuilder line(on_ring(arm, -joint(arm, out_, rank), ring_radius(rank)));
            add_exit(line, lane_join(arm, out_, rank));
            ring_roads.exit = builder_.add_lane(id("exit"), std::move(line), lane_width_, width(out_));
        }
        return ring_roads;
    }

    void add_lanes(std::size_t rank) {
        std::vector<RingRoads> ring_stages;
        ring_stages.reserve(arm_count);
        for (std::size_t arm = 0; arm < arm_count; ++arm)
            ring_stages.push_back(add_stage(arm, rank));
        for (std::size_t from = 0; from < arm_count; ++from)
            for (const std::size_t to : {next(next(from)), next(from), next(next(next(from)))}) {
                if (!has_join(from, in_, rank) || !has_join(to, out_, rank))
                    continue;
                const std::size_t first = lane_index(from, in_, rank);
                const std::size_t last = lane_index(to, out_, rank);
                std::vector roads{arms_[from].roads[in_][first], ring_stages[from].entry, ring_stages[from].onward};
                for (std::size_t arm = next(from); arm != to; arm = next(arm))
                    roads.insert(roads.end(), {ring_stages[arm].past, ring_stages[arm].onward});
                roads.insert(roads.end(), {ring_stages[to].exit, arms_[to].roads[out_][last]});
                builder_.add_route(
                    {from, static_cast<int>(first + 1), to, static_cast<int>(last + 1), roads, true, {}, 1, 1});
            }
    }

    /// The ring's asphalt and the island's rim, in two halves along the line between them.
    void add_ring() {
        const double radius = outer_radius_ - ring_width_;
        CrossSection section = plain_strip(out_, LaneType::pavement, apron_width);
        section.centre_marking = Marking::solid;
        section.strips[in_].assign(rings_,
                                   {LaneType::shoulder, ring_width_ / static_cast<double>(rings_), Marking::dashed});
        section.strips[in_].back().marking = Marking::none;
        for (const double start : {0.0, pi}) {
            LineBuilder line(on_ring(0, start, radius));
            add_around(line, pi, radius);
            builder_.add_strips(std::move(line), section);
        }
    }

    void add_kerb(std::size_t arm) {
        const Join first = kerb_join(arm, in_);
        const Join last = kerb_join(next(arm), out_);
        LineBuilder line = entry(arm, in_, first);
        add_around(line, pi / 2 - first.angle() - last.angle(), outer_radius_);
        add_exit(line, last);
        builder_.add_strips(std::move(line), arms_[arm].mouth.flank(in_).towards(in_),
                            arms_[next(arm)].mouth.flank(out_).towards(in_));
    }

    /// Half of an arm between its mouth and the ring: the asphalt along the kerb, and the splitter island.
    void add_throat(std::size_t arm, Side side) {
        const Join kerb = kerb_join(arm, side);
        const CrossSection& mouth = mouths_[arm];
        const double paved = paved_width(arm, side);

        // The island ends at a corner where the asphalt's inner edge cuts the ring.
        const double apart = outer_radius_ + kerb_radius_;
        const double inner = kerb_radius_ + paved;
        const double corner = kerb.angle() - angle_opposite(inner, outer_radius_, apart);

        Flank asphalt = flank_from(mouth, sign_of(side) * kerb.offset, opposite(side), paved);
        asphalt.marking = Marking::none;
        for (Strip& strip : asphalt.strips)
            strip = {LaneType::shoulder, strip.width, is_two_way(mouth) ? strip.marking : Marking::none};
        Road& road = builder_.add_strips(entry(arm, side, kerb), asphalt.towards(opposite(side)));
        road.sections.push_back(lane_section(plain_strip(opposite(side), LaneType::shoulder, paved)));
        road.sections.back().start = road.length() - kerb_radius_ * angle_opposite(outer_radius_, inner, apart);
        if (road.sections.back().start <= 0)
            road.sections = {lane_section(plain_strip(opposite(side), LaneType::shoulder, paved))};

        const bool island = is_two_way(mouth) && island_width(mouth, side) > 0;
        const LaneType type = island ? mouth.strips[side].front().type : LaneType::shoulder;
        if (corner > 0)
            builder_.add_strips(straight_line(arms_[arm].mouth.pose, setback_ - outer_radius_ * std::cos(corner)),
                                plain_strip(side, type, std::max(0.0, kerb.offset - paved)),
                                plain_strip(side, type, outer_radius_ * std::sin(corner)));

        if (side == in_ && lanes(arm, in_) > 0) {
            const double from = is_two_way(mouth) ? corner : -kerb_join(arm, out_).angle() / 2;
            LineBuilder line(on_ring(arm, from, outer_radius_));
            add_around(line, 0.8 * (kerb.angle() - from), outer_radius_);
            builder_.add_paint(std::move(line), give_way_line);
        }
    }

    AreaBuilder& builder_;
    Side in_;
    Side out_;
    std::vector<CrossSection> mouths_;
    std::vector<Arm> arms_;
    std::size_t rings_ = 1; ///< lanes on the ring

    // All in m.
    double lane_width_ = 0;
    double ring_width_ = 0;
    double widest_flank_ = 0;
    double outer_radius_ = 0;
    double kerb_radius_ = 0;
    double setback_ = 0; ///< from the middle to every mouth
};

} // namespace

void lay_out_roundabout(AreaBuilder& builder) {
    Roundabout(builder).lay_out();
}

} // namespace roadloom
