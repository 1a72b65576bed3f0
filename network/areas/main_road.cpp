// Transitions and ramps: a straight main road, laid from its near port to its far one. An on-ramp is an off-ramp
// seen from the other end.
#include "network/areas/layouts.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

constexpr double least_shift_radius = 15; ///< m
constexpr double comfortable_lateral = 1; ///< m/s^2 at the speed limit, where the main road's lanes shift
constexpr double ramp_lateral = 2;        ///< m/s^2 at the ramp's speed
constexpr double ramp_speed_share = 0.6;  ///< of the main road's speed limit
constexpr double parallel_time = 3;       ///< s at the speed limit, beside the main road
constexpr Range design_speeds{8, 36.2};   ///< m/s; speed limits beyond these shape nothing further
constexpr Range ramp_gap{0.5, 6};         ///< m between the two roads at the ports: the least and the usual
constexpr double margin = 2;              ///< m beside the outermost strip

class MainRoad {
public:
    MainRoad(AreaBuilder& builder, std::size_t near, std::size_t far)
        : builder_(builder), near_(near), far_(far), first_(builder.gate(near).section),
          last_(builder.area().ports[far].cross_section) {}

    const CrossSection& far_section() const { return last_; }
    bool changes() const { return !same_strips(first_, last_); }
    double speed() const { return design_speeds.clamp(builder_.spec().speed_limit); }

    /// m from the axis to the furthest edge.
    double half_width() const {
        return std::max(
            {first_.width(Side::left), first_.width(Side::right), last_.width(Side::left), last_.width(Side::right)});
    }

    /// m that the change of cross section takes: the least and the usual.
    Range change_length() const {
        double shift = 0.5;
        for (const Side side : {Side::left, Side::right}) {
            shift = std::max(shift, std::abs(outer_flank(first_, side).t - outer_flank(last_, side).t));
            for (std::size_t lane = through_lanes(side); lane >= 1; --lane)
                shift = std::max(shift, std::abs(span(first_, side, lane).t - span(last_, side, lane).t));
        }
        return {shift_length(shift, least_shift_radius), shift_length(shift, speed() * speed() / comfortable_lateral)};
    }

    /// The knots of a lane up to the end of the change, `change` m from the near port.
    std::vector<LaneKnot> knots(Side side, std::size_t lane, double change) const {
        return {{0, span(first_, side, lane)}, {change, span(last_, side, lane)}};
    }

    /// The most lanes at either port. None where they lead nowhere.
    std::size_t through_lanes(Side side) const {
        const auto [fewer, more] = std::minmax({first_.driving_lanes(side), last_.driving_lanes(side)});
        return fewer == 0 ? 0 : more;
    }

    /// A route between the near port and another, in the direction of the traffic on that side.
    void add_route(Side side, int near_lane, std::size_t port, int lane, std::vector<LaneKnot> knots, bool yields) {
        AreaRoute route =
            side == builder_.in() ? AreaRoute{near_, near_lane, port, lane} : AreaRoute{port, lane, near_, near_lane};
        route.roads = {builder_.add_lane(builder_.lane_id(route), builder_.gate(near_), std::move(knots), side)};
        route.yields = yields || builder_.is_minor(route.from_port);
        builder_.add_route(std::move(route));
    }

    /// Lanes keep their number. Those that one port lacks merge into its outermost lane, or branch from it.
    void lay_out(double change) {
        const double length = builder_.area().length;
        if (change > 0)
            builder_.add_strips(axis({0, change}), first_, last_);
        const Side upward = near_ == 0 ? builder_.in() : builder_.out();
        for (const Side side : {upward, opposite(upward)}) {
            const int near = first_.driving_lanes(side);
            const int far = last_.driving_lanes(side);
            const auto add = [&](int lane) {
                std::vector<LaneKnot> way = knots(side, lane, change);
                way.push_back({length, way.back().span});
                add_route(side, std::min(lane, near), far_, std::min(lane, far), std::move(way),
                          lane > (side == builder_.in() ? far : near));
            };
            for (int lane = std::min(near, far); lane >= 1; --lane)
                add(lane);
            for (int lane = std::min(near, far) + 1; lane <= static_cast<int>(through_lanes(side)); ++lane)
                add(lane);
        }
    }

    /// Between two distances from the near port.
    LineBuilder axis(Range ahead) const {
        return straight_line(builder_.gate(near_).entering(0, ahead.low), ahead.size());
    }

private:
    static LaneSpan span(const CrossSection& section, Side side, std::size_t lane) {
        const std::vector<LaneSpan> lanes = lane_spans(section, side);
        return lanes[std::min(lane, lanes.size()) - 1];
    }

    AreaBuilder& builder_;
    std::size_t near_;
    std::size_t far_;
    CrossSection first_; ///< both as seen from the near port
    CrossSection last_;
};

/// Replaces the outermost strips of one side.
CrossSection with_flank(CrossSection section, Side side, const std::vector<Strip>& flank) {
    std::vector<Strip>& strips = section.strips[side];
    strips.resize(strips.size() - outer_flank(section, side).strips.size());
    strips.insert(strips.end(), flank.begin(), flank.end());
    return section;
}

/// Takes the barriers and markings off the outermost strips of one side, up to `until` m of s.
void open_up(Road& road, Side side, std::size_t strips, double until) {
    if (const std::size_t index = road.section_index(until); road.sections[index].start != until)
        road.sections
            .insert(road.sections.begin() + static_cast<std::ptrdiff_t>(index) + 1, LaneSection(road.sections[index]))
            ->start = until;
    for (LaneSection& section : std::span(road.sections).first(road.section_index(until)))
        for (Lane& lane : std::span(section.lanes[side]).last(std::min(strips, section.lanes[side].size()))) {
            lane.barrier = Barrier::none;
            lane.marking = Marking::none;
        }
}

/// From the near port: the main road's change, if any; a taper that opens the ramp's lanes; a stretch where they run
/// beside the main road; and the swing out to the ramp's port.
class Ramp {
public:
    /// `side` is that of the main road, as seen from the near port.
    Ramp(AreaBuilder& builder, std::size_t near, std::size_t far, std::size_t port, Side side)
        : builder_(builder), main_(builder, near, far), near_(near), port_(port), side_(side),
          section_(builder.area().ports[port].cross_section), inner_(outer_flank(section_, opposite(side_))),
          kerb_(outer_flank(main_.far_section(), side_)) {}

    /// The ramps of one main road, each on a side of its own. Their tapers lie abreast.
    static void lay_out(std::span<Ramp> ramps) {
        Ramp& first = ramps.front();
        std::array<Vec2, 2> sizes{};
        for (const Ramp& ramp : ramps) {
            ramp.check();
            for (std::size_t each = 0; each < sizes.size(); ++each)
                sizes.at(each) = {std::max(sizes.at(each).x, ramp.sizes().at(each).x),
                                  std::max(sizes.at(each).y, ramp.sizes().at(each).y)};
        }
        const Vec2 size = first.builder_.settle_size(sizes[0], sizes[1]);
        for (Ramp& ramp : ramps)
            ramp.fit_into(size);
        const Ramp& longest = *std::ranges::min_element(ramps, {}, [](const Ramp& ramp) { return ramp.swing_.low; });
        for (Ramp& ramp : ramps)
            std::tie(ramp.taper_, ramp.swing_) = std::pair(longest.taper_, longest.swing_);

        first.main_.lay_out(first.taper_.low);
        const CrossSection& plain = first.main_.far_section();
        CrossSection widened = plain;
        for (Ramp& ramp : ramps) {
            ramp.add_lanes();
            ramp.widen(widened);
        }
        first.builder_.add_strips(first.main_.axis(first.taper_), plain, widened);
        first.builder_.add_strips(first.main_.axis({first.taper_.high, first.swing_.low}), widened);
        Road& main = first.builder_.add_strips(first.main_.axis(first.swing_), plain);
        for (const Ramp& ramp : ramps)
            open_up(main, ramp.side_, ramp.kerb_.strips.size(), ramp.parting());
        for (Ramp& ramp : ramps)
            ramp.add_swing();
    }

private:
    void check() const {
        if (section_.driving_lanes(opposite(side_)) > 0)
            throw InputError(fmt::format("the ramp {} needs a one-way cross section, and '{}' has lanes both ways",
                                         builder_.area().ports[port_].name, section_.name),
                             builder_.source_of(port_));
        if (main_.through_lanes(side_) == 0)
            throw InputError(is_upward() ? "the main road needs a lane that leads from BOTTOM_1 to TOP_1"
                                         : "the main road needs a lane that leads from TOP_1 to BOTTOM_1",
                             builder_.spec().source);
    }

    /// Whether the traffic on its side goes from the bottom to the top.
    bool is_upward() const { return (near_ == 0) == (side_ == builder_.in()); }

    /// The ramp's offset at which it touches the main road's outermost strip.
    double touching() const { return main_.far_section().width(side_) + section_.width(opposite(side_)); }
    /// The ramp's offset while it runs beside the main road's lanes.
    double alongside() const { return sign_of(side_) * (kerb_.t - inner_.t); }

    /// The offsets that the ramp's port may have.
    Range allowed_offsets() const {
        const Range usual{touching() + ramp_gap.low, touching() + ramp_gap.high};
        const AreaPortSpec* port = builder_.described(port_);
        if (port == nullptr || !port->at)
            return usual;
        const double outward = sign_of(is_upward() ? builder_.out() : builder_.in());
        if (outward * *port->at < usual.low - 1e-9)
            throw InputError(fmt::format("'at' of {} must be {:g} or {}, so that the ramp clears the main road",
                                         port->name, outward * usual.low, outward > 0 ? "more" : "less"),
                             port->source);
        return {outward * *port->at, outward * *port->at};
    }

    /// The least and the usual length of the change, the taper, the parallel stretch and the swing, and of them all.
    std::array<Range, 5> lengths(double offset) const {
        const double speed = main_.speed();
        const double radius = std::max(2 * least_shift_radius, std::pow(ramp_speed_share * speed, 2) / ramp_lateral);
        const auto shift = [&](double sideways) {
            return Range{shift_length(sideways, least_shift_radius), shift_length(sideways, radius)};
        };
        const double outermost_lane = std::abs(lane_spans(section_, side_).back().t - inner_.t);
        const double main_lane = lane_spans(main_.far_section(), side_).back().width;
        std::array<Range, 5> parts{main_.changes() ? main_.change_length() : Range{},
                                   shift(outermost_lane + main_lane / 2), Range{1, parallel_time * speed},
                                   shift(offset - alongside())};
        for (const Range part : std::span(parts).first(4))
            parts[4] = {parts[4].low + part.low, parts[4].high + part.high};
        return parts;
    }

    double width(double offset) const { return 2 * std::max(main_.half_width(), offset + section_.width(side_)); }

    /// The least and the usual one.
    std::array<Vec2, 2> sizes() const {
        const Range offsets = allowed_offsets();
        return {Vec2{width(offsets.low), lengths(offsets.low)[4].low},
                Vec2{width(offsets.high) + 2 * margin, lengths(offsets.high)[4].high}};
    }

    /// Where the size is tight, the ramp's port moves closer to the main road.
    void fit_into(Vec2 size) {
        const Range offsets = allowed_offsets();
        offset_ = offsets.high;
        while (offset_ > offsets.low && (width(offset_) > size.x || lengths(offset_)[4].low > size.y))
            offset_ = offsets.clamp(offset_ - 0.25);

        const auto [change, taper, parallel, swing, total] = lengths(offset_);
        const double ease = (size.y - total.low) / total.size();
        const auto length = [&](Range part) { return std::lerp(part.low, part.high, ease); };
        taper_ = {length(change), length(change) + length(taper)};
        swing_ = {taper_.high + length(parallel), size.y};
        builder_.place_port(port_, builder_.gate(near_).entering(sign_of(side_) * offset_).position.x);
    }

    void add_lanes() {
        const int main_lane = builder_.gate(near_).section.driving_lanes(side_);
        int number = 0;
        for (const LaneSpan& lane : lane_spans(section_, side_)) {
            const auto at = [&](double offset) { return LaneSpan{lane.t + sign_of(side_) * offset, lane.width}; };
            std::vector<LaneKnot> knots = main_.knots(side_, main_.through_lanes(side_), taper_.low);
            knots.insert(knots.end(),
                         {{taper_.high, at(alongside())}, {swing_.low, at(alongside())}, {swing_.high, at(offset_)}});
            main_.add_route(side_, main_lane, port_, ++number, std::move(knots), side_ == builder_.out());
        }
    }

    /// Adds its lanes to the main road's cross section.
    void widen(CrossSection& widened) const {
        const CrossSection& plain = main_.far_section();
        const double lanes_width = std::abs(outer_flank(section_, side_).t - inner_.t);
        std::vector<Strip> added = flank_from(section_, inner_.t, side_, lanes_width).strips;
        added.back().marking = kerb_.marking;
        added.insert(added.end(), kerb_.strips.begin(), kerb_.strips.end());
        widened = with_flank(widened, side_, added);
        widened.strips[side_][plain.strips[side_].size() - kerb_.strips.size() - 1].marking = Marking::dashed;
    }

    /// m into the swing at which the two roads have come apart, by the inverse of smoothstep.
    double parting() const {
        const double share = (touching() - alongside()) / (offset_ - alongside());
        return swing_.size() * (0.5 - std::sin(std::asin(1 - 2 * std::max(share, 1e-3)) / 3));
    }

    void add_swing() {
        open_up(builder_.add_strips(main_.axis(swing_), with_flank(section_, side_, kerb_.strips), section_,
                                    {sign_of(side_) * alongside(), sign_of(side_) * offset_}),
                opposite(side_), inner_.strips.size(), parting());
    }

    AreaBuilder& builder_;
    MainRoad main_;
    std::size_t near_;
    std::size_t port_;
    Side side_;            ///< of the main road, as seen from the near port
    CrossSection section_; ///< the ramp's, seen the same way
    Flank inner_;          ///< the ramp's, towards the main road
    Flank kerb_;           ///< the main road's, towards the ramp
    double offset_ = 0;    ///< m from the main road's axis to the ramp's port
    Range taper_;          ///< m from the near port
    Range swing_;
};

} // namespace

void lay_out_transition(AreaBuilder& builder) {
    MainRoad road(builder, 0, 1);
    const Range length = road.change_length();
    road.lay_out(builder.settle_size({0, length.low}, {2 * (road.half_width() + margin), length.high}).y);
}

void lay_out_ramp(AreaBuilder& builder, std::size_t near, std::size_t far, std::size_t ramp) {
    std::array ramps{Ramp(builder, near, far, ramp, near == 0 ? builder.in() : builder.out())};
    Ramp::lay_out(ramps);
}

void lay_out_ramps(AreaBuilder& builder) {
    std::array ramps{Ramp(builder, 0, 1, 2, builder.in()), Ramp(builder, 0, 1, 3, builder.out())};
    Ramp::lay_out(ramps);
}

} // namespace roadloom
