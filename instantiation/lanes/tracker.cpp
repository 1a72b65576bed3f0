#include "instantiation/lanes/tracker.hpp"

#include "instantiation/lanes/lanes_ahead.hpp"
#include "instantiation/ranges.hpp"

namespace roadloom {
namespace {

constexpr double seam = 0.002;           // m: more than a join may be open
constexpr double look_spacing = 0.5;     // m off the road between searches for another
constexpr std::size_t most_joins = 1000; // in one move

/// The joined port that a point beside the road lies beyond.
std::optional<std::size_t> port_passed(const LaidPiece& laid, double s, Vec2 point) {
    const Piece& piece = *laid.piece;
    std::optional<std::size_t> nearest;
    double least = Tracker::roadside;
    for (std::size_t port = 0; port < piece.ports.size(); ++port) {
        if (!laid.joins[port] || (piece.course() && std::abs(s - piece.port_s(port)) > seam))
            continue;
        const Vec2 offset = point - piece.ports[port].position.plan();
        const Vec2 outward = direction(piece.ports[port].heading);
        const CrossSection& section = piece.node().ports[port].cross_section;
        const double t = cross(outward, offset);
        const double gap = std::max(t - section.width(Side::left), -t - section.width(Side::right));
        // Beside an area's port lie its other ports, and the grass of its corners.
        if (dot(outward, offset) > seam && gap <= least && (piece.course() || gap <= 0)) {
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
    cross_joins(ground.world(), {place.plan(), heading});
    const Piece& piece = *passages_.back().piece;
    position_.h = place.z - piece.placement.origin().z;
    if (piece.course())
        position_.h -= piece.road.height(position_.s, piece.road.edges(position_.s).clamp(position_.t));

    constexpr double other_level = 2; // m
    if ((gap_ > 0 || std::abs(position_.h) > other_level) && distance(place.plan(), looked_from_) >= look_spacing)
        look_around(ground, place, heading);
    if (gap_ == 0 && entered_ != position_.piece) {
        passages_.back().entered = true;
        passages_.back().from_s = passages_.back().to_s;
        entered_ = position_.piece;
    }
    return passages_;
}

void Tracker::project(const LaidPiece& laid, Pose pose) {
    const Piece& piece = *laid.piece;
    const Vec2 local = piece.placement.to_local(pose.position);
    if (piece.area()) {
        gap_ = distance_to_area(piece, pose.position);
        if (const auto lane = nearest_lane(piece, position_, pose)) {
            const LinePoint foot = piece.roads()[lane->road].line->at(lane->s);
            position_ = {piece.id, lane->road, lane->s, cross(foot.tangent, local - foot.position)};
        }
    } else {
        const double s = nearest_range(laid.standing, position_.s).clamp(piece.road.line->follow(local, position_.s).s);
        const LinePoint foot = piece.road.line->at(s);
        const double t = cross(foot.tangent, local - foot.position);
        position_ = {piece.id, 0, s, t};
        gap_ = norm({dot(foot.tangent, local - foot.position), t - piece.road.edges(s).clamp(t)});
    }
    if (gap_ <= 2 * seam)
        gap_ = 0;
}

void Tracker::cross_joins(const World& world, Pose pose) {
    const bool was_by_road = is_by_road();
    std::optional<PiecePort> through;
    for (;;) {
        const LaidPiece& laid = *world.find(position_.piece);
        const double from_s = position_.s;
        project(laid, pose);
        passages_.push_back(
            {laid.piece, through, through && was_by_road, was_by_road ? from_s : position_.s, position_.s});
        if (was_by_road)
            entered_ = position_.piece;

        const std::optional<std::size_t> port = port_passed(laid, position_.s, pose.position);
        if (!port || passages_.size() > most_joins)
            return;
        const PiecePort entry = *laid.joins[*port];
        const Piece& next = *world.find(entry.piece)->piece;
        through = PiecePort{laid.piece->id, *port};
        position_ = {next.id, 0, next.course() ? next.port_s(entry.port) : 0};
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
    if (is_same_piece && (laid.piece->area() || std::abs(found->position.s - position_.s) < 1))
        return;
    const auto through = join_between(*ground.world().find(position_.piece), laid.piece->id);
    position_ = found->position;
    project(laid, {place.plan(), heading});
    position_.h = found->position.h;
    passages_.push_back({laid.piece, through, false, position_.s, position_.s});
}

} // namespace roadloom
