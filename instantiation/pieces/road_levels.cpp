#include "instantiation/pieces/road_levels.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/structures.hpp"

namespace roadloom {
namespace {

constexpr double widest_cluster = 0.25; // its radius over its distance, up to which it counts as one
constexpr double bridge_weight = 0.001; // the land does not follow a bridge

} // namespace

RoadLevels::RoadLevels(const std::vector<LaidPiece>& pieces, Vec2 centre, double radius) {
    // Twice the distance of the nearest road takes in all that has weight.
    for (int doublings = 0; doublings < 32 && clusters_.empty(); ++doublings) {
        const double range = std::ldexp(radius + 2 * FarGround::tile, doublings);
        if (stretches_within(pieces, centre, range).empty())
            continue;
        std::vector<Cluster> stretches = stretches_within(pieces, centre, 2 * range);
        add_tree(stretches);
    }
}

double RoadLevels::at(Vec2 point) const {
    double sum = 0;
    double weights = 0;
    for (std::size_t index = 0; index < clusters_.size();) {
        const Cluster& cluster = clusters_[index];
        const Vec2 offset = cluster.middle.plan() - point;
        const double spread = dot(offset, offset) + FarGround::tile * FarGround::tile;
        if (cluster.radius * cluster.radius > widest_cluster * widest_cluster * spread) {
            ++index;
            continue;
        }
        const double weight = cluster.length / (spread * spread);
        sum += weight * cluster.middle.z;
        weights += weight;
        index = cluster.next;
    }
    return weights > 0 ? sum / weights : 0;
}

std::vector<RoadLevels::Cluster> RoadLevels::stretches_within(const std::vector<LaidPiece>& pieces, Vec2 centre,
                                                              double radius) {
    std::vector<Cluster> found;
    for (const LaidPiece& laid : pieces) {
        const Piece& piece = *laid.piece;
        if (piece.area() && distance(piece.centre, centre) <= radius)
            found.push_back({piece.placement.origin(), piece.area()->length * (is_deck(laid) ? bridge_weight : 1)});
        for (const std::size_t index : stretches_near(piece, centre, radius)) {
            const auto [road, stretch] = piece.stretch(index);
            for (const Range standing : laid.standing_on(road))
                if (const Range s = stretch.within(standing); s.size() > 0)
                    found.push_back({road_point(piece, road, s.middle(), 0).position,
                                     s.size() * (covers(laid.bridges_on(road), s) ? bridge_weight : 1)});
        }
    }
    return found;
}

void RoadLevels::add_tree(std::span<Cluster> stretches) {
    Cluster whole;
    Range x{HUGE_VAL, -HUGE_VAL};
    Range y = x;
    for (const Cluster& stretch : stretches) {
        whole.middle = whole.middle + stretch.length * stretch.middle;
        whole.length += stretch.length;
        x = x.including(stretch.middle.x);
        y = y.including(stretch.middle.y);
    }
    whole.middle = (1 / whole.length) * whole.middle;
    whole.radius = norm({x.size(), y.size()}) / 2;
    const std::size_t index = clusters_.size();
    clusters_.push_back(whole);
    if (whole.radius > widest_cluster * FarGround::tile) {
        const std::size_t half = stretches.size() / 2;
        std::ranges::nth_element(
            stretches, stretches.begin() + static_cast<std::ptrdiff_t>(half), {},
            [&](const Cluster& each) { return x.size() > y.size() ? each.middle.x : each.middle.y; });
        add_tree(stretches.first(half));
        add_tree(stretches.subspan(half));
    }
    clusters_[index].next = clusters_.size();
}

} // namespace roadloom
