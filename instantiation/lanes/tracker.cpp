#include "instantiation/lanes/tracker.hpp"

#include "base/ranges.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom {
namespace {

constexpr double seam = 0.002;           // m: more than a join may be open
constexpr double look_spacing = 0.5;     // m off the road between searches for another
constexpr std::size_t most_joins = 1000; // in one move

constexpr double other_level = 2; // m

RoadPosition position_at(const Piece& piece, std::size_t port) {
    if (piece.area())
        return {piece.id};
    const RoadTip tip = piece.tip_of(port);
    return {piece.id, tip.road, piece.roads()[tip.road].s_of(tip.end)};
}

/// The joined port that a point beside the road lies beyond.
std::optional<std::size_t> port_passed(const LaidPiece& laid, const RoadPosition& at, Vec2 point) {
    const Piece& piece = *laid.piece;
    std::optional<std::size_t> nearest;
    double least = Tracker::roadside;
    for (std::size_t port = 0; port < piece.ports.size(); ++port) {
        if (!laid.joins[port])
            continue;
        if (const RoadPosition end = position_at(piece, port);
            !piece.area() && (end.road != at.road || std::abs(at.s - end.s) > seam))
            continue;
        const Vec2 offset = point - piece.ports[port].position.plan();
        const Vec2 outward = direction(piece.ports[port].heading);
        const CrossSection& section = piece.node().ports[port].cross_section;
        const double t = cross(outward, offset);
        const double gap = std::max(t - section.width(Side::left), -t - section.width(Side::right));
        // Beside an area's port lie its other ports, and the grass of its corners.
        if (dot(outward, offset) > seam && gap <= least && (!piece.area() || gap <= 0)) {
            least = gap;
            nearest = port;
        }
    }
    return nearest;
}

std::optional<PiecePort> join_between(const LaidPiece& from, PieceId to) {
    for (std::size_t port = 0; port < from.joins.size(); ++port)
        if (from.joins[port] && from.joins[port]->piece == to && to != from.piece->id)
            return PiecePort{from.piece->id, port};
    return std::nullopt;
}

} // namespace

std::span<const Passage> Tracker::follow(Ground& ground, Vec3 place, double heading) {
    passages_.clear();
    cross_joins(ground.world(), {place.plan(), heading}, place.z);
    const Piece& piece = *passages_.back().piece;
    position_.h = place.z - piece.placement.origin().z;
    if (const Area* area = piece.area()) {
        position_.h -= area->point(piece.placement.to_local(place.plan())).z;
    } else {
        const Road& road = piece.roads()[position_.road];
        position_.h -= road.height(position_.s, road.edges(position_.s).clamp(position_.t));
    }

    if ((gap_ > 0 || std::abs(position_.h) > other_level) && distance(place.plan(), looked_from_) >= look_spacing)
        look_around(ground, place, heading);
    if (gap_ == 0 && entered_ != position_.piece) {
        passages_.back().entered = true;
        passages_.back().from_s = passages_.back().to_s;
        entered_ = position_.piece;
    }
    return passages_;
}

/// Of a map's lanes at the place, it takes one that runs the driver's way, and keeps to their road in a doubt.
bool Tracker::find_lane(const Piece& piece, Pose pose, double z) {
    const Map& map = *piece.map();
    map.locator.places_at(map.roads, piece.placement.to_local(pose.position), places_);
    std::erase_if(places_, [&](const LanePlace& place) {
        return std::abs(piece.placement.origin().z + place.z - z) > other_level;
    });
    if (places_.empty())
        return false;
    const auto misfit = [&](const LanePlace& place) {
        const Road& road = map.roads[place.road];
        const double way = road.line->at(place.s).heading + (road.runs_with_s(place.lane.lane->id) ? 0 : pi);
        const double metres_for_turn = 4 * std::abs(wrap_angle(way + piece.placement.heading() - pose.heading));
        return metres_for_turn + std::abs(place.t - place.lane.t.middle()) + (place.road == position_.road ? 0 : 0.5) +
               (place.lane.lane->type == LaneType::driving ? 0 : 20);
    };
    const LanePlace& best = *std::ranges::min_element(places_, {}, misfit);
    position_ = {piece.id, best.road, best.s, best.t};
    return true;
}

void Tracker::project(const LaidPiece& laid, Pose pose, double z) {
    const Piece& piece = *laid.piece;
    const Vec2 local = piece.placement.to_local(pose.position);
    if (piece.area()) {
        gap_ = distance_to_area(piece, pose.position);
        if (const auto lane = nearest_lane(piece, position_, pose)) {
            const LinePoint foot = piece.roads()[lane->road].line->at(lane->s);
            position_ = {piece.id, lane->road, lane->s, cross(foot.tangent, local - foot.position)};
        }
    } else if (piece.map() && find_lane(piece, pose, z)) {
        gap_ = 0;
    } else {
        const Road& road = piece.roads()[position_.road];
        const double free_s = road.line->follow(local, position_.s).s;
        const Range run = piece.course() ? nearest_range(laid.standing, position_.s) : Range{0, road.length()};
        const double s = run.clamp(free_s);
        const LinePoint foot = road.line->at(s);
        const Vec2 offset{dot(foot.tangent, local - foot.position), cross(foot.tangent, local - foot.position)};
        // Joins are crossed at the upright cut, also where a banked road's own cut leans.
        const RoadCoordinates at =
            road.coordinates(local, {s, offset.y, norm(offset)}, s == run.low || s == run.high ? Range{s, s} : run);
        position_ = {piece.id, position_.road, at.s, at.t};
        gap_ = norm({offset.x, at.t - road.edges(at.s).clamp(at.t)});
    }
    if (gap_ <= 2 * seam)
        gap_ = 0;
}

void Tracker::note_passage(const LaidPiece& laid, const RoadPosition& from, std::optional<PiecePort> through,
                           bool by_road) {
    Passage passage{laid.piece,  through,       through && by_road, by_road ? from.s : position_.s,
                    position_.s, position_.road};
    const Piece& piece = *laid.piece;
    // On a map a move may run off one road's end and on from another's, or from its own other end.
    constexpr double longest_move = 5; // m
    if (piece.map() && by_road && (from.road != position_.road || std::abs(from.s - position_.s) > longest_move)) {
        const auto end_by = [&](const RoadPosition& at) {
            const double length = piece.roads()[at.road].length();
            const double end = at.s < length / 2 ? 0 : length;
            return std::abs(end - at.s) <= longest_move ? end : at.s;
        };
        passages_.push_back({laid.piece, through, passage.entered, from.s, end_by(from), from.road});
        passage = {laid.piece, std::nullopt, false, end_by(position_), position_.s, position_.road};
    }
    passages_.push_back(std::move(passage));
}

void Tracker::cross_joins(const World& world, Pose pose, double z) {
    const bool was_by_road = is_by_road();
    std::optional<PiecePort> through;
    for (;;) {
        const LaidPiece& laid = *world.find(position_.piece);
        const RoadPosition from = position_;
        project(laid, pose, z);
        note_passage(laid, from, through, was_by_road);
        if (was_by_road)
            entered_ = position_.piece;

        const std::optional<std::size_t> port = port_passed(laid, position_, pose.position);
        if (!port || passages_.size() > most_joins)
            return;
        const PiecePort entry = *laid.joins[*port];
        const Piece& next = *world.find(entry.piece)->piece;
        through = PiecePort{laid.piece->id, *port};
        position_ = position_at(next, entry.port);
    }
}

/// Changes to another road that the driver is on or, far from their own, is nearer to.
void Tracker::look_around(Ground& ground, Vec3 place, double heading) {
    looked_from_ = place.plan();
    const std::optional<NearestRoad> found = ground.nearest_road(place.plan(), place.z);
    if (!found || (found->distance > 0 && (gap_ <= roadside || found->distance > gap_ - 1)))
        return;
    const LaidPiece& laid = *ground.world().find(found->position.piece);
    const bool is_same_piece = laid.piece->id == position_.piece;
    if (is_same_piece && (laid.piece->area() ||
                          (found->position.road == position_.road && std::abs(found->position.s - position_.s) < 1)))
        return;
    const auto through = join_between(*ground.world().find(position_.piece), laid.piece->id);
    position_ = found->position;
    project(laid, {place.plan(), heading}, place.z);
    position_.h = found->position.h;
    passages_.push_back({laid.piece, through, false, position_.s, position_.s, position_.road});
}

} // namespace roadloom
