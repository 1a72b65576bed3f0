// Each arm widens around a splitter island. Its lanes and kerbs then bend onto the ring, on arcs that touch it.
// Lanes are ranked from the kerb here: rank 0 is the outermost, on an arm as on the ring.
#include "network/areas/flare.hpp"
#include "network/areas/island.hpp"
#include "network/areas/layouts.hpp"
#include "network/areas/taper.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

// In m, at a scale of 1.
constexpr double usual_outer_radius = 18;
constexpr double usual_kerb_radius = 12;
constexpr double usual_island_radius = 8;
constexpr double usual_approach = 14;

constexpr double least_scale = 0.45;
constexpr double splitter_half_width = 1.25;    ///< m
constexpr double apron_width = 1.5;             ///< m of pavement around the island
constexpr double widest_join = 41 * pi / 180;   ///< rad from an arm's axis
constexpr double join_clearance = 4 * pi / 180; ///< rad short of halfway to the next arm, so that the two never meet

// In m, of a splitter island.
constexpr double nose_half_width = 0.85; ///< between the lines where it begins
constexpr double nose_from_port = 4.5;   ///< at least, which leaves a crosswalk there free
constexpr double zebra_before_mouth = 1.6;
constexpr double ring_clearance = 0.5;

/// m from the centre to the first asphalt.
double island_width(const CrossSection& section, Side side) {
    const std::vector<Strip>& strips = section.strips[side];
    return Flank{.strips = {strips.begin(), std::ranges::find_if_not(strips, is_unpaved)}}.width();
}

/// With a splitter island, unless it is one-way or has a wide median.
CrossSection at_mouth(CrossSection section) {
    if (!is_two_way(section) ||
        island_width(section, Side::left) + island_width(section, Side::right) > splitter_half_width)
        return section;
    for (const Side side : {Side::left, Side::right}) {
        std::vector<Strip>& strips = section.strips[side];
        if (is_unpaved(strips.front()))
            strips.front().width += splitter_half_width - island_width(section, side);
        else
            strips.insert(strips.begin(), {LaneType::median, splitter_half_width, Marking::solid});
    }
    section.centre_marking = Marking::none;
    return section;
}

bool has_pavements(const CrossSection& section) {
    return std::ranges::all_of(std::array{Side::left, Side::right}, [&](Side side) {
        return std::ranges::count(outer_flank(section, side).strips, LaneType::pavement, &Strip::type) > 0;
    });
}

/// Takes the markings and barriers out of the way of a crosswalk.
void clear_lines(Road& road, Range s) {
    for (LaneSection& section : sections_over(road, s)) {
        section.centre_marking = Marking::none;
        for (const Side side : {Side::left, Side::right})
            for (Lane& lane : section.lanes[side]) {
                lane.marking = Marking::none;
                lane.barrier = Barrier::none;
            }
    }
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
    explicit Roundabout(AreaBuilder& builder)
        : builder_(builder), in_(builder.in()), out_(builder.out()), count_(builder.area().ports.size()) {
        double widest_half = 0;
        for (std::size_t arm = 0; arm < count_; ++arm) {
            const CrossSection& section = flares_.emplace_back(builder, arm).section();
            mouths_.push_back(builder.arm_spec(arm).island.value_or(true) ? at_mouth(section) : section);
            longest_flare_ = std::max(longest_flare_, flares_.back().length());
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
        check_gaps();
        settle_size();
        for (std::size_t arm = 0; arm < count_; ++arm)
            add_arm(arm);
        for (std::size_t rank = 0; rank < rings_; ++rank)
            add_lanes(rank);
        add_ring();
        for (std::size_t arm = 0; arm < count_; ++arm) {
            add_kerb(arm);
            add_throat(arm, in_);
            add_throat(arm, out_);
            builder_.add_seam(arms_[arm].mouth);
            if (has_splitter(arm))
                add_splitter(arm);
        }
    }

private:
    /// The arm that the ring leads to next.
    std::size_t next(std::size_t arm) const { return builder_.neighbour(arm, in_); }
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

    std::vector<Join> joins(std::size_t arm, Side side) const {
        std::vector<Join> all{kerb_join(arm, side)};
        for (std::size_t rank = 0; rank < rings_ && has_join(arm, side, rank); ++rank)
            all.push_back(lane_join(arm, side, rank));
        return all;
    }

    /// rad from an arm's axis within which its joins on one side must touch the ring.
    double join_room(std::size_t arm, Side side) const {
        const double gap = builder_.gap(arm, side);
        return gap >= pi / 2 ? widest_join : gap / 2 - join_clearance;
    }

    /// The closer two arms lie, the larger the ring must be.
    void check_gaps() const {
        std::vector<double> least(count_);
        const double radius = std::max(widest_flank_ + 1, usual_kerb_radius);
        for (std::size_t arm = 0; arm < count_; ++arm) {
            const double widest =
                std::max(kerb_offset(arm, Side::right), kerb_offset(builder_.neighbour(arm, Side::right), Side::left));
            const double join = std::asin(std::min(1.0, (widest + radius) / (largest_core + radius)));
            least[arm] = std::max(least_arm_gap, 2 * (join + join_clearance));
        }
        builder_.check_gaps(least);
    }

    /// Sets the radii and the setback. Returns the size that they need.
    double scale_to(double scale) {
        kerb_radius_ = std::max(widest_flank_ + 1, usual_kerb_radius * std::min(scale, 1.5));
        outer_radius_ = std::max(usual_outer_radius * scale, ring_width_ + usual_island_radius * scale);
        double growth = 0;
        for (std::size_t arm = 0; arm < count_; ++arm)
            for (const Side side : {in_, out_})
                for (const Join& join : joins(arm, side))
                    growth = std::max(growth, (join.offset + join.radius) / std::sin(join_room(arm, side)) -
                                                  join.radius - join.ring_radius);
        outer_radius_ += growth;
        setback_ = 0;
        for (std::size_t arm = 0; arm < count_; ++arm)
            for (const Side side : {in_, out_})
                for (const Join& join : joins(arm, side))
                    setback_ = std::max(setback_, join.setback());
        // Between a flare and the ring, a truck must be able to wait.
        const double approach = usual_approach * std::clamp(scale, longest_flare_ > 0 ? 1.0 : 0.0, 1.5);
        return 2 * std::max(setback_ + approach + longest_flare_, outer_radius_ + widest_flank_);
    }

    /// The ring is as large as the size allows.
    void settle_size() {
        const std::vector least(count_, scale_to(least_scale) / 2);
        const std::vector usual(count_, scale_to(1) / 2);
        builder_.settle_arms(least, usual, true);
        double room = HUGE_VAL;
        for (std::size_t arm = 0; arm < count_; ++arm)
            room = std::min(room, 2 * builder_.reach(arm));
        Range scale{least_scale, builder_.spec().size ? room / usual_outer_radius : 1};
        while (scale.size() > 1e-3)
            (scale_to(scale.middle()) <= room ? scale.low : scale.high) = scale.middle();
        scale_to(scale_to(scale.high) <= room ? scale.high : scale.low);
    }

    /// m from an arm's flare to its mouth.
    double arm_length(std::size_t arm) const { return builder_.reach(arm) - setback_ - flares_[arm].length(); }
    bool has_zebra(std::size_t arm) const { return builder_.arm_spec(arm).zebra.value_or(false); }

    /// A zebra that is asked for leads through the splitter island. Otherwise people cross at the port.
    void add_arm(std::size_t arm) {
        flares_[arm].lay_out();
        const Arm& laid = arms_.emplace_back(builder_.add_arm(arm, flares_[arm].end(), arm_length(arm), mouths_[arm]));
        builder_.add_entry(arm, laid.mouth);
        if (!has_zebra(arm))
            return builder_.add_crossing(arm, builder_.gate(arm));
        builder_.add_crossing(arm, laid.mouth, -zebra_before_mouth);
        const double middle = arm_length(arm) - zebra_before_mouth;
        clear_lines(builder_.road(laid.strips), Range{middle, middle}.widened(zebra_before_mouth));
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
        ring_roads.onward =
            add_arc("onward", joint(arm, in_, rank), builder_.gap(arm, in_) - joint(next(arm), out_, rank));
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
        ring_stages.reserve(count_);
        for (std::size_t arm = 0; arm < count_; ++arm)
            ring_stages.push_back(add_stage(arm, rank));
        for (std::size_t from = 0; from < count_; ++from) {
            // The second exit comes first, as a drive that starts here takes the first route.
            std::vector exits{next(next(from)), next(from)};
            for (std::size_t to = next(exits.front()); to != from; to = next(to))
                exits.push_back(to);
            for (const std::size_t to : exits)
                if (has_join(from, in_, rank) && has_join(to, out_, rank))
                    add_routes(from, to, rank, ring_stages);
        }
    }

    /// One for each of the port's lanes that leads to this lane of the ring.
    void add_routes(std::size_t from, std::size_t to, std::size_t rank, std::span<const RingRoads> stages) {
        const std::size_t first = lane_index(from, in_, rank);
        const std::size_t last = lane_index(to, out_, rank);
        std::vector roads{arms_[from].roads[in_][first], stages[from].entry, stages[from].onward};
        for (std::size_t arm = next(from); arm != to; arm = next(arm))
            roads.insert(roads.end(), {stages[arm].past, stages[arm].onward});
        roads.insert(roads.end(), {stages[to].exit, arms_[to].roads[out_][last]});

        const FlareLane leaving = flares_[to].lanes(out_, last).front();
        roads.insert(roads.end(), leaving.roads.begin(), leaving.roads.end());
        for (const FlareLane& coming : flares_[from].lanes(in_, first)) {
            AreaRoute route{from, coming.port_lane, to, leaving.port_lane, coming.roads, true};
            route.roads.insert(route.roads.end(), roads.begin(), roads.end());
            route.roads_before = coming.roads.size() + 1;
            route.roads_after = leaving.roads.size() + 1;
            route.entry_lane = static_cast<int>(first) + 1;
            builder_.add_route(std::move(route));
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
        add_around(line, builder_.gap(arm, in_) - first.angle() - last.angle(), outer_radius_);
        add_exit(line, last);
        CrossSection from = arms_[arm].mouth.flank(in_).towards(in_);
        CrossSection to = arms_[next(arm)].mouth.flank(out_).towards(in_);
        if (builder_.seam() > 0)
            from.strips[out_] = to.strips[out_] = {{LaneType::shoulder, builder_.seam()}};
        builder_.add_strips(std::move(line), from, to);
    }

    /// rad from an arm's axis to where the inner edge of the asphalt along one of its kerbs cuts the ring.
    double island_corner(std::size_t arm, Side side) const {
        return kerb_join(arm, side).angle() -
               angle_opposite(kerb_radius_ + paved_width(arm, side), outer_radius_, outer_radius_ + kerb_radius_);
    }

    /// Half of an arm between its mouth and the ring: the asphalt along the kerb, and the splitter island.
    void add_throat(std::size_t arm, Side side) {
        const Join kerb = kerb_join(arm, side);
        const CrossSection& mouth = mouths_[arm];
        const double paved = paved_width(arm, side);

        const double apart = outer_radius_ + kerb_radius_;
        const double inner = kerb_radius_ + paved;
        const double corner = island_corner(arm, side);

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

    /// Whether an arm gets an island where it has no median that could widen into one.
    bool has_splitter(std::size_t arm) const {
        return std::ranges::all_of(std::array{in_, out_}, [&](Side side) {
            return island_width(flares_[arm].section(), side) == 0 && island_width(mouths_[arm], side) > 0;
        });
    }

    /// m from an arm's axis to the line beside its splitter island, `ahead` m beyond the mouth.
    double splitter_edge(std::size_t arm, Side side, double ahead) const {
        if (ahead < 0)
            return splitter_half_width * smoothstep(1 + ahead / arm_length(arm));
        const double radius = kerb_radius_ + paved_width(arm, side);
        const double along = std::clamp(ahead - (setback_ - kerb_join(arm, side).setback()), 0.0, radius);
        return splitter_half_width + radius - std::sqrt(radius * radius - along * along);
    }

    /// Its tip is paint, and it is raised from where it is wide enough for a nose.
    void add_splitter(std::size_t arm) {
        const double length = arm_length(arm);
        const double share = 0.5 - std::sin(std::asin(1 - 2 * nose_half_width / splitter_half_width) / 3);
        const double nose = std::max(share * length, nose_from_port);
        Road& strips = builder_.road(arms_[arm].strips);
        for (LaneSection& section : sections_over(strips, {0, nose}))
            section.lanes.left.front().type = section.lanes.right.front().type = LaneType::shoulder;
        if (!has_zebra(arm) && flares_[arm].length() == 0 && has_pavements(mouths_[arm]))
            clear_lines(strips, Range{beyond_stop_line, beyond_stop_line + crosswalk_width}.widened(0.4));

        const double corner = std::max({0.0, island_corner(arm, in_), island_corner(arm, out_)});
        add_island(builder_, arm,
                   {arms_[arm].mouth.pose,
                    {nose - length, setback_ - outer_radius_ * std::cos(corner)},
                    {nose - length + 0.1, setback_ - outer_radius_ - ring_clearance},
                    [&](Side side, double ahead) { return splitter_edge(arm, side, ahead); },
                    has_zebra(arm) ? std::optional(-zebra_before_mouth) : std::nullopt});
    }

    AreaBuilder& builder_;
    Side in_;
    Side out_;
    std::size_t count_;
    std::vector<Flare> flares_;
    std::vector<CrossSection> mouths_;
    std::vector<Arm> arms_;
    std::size_t rings_ = 1; ///< lanes on the ring

    // All in m.
    double lane_width_ = 0;
    double ring_width_ = 0;
    double widest_flank_ = 0;
    double longest_flare_ = 0;
    double outer_radius_ = 0;
    double kerb_radius_ = 0;
    double setback_ = 0; ///< from the middle to every mouth
};

} // namespace

void lay_out_roundabout(AreaBuilder& builder) {
    Roundabout(builder).lay_out();
}

} // namespace roadloom
