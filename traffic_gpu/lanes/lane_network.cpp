#include "traffic_gpu/lanes/lane_network.hpp"

#include "instantiation/roadside/signals.hpp"
#include "traffic_gpu/kernels/others.hpp"
#include "traffic_gpu/lanes/overlaps.hpp"
#include "traffic_gpu/lanes/prospects.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double keeping_margin = 30; // m more, for lanes that are there already
constexpr double seam_gap = 1.2;      // m between lanes that are sewn together

// m beyond the view from which on vehicles drive off the end of a road. A port whose next piece is missing may only be
// waiting for it, as roads behind the driver are laid late.
constexpr double dead_end_margin = 400;
constexpr double unlaid_margin = 180;

/// A piece, and a port or else an s with the side of it.
using SeamKey = std::tuple<PieceId, int, double>;

SeamKey port_key(PiecePort port) {
    return {port.piece, 0, static_cast<double>(port.port)};
}

SeamKey cut_key(PieceId piece, double s, bool is_high) {
    return {piece, is_high ? 2 : 1, s};
}

/// m beyond the view within which nobody drives off the lanes that end at a seam.
double closing_margin(const LaidPiece& laid, const Seam& seam) {
    if (!seam.port) {
        const auto ends_here = [&](Range part) { return part.low == seam.s || part.high == seam.s; };
        return std::ranges::any_of(laid.standing, ends_here) ? dead_end_margin : 0;
    }
    if (laid.joins[*seam.port])
        return 0;
    return laid.piece->node().ports[*seam.port].alternatives.empty() ? dead_end_margin : unlaid_margin;
}

std::array<float, 3> turned(const Placement& placement, const std::array<float, 3>& local) {
    const Vec2 plan = placement.turn({local[0], local[1]});
    return {static_cast<float>(plan.x), static_cast<float>(plan.y), local[2]};
}

void renumber(Links& links, Index first) {
    for (Index& lane : std::span(links.items).first(links.count))
        lane += first;
}

} // namespace

bool LaneNetwork::update(const World& world, Vec2 eye, double visibility) {
    eye_ = eye;
    visibility_ = visibility;
    forget_edits();
    fresh_.clear();

    for (auto& [key, block] : blocks_)
        block.is_kept = false;
    std::vector<std::pair<BlockKey, const Piece*>> missing;
    for (const LaidPiece& laid : *world.pieces)
        keep_blocks(laid, missing);
    bool has_changed = !missing.empty();
    for (auto each = blocks_.begin(); each != blocks_.end();) {
        if (!each->second.is_kept)
            remove_block(each->second);
        has_changed = has_changed || !each->second.is_kept;
        each = each->second.is_kept ? std::next(each) : blocks_.erase(each);
    }
    std::erase_if(rigid_sets_, [](const auto& each) { return each.second.first.expired(); });
    for (const auto& [key, piece] : missing)
        add_block(key, *piece);
    if (!sew_seams(world) && !has_changed)
        return false;
    renew_prospects();
    std::ranges::sort(emptied_);
    emptied_.erase(std::unique(emptied_.begin(), emptied_.end()), emptied_.end());
    return true;
}

void LaneNetwork::forget_edits() {
    lanes_.forget_edits();
    knots_.forget_edits();
    zones_.forget_edits();
    emptied_.clear();
}

bool LaneNetwork::guide(const LaneGuidance& guidance) {
    forget_edits();
    const auto set = [&](Index lane, const Guidance& its) {
        if (lanes_[lane].guidance != its)
            lanes_.edit(lane).guidance = its;
    };
    for (const Index lane : std::exchange(guided_, {}))
        if (!guidance.contains(lane))
            set(lane, {});
    for (const auto& [lane, its] : guidance) {
        set(lane, its);
        guided_.push_back(lane);
    }
    return !lanes_.edits().parts.empty();
}

double LaneNetwork::beyond_view(Index lane) const {
    const FlatLane& its = lanes_[lane];
    return distance(plan_point(its, knots_.all().data(), its.length / 2).place.plan(), eye_) - its.length / 2 -
           longest_vehicle - visibility_;
}

void LaneNetwork::keep_blocks(const LaidPiece& laid, std::vector<std::pair<BlockKey, const Piece*>>& missing) {
    const Piece& piece = *laid.piece;
    const double reach = visibility_ + margin;
    const auto want = [&](const BlockKey& key, const auto& is_within) {
        if (const auto found = blocks_.find(key); found != blocks_.end())
            found->second.is_kept = is_within(reach + keeping_margin);
        else if (is_within(reach) && (missing.empty() || missing.back().first < key))
            missing.emplace_back(key, &piece);
    };
    if (!piece.course())
        return want({piece.id, 0, 0, {}},
                    [&](double range) { return distance(piece.centre, eye_) < range + piece.radius; });
    for (const Range standing : laid.standing)
        for (const std::size_t stretch : stretches_near(piece, eye_, reach + keeping_margin))
            if (const Range near = piece.stretch(stretch).s.within(standing); near.size() > 0)
                for (const CoursePart& part : course_parts(standing, near))
                    want({piece.id, part.s.low, part.s.high, part.is_end}, [&](double range) {
                        const Vec2 middle = piece.placement.to_world(piece.road.line->at(part.s.middle()).position);
                        return distance(middle, eye_) < range + part.s.size() / 2;
                    });
}

void LaneNetwork::add_block(const BlockKey& key, const Piece& piece) {
    const auto& [id, low, high, is_end] = key;
    LaneSet own;
    if (piece.course())
        own = course_lanes(piece.road, {{low, high}, is_end});
    else if (!rigid_sets_.contains(&piece.node()))
        rigid_sets_[&piece.node()] = {piece.network, piece.map() ? map_lanes(*piece.map())
                                                                 : area_lanes(*piece.area(), piece.network->drive_on)};
    const LaneSet& set = piece.course() ? own : rigid_sets_[&piece.node()].second;

    Block& block = blocks_[key] = {set.seams, lanes_.take(set.lanes.size()), knots_.take(set.knots.size()),
                                   zones_.take(set.zones.size())};
    const Index first = block.lanes.first;
    const TrafficMix mix{piece.reading(NodeParameter::Target::density).value_or(piece.node().traffic.density),
                         piece.reading(NodeParameter::Target::trucks).value_or(piece.node().traffic.trucks)};
    notes_.resize(lanes_.all().size());
    fits_trucks_.resize(notes_.size());
    for (Index i = 0; i < set.lanes.size(); ++i) {
        FlatLane& lane = lanes_.edit(first + i) = set.lanes[i];
        const Vec3 origin = piece.placement.to_world(Vec3{lane.origin[0], lane.origin[1], lane.origin[2]});
        lane.origin = {origin.x, origin.y, origin.z};
        lane.first_knot += block.knots.first;
        lane.first_zone += block.zones.first;
        renumber(lane.next, first);
        renumber(lane.previous, first);
        for (Index& other : lane.beside)
            other += other == none ? 0 : first;
        lane.crossed_by += lane.crossed_by == none ? 0 : first;
        notes_[first + i] = {.mix = mix, .piece = id};
        fresh_.push_back(first + i);
        fits_trucks_[first + i] = lane.takes_trucks;
    }
    for (const LightSource& light : set.lights)
        lanes_.edit(first + light.lane).signal =
            timing_of(light.signal != nullptr ? roadloom::turn_of(piece, light.port_or_road, *light.signal)
                                              : turn_at(piece, light.port_or_road));
    for (Index i = 0; i < set.knots.size(); ++i) {
        const Knot& knot = set.knots[i];
        knots_.edit(block.knots.first + i) = {turned(piece.placement, knot.place),
                                              turned(piece.placement, knot.tangent), knot.bank, knot.speed, knot.swing};
    }
    for (Index i = 0; i < set.zones.size(); ++i)
        (zones_.edit(block.zones.first + i) = set.zones[i]).foe += first;
    for (Seam& seam : block.seams)
        for (std::vector<Index>* list : {&seam.ends, &seam.starts})
            for (Index& lane : *list)
                lane += first;
    note_seams(block, {low, high});
}

/// `s` is that of a course's part.
void LaneNetwork::note_seams(const Block& block, Range s) {
    for (const Seam& seam : block.seams) {
        for (const Index lane : seam.starts) {
            notes_[lane].entry_port = seam.port;
            notes_[lane].course_s = seam.is_high ? std::array{s.high, s.low} : std::array{s.low, s.high};
        }
        for (const Index lane : seam.ends)
            notes_[lane].exit_port = seam.port;
    }
}

void LaneNetwork::remove_block(const Block& block) {
    for (Index lane = block.lanes.first; lane < block.lanes.first + block.lanes.count; ++lane) {
        lanes_.edit(lane) = {};
        notes_[lane] = {};
        emptied_.push_back(lane);
    }
    lanes_.give_back(block.lanes);
    knots_.give_back(block.knots);
    zones_.give_back(block.zones);
}

/// Returns whether any link has changed.
bool LaneNetwork::sew_seams(const World& world) {
    std::vector<std::pair<SeamKey, const Seam*>> seams;
    for (const auto& [key, block] : blocks_)
        for (const Seam& seam : block.seams)
            seams.emplace_back(seam.port ? port_key({std::get<0>(key), *seam.port})
                                         : cut_key(std::get<0>(key), seam.s, seam.is_high),
                               &seam);
    std::ranges::sort(seams);

    bool has_changed = false;
    for (const auto& [key, seam] : seams) {
        const LaidPiece& laid = *world.find(std::get<0>(key));
        const SeamKey partner = seam->port ? port_key(laid.joins[*seam->port].value_or(PiecePort{}))
                                           : cut_key(laid.piece->id, seam->s, !seam->is_high);
        const auto found = std::ranges::lower_bound(seams, partner, {}, &std::pair<SeamKey, const Seam*>::first);
        has_changed |= sew(*seam, found != seams.end() && found->first == partner ? found->second : nullptr,
                           closing_margin(laid, *seam));
    }
    return has_changed;
}

/// Links this seam's lanes to the other's. Without another, they lead out of the network if they are far enough off.
bool LaneNetwork::sew(const Seam& seam, const Seam* other, double closes_within) {
    const auto place = [&](Index lane, bool at_end) {
        return plan_point(lanes_[lane], knots_.all().data(), at_end ? lanes_[lane].length : 0).place;
    };
    bool has_changed = false;
    for (const bool at_end : {true, false})
        for (const Index lane : at_end ? seam.ends : seam.starts) {
            const Vec3 own = place(lane, at_end);
            Links links;
            if (other != nullptr)
                for (const Index candidate : at_end ? other->starts : other->ends)
                    if (norm(place(candidate, !at_end) - own) < seam_gap)
                        links.add(candidate);
            const FlatLane& its = lanes_[lane];
            const bool is_open =
                other == nullptr && !its.is_turning_place && distance(own.plan(), eye_) > visibility_ + closes_within;
            if (at_end ? links == its.next && is_open == its.is_sink
                       : links == its.previous && is_open == notes_[lane].is_source)
                continue;
            has_changed = true;
            FlatLane& edited = lanes_.edit(lane);
            (at_end ? edited.next : edited.previous) = links;
            (at_end ? edited.is_sink : notes_[lane].is_source) = is_open;
        }
    return has_changed;
}

void LaneNetwork::renew_prospects() {
    const std::vector<LaneFuture> futures = find_prospects(lanes_.all(), fits_trucks_);
    for (Index index = 0; index < futures.size(); ++index) {
        const LaneFuture& future = futures[index];
        const FlatLane& lane = lanes_[index];
        notes_[index].to_dead_end = future.to_dead_end;
        if (std::tuple(lane.prospect, lane.takes_trucks, lane.changes_needed, lane.ending_beside) ==
            std::tuple(future.prospect, future.takes_trucks, future.changes_needed, future.ending_beside))
            continue;
        // Vehicles that were about to drive off a road's end do so now, as they could not stop.
        if (lane.prospect == Prospect::way_on && future.prospect != lane.prospect &&
            future.to_dead_end < dead_end_margin && beyond_view(index) > 0)
            emptied_.push_back(index);
        // Where a road that ended goes on now, those who were turning round would be in the way.
        if (lane.prospect == Prospect::stranded && future.prospect > Prospect::turning_place)
            for (const Index before : lane.previous)
                for (const Index loop : lanes_[before].next)
                    if (lanes_[loop].is_turning_place && lanes_[loop].prospect == Prospect::turning_place &&
                        beyond_view(loop) > 0 && beyond_view(before) > 0)
                        emptied_.insert(emptied_.end(), {before, loop});
        FlatLane& edited = lanes_.edit(index);
        edited.prospect = future.prospect;
        edited.takes_trucks = future.takes_trucks;
        edited.changes_needed = future.changes_needed;
        edited.ending_beside = future.ending_beside;
    }
}

} // namespace roadloom::traffic
