#include "instantiation/pieces/structures.hpp"
#include "tests/promises/violations.hpp"

namespace roadloom::promises {
namespace {

constexpr double sample_spacing = 0.5; // m
constexpr double smallest_step = 0.01; // m of height that count as a step
constexpr double step_width = 1e-5;    // m

constexpr double highest_kerb = 0.2; // m

struct Sample {
    Vec2 point;
    GroundSample ground;

    Vec2 slope() const { return -ground.normal.plan() / ground.normal.z; }
};

/// The part of the rise between two samples that their normals do not explain, m.
double unexplained(const Sample& a, const Sample& b) {
    return std::abs(b.ground.z - a.ground.z - dot(a.slope() + b.slope(), b.point - a.point) / 2);
}

/// A map may describe one.
bool is_kerb(const Sample& a, const Sample& b) {
    return std::abs(a.ground.z - b.ground.z) < highest_kerb &&
           (a.ground.cover.surface == Surface::pavement || b.ground.cover.surface == Surface::pavement);
}

/// Halving keeps a step whole, and makes the misfit of a curve or a crease vanish.
void find_step(Ground& ground, Sample a, Sample b, Violations& found) {
    while (unexplained(a, b) > smallest_step) {
        if (distance(a.point, b.point) < step_width) {
            if (!is_kerb(a, b))
                found.add("step in the ground", a.point, fmt::format("of {:.3f} m", b.ground.z - a.ground.z));
            return;
        }
        const Vec2 point = 0.5 * (a.point + b.point);
        const Sample middle{point, ground.at(point)};
        (unexplained(a, middle) > unexplained(middle, b) ? b : a) = middle;
    }
}

void check_normal(Ground& ground, const Sample& at, Vec2 along, Violations& found) {
    constexpr double probe = 0.005; // m: more than the seam at which two chords overlap
    const double slope = dot(at.slope(), along);
    const double ahead = (ground.at(at.point + probe * along).z - at.ground.z) / probe;
    const double behind = (at.ground.z - ground.at(at.point - probe * along).z) / probe;
    if (!Range{std::min(ahead, behind), std::max(ahead, behind)}.widened(0.02 * (1 + norm(at.slope()))).contains(slope))
        found.add("wrong normal", at.point, fmt::format("slope {:.4f} for {:.4f}", slope, ahead));
}

/// There the land comes down from the map's kerb.
bool is_at_map(const World& world, const LaidPiece& laid, double s) {
    const std::size_t port = s < laid.piece->extent().middle() ? begin_port : end_port;
    return std::abs(s - laid.piece->port_s(port)) < 1 && laid.joins[port] &&
           world.find(laid.joins[port]->piece)->piece->map() != nullptr;
}

void check_edge(Ground& ground, const Piece& piece, double s, double t, Violations& found) {
    const Vec3 edge = road_point(piece, 0, s, t).position;
    const double beside = ground.at(road_point(piece, 0, s, t + std::copysign(1e-4, t)).position.plan()).z;
    if (!(std::abs(beside - edge.z) <= smallest_step))
        found.add("terrain misses the edge", edge.plan(),
                  fmt::format("of piece {} at s {:.1f} by {:.3f} m", piece.id, s, beside - edge.z));
}

} // namespace

void check_ground_along(Ground& ground, Vec2 from, Vec2 to, Violations& found) {
    const int count = static_cast<int>(distance(from, to) / sample_spacing) + 1;
    std::optional<Sample> before;
    for (int index = 0; index <= count; ++index) {
        const Vec2 point = from + index * (to - from) / count;
        const Sample sample{point, ground.at(point)};
        if (!std::isfinite(sample.ground.z) || !(std::abs(norm(sample.ground.normal) - 1) < 1e-9)) {
            found.add("hole in the ground", point);
            return;
        }
        if (before)
            find_step(ground, *before, sample, found);
        before = sample;
    }
    check_normal(ground, *before, (to - from) / distance(from, to), found);
}

void check_no_cliffs(Ground& ground, View view, Violations& found) {
    constexpr double run = 100; // m
    const int reach = static_cast<int>(view.radius / run);
    for (int column = -reach; column <= reach; ++column)
        for (int row = -reach; row <= reach; ++row) {
            const Vec2 foot = view.eye + Vec2{column * run, row * run};
            if (!view.contains(foot))
                continue;
            const double height = ground.at(foot).z;
            for (const Vec2 top : {foot + Vec2{run, 0}, foot + Vec2{0, run}})
                if (const double rise = view.contains(top) ? std::abs(ground.at(top).z - height) : 0; rise > run)
                    found.add("cliff", foot, fmt::format("of {:.0f} m", rise));
        }
}

void check_ground_by_roads(Ground& ground, View view, Key key, Violations& found) {
    for (const LaidPiece& laid : *ground.world().pieces) {
        const Piece& piece = *laid.piece;
        const auto cross_land = [&](Vec2 middle, double heading, Key its_key) {
            const Vec2 ahead = direction(heading);
            const Vec2 point = middle + 300 * std::pow(its_key.between(-1, 1), 3) * left_of(ahead);
            if (view.contains(point))
                check_ground_along(ground, point - 1.1 * ahead, point + ahead, found);
        };
        for (std::size_t port = 0; port < piece.ports.size(); ++port)
            cross_land(piece.ports[port].position.plan(), piece.ports[port].heading, key.with(piece.id).with(port));
        for (const RoadEnd& end : road_ends(laid))
            cross_land(end.pose.position.plan(), end.pose.heading, key.with(piece.id));
        along_course(piece, in_the_open(laid, 0), view, key.between(40, 60), [&](double s) {
            const Range t = piece.road.edges(s);
            if (is_at_map(ground.world(), laid, s))
                return;
            check_edge(ground, piece, s, t.low, found);
            check_edge(ground, piece, s, t.high, found);
        });
    }
}

} // namespace roadloom::promises
