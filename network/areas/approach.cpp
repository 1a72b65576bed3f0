#include "network/areas/approach.hpp"

#include "network/areas/island.hpp"
#include "network/areas/taper.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

// All in m.
constexpr double refuge_width = 2.5; ///< between the lines beside it
constexpr double refuge_before_mouth = 10;
constexpr double refuge_head = 2.3; ///< beyond the crosswalk
constexpr double beyond_zebra = 0.4;
constexpr double solid_before_mouth = 15; ///< of the line beside a turn lane
constexpr Range widening_radii{30, 390};  ///< at the speed limit, within these
constexpr Range taper_radii{30, 100};

// m/s^2 at the speed limit. Those who take a turn lane are slowing down already.
constexpr double widening_lateral = 2;
constexpr double taper_lateral = 4;

bool is_driving(const Strip& strip) {
    return strip.type == LaneType::driving;
}

} // namespace

Approach::Approach(AreaBuilder& builder, std::size_t port, Sides<double> turn_lanes, bool has_island)
    : builder_(builder), port_(port), in_(builder.in()), out_(builder.out()), outer_(builder.gate(port).section),
      turn_lanes_(turn_lanes), has_island_(has_island) {
    if (is_two_way(outer_))
        widening_ = (has_island ? refuge_width : 0) + turn_lane_width(out_);
    shape_section();
}

void Approach::widen_to(double width) {
    if (is_two_way(outer_))
        widening_ = std::max(widening_, width);
    shape_section();
}

double Approach::turn_lane_width(Side side) const {
    if (!has_turn_lane(side))
        return 0;
    const std::vector<LaneSpan> lanes = lane_spans(outer_, in_);
    return (side == in_ ? lanes.back() : lanes.front()).width;
}

double Approach::taper_length(Side side) const {
    return shift_length(turn_lane_width(side),
                        taper_radii.clamp(std::pow(builder_.spec().speed_limit, 2) / taper_lateral));
}

double Approach::widening_length() const {
    return shift_length(widening_ / 2,
                        widening_radii.clamp(std::pow(builder_.spec().speed_limit, 2) / widening_lateral));
}

double Approach::length_after_widening() const {
    return std::max({turn_lanes_.left + taper_length(Side::left), turn_lanes_.right + taper_length(Side::right),
                     has_island_ ? refuge_before_mouth : 0});
}

double Approach::apron() const {
    if (has_island_)
        return beyond_stop_line + crosswalk_width + refuge_head;
    return builder_.arm_spec(port_).zebra.value_or(false) ? beyond_stop_line + crosswalk_width + beyond_zebra : 0;
}

double Approach::least_length() const {
    return widening_length() + length_after_widening() + apron();
}

/// A one-way arm has no band, so its turn lane pushes the far kerb outward.
double Approach::offset() const {
    return sign_of(out_) * (is_two_way(outer_) ? widening_ / 2 : turn_lane_width(out_)) + 0.0;
}

std::vector<LaneSpan> Approach::through_lanes(Side side) const {
    std::vector<LaneSpan> lanes = lane_spans(section_, side);
    if (side == in_ && has_turn_lane(in_))
        lanes.pop_back();
    if (side == in_ && has_turn_lane(out_))
        lanes.erase(lanes.begin());
    return lanes;
}

/// Among the strips that lead in, as the next.
std::size_t Approach::band_index() const {
    return static_cast<std::size_t>(std::ranges::find_if(outer_.strips[in_], is_driving) - outer_.strips[in_].begin());
}

std::size_t Approach::turn_lane_index(Side side) const {
    const std::vector<Strip>& strips = section_.strips[in_];
    return static_cast<std::size_t>(side == in_
                                        ? strips.rend() - std::find_if(strips.rbegin(), strips.rend(), is_driving) - 1
                                        : std::ranges::find_if(strips, is_driving) - strips.begin());
}

void Approach::shape_section() {
    section_ = outer_;
    std::vector<Strip>& strips = section_.strips[in_];
    const auto insert = [&](std::size_t index, const Strip& strip) {
        strips.insert(strips.begin() + static_cast<std::ptrdiff_t>(index), strip);
    };
    if (has_turn_lane(in_)) {
        const std::size_t last = turn_lane_index(in_);
        insert(last, {LaneType::driving, turn_lane_width(in_)});
    }
    if (has_turn_lane(out_))
        insert(band_index(), {LaneType::driving, turn_lane_width(out_)});
    if (widening_ > 0)
        insert(band_index(), {LaneType::hatched, widening_ - turn_lane_width(out_)});
}

Range Approach::taper(Side side) const {
    return {length_ - turn_lanes_[side] - taper_length(side), length_ - turn_lanes_[side]};
}

Range Approach::widening_range() const {
    const double end = length_ - length_after_widening();
    return {end - widening_length(), end};
}

Range Approach::island_bed() const {
    return {length_ - refuge_before_mouth, length_ + apron()};
}

void Approach::lay_out(double length) {
    const Gate outer = builder_.gate(port_);
    length_ = length - apron();
    mouth_ = {outer.entering(offset(), length_), section_};
    throat_ = {outer.entering(offset(), length), section_};
    axis_ = outer.entering(0, length);
    if (is_plain()) {
        const Arm arm = builder_.add_arm(port_, outer, length_, section_);
        for (const std::size_t road : arm.roads[in_])
            lanes_in_.push_back({static_cast<int>(lanes_in_.size()) + 1, {road}});
        roads_out_ = arm.roads[out_];
    } else {
        add_strips();
        const int count = outer_.driving_lanes(in_);
        for (int number = 1; number <= count; ++number) {
            std::vector<Side> turns;
            for (const Side side : {out_, in_})
                if (has_turn_lane(side) && number == (side == in_ ? count : 1))
                    turns.push_back(side);
            add_lane_in(number, turns);
        }
        for (const LaneSpan& lane : outer.lanes(out_))
            roads_out_.push_back(
                builder_.add_lane(fmt::format("{}_out_{}", builder_.area().ports[port_].name, roads_out_.size() + 1),
                                  outer, widening_knots(lane, out_, length_), out_));
    }
    add_apron();
}

void Approach::add_strips() {
    Road& road = builder_.add_strips(straight_line(builder_.gate(port_).pose, length_), section_);
    std::vector<Lane>& lanes = road.sections.front().lanes[in_];
    for (const Side side : {in_, out_})
        if (has_turn_lane(side))
            lanes[turn_lane_index(side)].width = rising(taper(side), turn_lane_width(side));
    if (widening_ > 0) {
        road.lane_offset = rising(widening_range(), offset());
        Profile& band = lanes[band_index()].width = rising(widening_range(), widening_);
        if (has_turn_lane(out_))
            band = weighted_sum(band, lanes[turn_lane_index(out_)].width, -1);
    } else if (has_turn_lane(out_)) {
        road.lane_offset = rising(taper(out_), offset());
    }
    add_lines(road);
    if (has_island_)
        for (LaneSection& section : sections_over(road, island_bed()))
            section.lanes[in_][band_index()].type = LaneType::median;
}

void Approach::add_lines(Road& strips) const {
    if (widening_ > 0)
        for (LaneSection& section : sections_over(strips, {widening_range().low, length_})) {
            section.lanes[in_][band_index()].marking = Marking::solid;
            if (band_index() == 0)
                section.centre_marking = Marking::solid;
        }
    for (const Side side : {in_, out_}) {
        if (!has_turn_lane(side))
            continue;
        const std::size_t line = turn_lane_index(side) - (side == in_ ? 1 : 0);
        for (LaneSection& section : sections_over(strips, {taper(side).middle(), length_}))
            section.lanes[in_][line].marking = Marking::dashed;
        for (LaneSection& section : sections_over(strips, {length_ - solid_before_mouth, length_}))
            section.lanes[in_][line].marking = Marking::solid;
    }
}

/// Of one of the port's lanes, from there to `until` m.
std::vector<LaneKnot> Approach::widening_knots(const LaneSpan& lane, Side side, double until) const {
    const LaneSpan moved{lane.t + sign_of(side) * widening_ / 2, lane.width};
    return {{0, lane}, {widening_range().low, lane}, {widening_range().high, moved}, {until, moved}};
}

/// One of the port's lanes, and the turn lanes that open from it. It is cut where they begin to open and where they
/// have done so. Tapers that lie abreast begin and end together, so that all their lanes part at one place.
void Approach::add_lane_in(int number, const std::vector<Side>& turns) {
    Sides<Range> forks{taper(Side::left), taper(Side::right)};
    if (turns.size() == 2 && forks.left.within(forks.right).size() > -1)
        forks.left = forks.right = forks.left.including(forks.right.low).including(forks.right.high);
    std::vector<double> cuts{length_};
    for (const Side side : turns)
        cuts.insert(cuts.end(), {forks[side].low, forks[side].high});
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

    const Gate outer = builder_.gate(port_);
    const std::string& port = builder_.area().ports[port_].name;
    const std::vector<LaneKnot> knots = widening_knots(outer.lanes(in_)[number - 1], in_, cuts.front());
    const LaneSpan lane = knots.back().span;
    ApproachLane through{number, {builder_.add_lane(fmt::format("{}_in_{}", port, number), outer, knots, in_)}};
    for (std::size_t cut = 1; cut < cuts.size(); ++cut)
        through.roads.push_back(builder_.add_lane(fmt::format("{}_in_{}_part_{}", port, number, cut + 1), outer,
                                                  {{cuts[cut - 1], lane}, {cuts[cut], lane}}, in_));

    std::vector<ApproachLane> lanes{through};
    for (const Side side : turns) {
        const LaneSpan own{lane.t + sign_of(side) * lane.width, lane.width};
        const std::string id = port + (side == Side::left ? "_left" : "_right");
        ApproachLane turning{number, through.roads, side};
        turning.roads.resize(static_cast<std::size_t>(std::ranges::find(cuts, forks[side].low) - cuts.begin()) + 1);
        turning.roads.push_back(builder_.add_lane(
            id + "_taper", outer,
            {{forks[side].low, lane}, {taper(side).low, lane}, {taper(side).high, own}, {forks[side].high, own}}, in_));
        turning.roads.push_back(builder_.add_lane(id, outer, {{forks[side].high, own}, {length_, own}}, in_));
        lanes.insert(side == in_ ? lanes.end() : lanes.begin(), std::move(turning));
    }
    lanes_in_.insert(lanes_in_.end(), lanes.begin(), lanes.end());
}

/// Between the kerbs it is bare asphalt, but for the island's bed.
void Approach::add_apron() {
    Gate paved{throat_.pose, without_dressing(section_)};
    for (const Side side : {in_, out_})
        for (Strip& strip :
             std::span(paved.section.strips[side].begin(),
                       is_two_way(section_) ? std::ranges::find_if(paved.section.strips[side], is_driving)
                                            : paved.section.strips[side].begin()))
            strip.type = LaneType::shoulder;
    builder_.add_seam(paved);
    if (apron() == 0)
        return;
    if (has_island_)
        paved.section.strips[in_][band_index()].type = LaneType::median;
    builder_.add_strips(straight_line(mouth_.pose, apron()), paved.section);
    if (!has_island_)
        return;
    const double half = section_.strips[in_][band_index()].width / 2;
    const double inner = lane_spans(section_, in_).front().edge(out_);
    constexpr double end_clearance = 0.4; // m, which keeps the island off the asphalt that meets its bed
    add_island(builder_, port_,
               {builder_.gate(port_).entering(offset() + inner + sign_of(out_) * half), island_bed(),
                island_bed().widened(-end_clearance), [half](Side, double) { return half; },
                length_ + beyond_stop_line + crosswalk_width / 2});
}

} // namespace roadloom
