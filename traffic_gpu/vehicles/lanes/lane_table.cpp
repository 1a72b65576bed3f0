#include "traffic_gpu/vehicles/lanes/lane_table.hpp"

#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr std::size_t growth_bytes = 16384; // by which an array grows at a time
constexpr Effort new_byte_effort = 2;       // mostly page faults, here and on the device
constexpr Effort lane_writing_effort = 400;
constexpr Effort light_effort = 500;
constexpr Effort knot_writing_effort = 25;
constexpr Effort zone_writing_effort = 15;
constexpr Effort lane_erasing_effort = 250;

std::array<float, 3> turned(const Placement& placement, const std::array<float, 3>& local) {
    const Vec2 plan = placement.turn({local[0], local[1]});
    return {static_cast<float>(plan.x), static_cast<float>(plan.y), local[2]};
}

void renumber(Links& links, Index first) {
    for (Index& lane : std::span(links.items).first(links.count))
        lane += first;
}

} // namespace

std::vector<Index> LaneTable::lanes_near(Disc disc) const {
    std::vector<Index> near = grid_.touching(disc);
    std::erase_if(near, [&](Index lane) { return !in_service_[lane]; });
    return near;
}

void LaneTable::renew_guidance(Index lane) {
    const auto given = guidance_.find(lane);
    Guidance its = given != guidance_.end() ? given->second : Guidance{};
    for (auto [each, last] = holds_.equal_range(lane); each != last; ++each)
        its.holds.add(each->second.second);
    if (lanes_[lane].guidance != its)
        lanes_.edit(lane).guidance = its;
}

void LaneTable::guide(const LaneGuidance& guidance) {
    for (const auto& [lane, its] : std::exchange(guidance_, guidance))
        if (!guidance.contains(lane))
            renew_guidance(lane);
    for (const auto& [lane, its] : guidance)
        renew_guidance(lane);
}

void LaneTable::hold(Index crossing, const LaneGuidance& holds) {
    std::vector<Index> before;
    if (const auto known = held_lanes_.extract(crossing))
        before = std::move(known.mapped());
    for (const Index lane : before)
        for (auto [each, last] = holds_.equal_range(lane); each != last;)
            each = each->second.first == crossing ? holds_.erase(each) : std::next(each);
    for (const auto& [lane, its] : holds) {
        for (const Hold each : its.holds)
            holds_.insert({lane, {crossing, each}});
        held_lanes_[crossing].push_back(lane);
        renew_guidance(lane);
    }
    for (const Index lane : before)
        renew_guidance(lane);
}

void LaneTable::send_edits(Engine& engine) {
    if (emptied_.empty() && !lanes_.has_edits() && !knots_.has_edits() && !zones_.has_edits())
        return;
    if (!std::ranges::is_sorted(emptied_))
        std::ranges::sort(emptied_);
    emptied_.erase(std::unique(emptied_.begin(), emptied_.end()), emptied_.end());
    engine.edit_lanes(edits());
    forget_edits();
}

void LaneTable::send_aspects(const SignalAspects& shown, Engine& engine) {
    if (signals_.all().empty() || (shown.aspects == sent_.aspects && !signals_.has_edits()))
        return;
    sent_ = shown;
    signals_.forget_edits();
    aspects_.resize(signals_.all().size());
    for (Index index = 0; index < aspects_.size(); ++index)
        if (const SignalId id = signals_[index]; id.piece != 0 && id.group == 0)
            std::ranges::copy(shown.of(id.piece), aspects_.begin() + index);
    engine.set_aspects(aspects_);
}

void LaneTable::forget_edits() {
    lanes_.forget_edits();
    knots_.forget_edits();
    zones_.forget_edits();
    emptied_.clear();
}

void LaneTable::fit_to_lanes() {
    const std::size_t count = lanes_.all().size();
    notes_.resize(count);
    fits_trucks_.resize(count);
    in_service_.resize(count);
    grid_.grow(count);
}

template <typename T>
Job LaneTable::take(Pool<T>& pool, std::size_t count, Span& taken) {
    constexpr std::size_t slice = growth_bytes / sizeof(T);
    while (count > slice && !pool.has_room(count)) {
        pool.extend(slice);
        fit_to_lanes();
        co_yield effort_of(growth_bytes, new_byte_effort);
    }
    taken = pool.take(count);
    fit_to_lanes();
}

void LaneTable::write_lane(const FlatLane& own, Index index, const Piece& piece, const Spans& spans) {
    const Index first = spans.lanes.first;
    FlatLane& lane = lanes_.edit(index) = own;
    const Vec3 origin = piece.placement.to_world(Vec3{lane.origin[0], lane.origin[1], lane.origin[2]});
    lane.origin = {origin.x, origin.y, origin.z};
    lane.first_knot += spans.knots.first;
    lane.first_zone += spans.zones.first;
    renumber(lane.next, first);
    renumber(lane.previous, first);
    for (Index& other : lane.beside)
        other += other == none ? 0 : first;
    lane.crossed_by += lane.crossed_by == none ? 0 : first;
    lane.shared_with += lane.shared_with == none ? 0 : first;
    lane.signal += lane.signal == none ? 0 : spans.signals.first;
    // Right for most, so that few have to be sent again once their reachability are known.
    lane.reachability = lane.is_turning_place ? Reachability::turning_place : Reachability::way_on;
    fits_trucks_[index] = lane.takes_trucks;
    grid_.insert(index, {plan_point(lane, knots_.all().data(), lane.length / 2).place.plan(), lane.length / 2});
}

Job LaneTable::write(const LaneSet& set, const Piece& piece, Spans& spans) {
    co_yield take(knots_, set.knots.size(), spans.knots);
    co_yield take(zones_, set.zones.size(), spans.zones);
    co_yield take(lanes_, set.lanes.size(), spans.lanes);
    spans.signals = signals_.take(piece.model().signal_groups.size());
    timed_signals_.resize(signals_.all().size());
    for (Index group = 0; group < spans.signals.count; ++group) {
        signals_.edit(spans.signals.first + group) = {piece.id, group};
        timed_signals_[spans.signals.first + group] = {{piece.id, group}, timing_of(piece, group)};
    }
    const Index first = spans.lanes.first;
    for (Index i = 0; i < set.knots.size(); ++i) {
        Knot& knot = knots_.edit(spans.knots.first + i) = set.knots[i];
        knot.place = turned(piece.placement, knot.place);
        knot.tangent = turned(piece.placement, knot.tangent);
        co_yield knot_writing_effort;
    }
    for (Index i = 0; i < set.zones.size(); ++i) {
        (zones_.edit(spans.zones.first + i) = set.zones[i]).foe += first;
        co_yield zone_writing_effort;
    }
    const TrafficMix mix{piece.reading(NodeParameter::Target::density).value_or(piece.node().traffic.density),
                         piece.reading(NodeParameter::Target::trucks).value_or(piece.node().traffic.trucks)};
    for (Index i = 0; i < set.lanes.size(); ++i) {
        write_lane(set.lanes[i], first + i, piece, spans);
        notes_[first + i] = {
            .mix = mix, .element_number = piece.element_of(set.origins[i].road).number, .origin = set.origins[i]};
        co_yield lane_writing_effort;
    }
    co_yield effort_of(spans.signals.count, light_effort);
}

Job LaneTable::erase(const Spans& spans) {
    for (Index lane = spans.lanes.first; lane < spans.lanes.first + spans.lanes.count; ++lane) {
        grid_.erase(lane);
        holds_.erase(lane);
        guidance_.erase(lane);
        lanes_.edit(lane) = {};
        notes_[lane] = {};
        co_yield lane_erasing_effort;
    }
    for (Index group = 0; group < spans.signals.count; ++group)
        signals_.edit(spans.signals.first + group) = {};
    signals_.give_back(spans.signals);
    lanes_.give_back(spans.lanes);
    knots_.give_back(spans.knots);
    zones_.give_back(spans.zones);
}

void LaneTable::open(Span lanes, PieceId piece) {
    for (Index lane = lanes.first; lane < lanes.first + lanes.count; ++lane)
        notes_[lane].piece = piece;
    std::fill_n(in_service_.begin() + lanes.first, lanes.count, true);
}

void LaneTable::close(Span lanes) {
    for (Index lane = lanes.first; lane < lanes.first + lanes.count; ++lane) {
        notes_[lane].piece = 0;
        empty(lane);
    }
}

void LaneTable::drain(Index lane) {
    in_service_[lane] = false;
    empty(lane);
}

} // namespace roadloom::traffic
