// What stands on a road, and its humps and potholes.
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/obstacle_shapes.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/pieces/bumps.hpp"

namespace roadloom {
namespace {

/// Of `cell`, for each m of an obstacle's height. Beyond it the obstacle is far smaller than a pixel.
constexpr double coarsest_per_height = 150;
constexpr double bump_lift = 0.004; // m above the road

constexpr Paint hump_paving{{158, 92, 74}, Layer::asphalt, Finish::paving};
constexpr Paint hump_mark{{240, 240, 235}, Layer::marking};
constexpr Paint pothole_rim{{104, 100, 96}, Layer::marking};
constexpr Paint pothole_wall{{22, 21, 21}, Layer::marking};
constexpr Paint pothole_gravel{{44, 41, 38}, Layer::marking};

void add_standing(Mesh& mesh, const PlacedObstacle& obstacle, bool is_coarse) {
    const Mesh shape = obstacle_shape(obstacle, is_coarse);
    const ObstacleFrame frame(obstacle);
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (std::uint32_t index = 0; index < shape.vertices.size(); ++index) {
        const Vertex& vertex = shape.vertices[index];
        const auto& [x, y, z] = vertex.normal;
        const std::uint32_t added =
            mesh.add_vertex(frame.to_world(shape.position(index)), frame.turn({x, y, z}), vertex.paint);
        mesh.vertices[added].in_finish = vertex.in_finish;
    }
    for (const auto& [a, b, c] : shape.triangles)
        mesh.triangles.push_back({first + a, first + b, first + c});
}

/// Where a point of its own frame lies on the road. A pothole is drawn level with it, as the road's mesh has no holes.
Vec3 on_bump(const PlacedObstacle& bump, Vec2 local, double above) {
    const Obstacle& thing = *bump.thing;
    const Vec2 point = bump.position.plan() + local.x * bump.axis + local.y * left_of(bump.axis);
    const Road& road = bump.piece->roads()[bump.road];
    const Vec2 in_road = Placement({}, thing.heading).turn(local);
    const double z = bump.piece->placement.origin().z + road.height(thing.s + in_road.x, thing.t + in_road.y);
    return at_height(point, z + std::max(0.0, bump_height(bump, point).value) + above);
}

/// The places from one edge to the other at which a hump's grid has a line: close on its ramps.
std::vector<double> hump_lines(double size, double ramp, int steps) {
    std::vector<double> lines;
    for (int step = 0; step <= steps; ++step)
        lines.push_back(ramp * step / steps - size / 2);
    for (int step = 2 * ramp < size ? steps : steps - 1; step >= 0; --step)
        lines.push_back(size / 2 - ramp * step / steps);
    return lines;
}

/// Red paving, with white teeth that point up each ramp.
void add_hump(Mesh& mesh, const PlacedObstacle& hump) {
    const Obstacle& thing = *hump.thing;
    const Vec2 ramps = hump_ramps(thing);
    const std::vector<double> along = hump_lines(thing.length, ramps.x, 6);
    const std::vector<double> across = hump_lines(thing.width, ramps.y, 2);
    for (std::size_t line = 1; line < across.size(); ++line) {
        std::vector<Rung> rungs;
        rungs.reserve(along.size());
        for (const double x : along)
            rungs.push_back(
                {on_bump(hump, {x, across[line]}, bump_lift), on_bump(hump, {x, across[line - 1]}, bump_lift)});
        add_quadstrip(mesh, rungs, hump_paving);
    }
    constexpr double tooth = 0.9; // m from one to the next
    constexpr int parts = 4;
    const int teeth = static_cast<int>((thing.width - 2 * ramps.y) / tooth);
    for (const double end : {-1.0, 1.0})
        for (int number = 0; number < teeth; ++number)
            for (int part = 0; part < parts; ++part) {
                const auto at = [&](int step, double side) {
                    const double share = static_cast<double>(step) / parts;
                    return on_bump(hump,
                                   end * Vec2{0.8 * ramps.x * share - thing.length / 2,
                                              tooth * (number - (teeth - 1) / 2.0 + 0.35 * side * (1 - share))},
                                   3 * bump_lift);
                };
                add_face(mesh, {at(part, 1), at(part, -1), at(part + 1, -1), at(part + 1, 1)}, hump_mark);
            }
}

/// A ragged rim of broken asphalt, a dark wall and a floor of gravel.
void add_pothole(Mesh& mesh, const PlacedObstacle& hole) {
    constexpr int corners = 14;
    const Key key = Key().with("pothole").with(hole.number());
    const auto at = [&](int corner, double share) {
        const double ragged = 1 - 0.0025 * static_cast<double>(key.with(corner % corners).below(100));
        const Vec2 unit = share * ragged * direction(2 * pi * corner / corners);
        return on_bump(hole, {unit.x * hole.thing->length / 2, unit.y * hole.thing->width / 2}, bump_lift);
    };
    for (int corner = 0; corner < corners; ++corner) {
        const int next = corner + 1;
        add_face(mesh, {at(corner, 1.1), at(next, 1.1), at(next, 1), at(corner, 1)}, pothole_rim);
        add_face(mesh, {at(corner, 1), at(next, 1), at(next, 0.55), at(corner, 0.55)}, pothole_wall);
        add_face(mesh, {at(corner, 0.55), at(next, 0.55), at(next, 0)}, pothole_gravel);
    }
}

/// The temporary line along a taper, on one side of what it has taken of the lane.
void add_taper_line(Mesh& mesh, const Piece& piece, Stretch part, const LaneClosure& closure, Side side) {
    constexpr double half_width = 0.075; // m
    constexpr double longest_step = 5;   // m
    const Road& road = piece.roads()[part.road];
    const int steps = static_cast<int>(std::ceil(part.s.size() / longest_step));
    std::vector<Rung> rungs;
    for (int step = 0; step <= steps; ++step) {
        const double s = std::lerp(part.s.low, part.s.high, static_cast<double>(step) / steps);
        if (const std::optional<LaneSlice> lane = closed_lane(road, closure, s)) {
            const Range taken = tapered(road, closure, s, lane->t);
            const auto at = [&](double aside) {
                return road_point(piece, part.road, s, (side == Side::left ? taken.high : taken.low) + aside).position +
                       Vec3{0, 0, 0.01};
            };
            rungs.push_back({at(half_width), at(-half_width)});
        }
    }
    if (rungs.size() > 1)
        add_quadstrip(mesh, rungs, mark_paint(*closure.taper_line));
}

void add_taper_lines(Mesh& mesh, const Piece& piece, Stretch standing) {
    for (const LaneClosure& closure : piece.model().facts[standing.road].closures) {
        const bool with_s = piece.roads()[standing.road].runs_with_s(closure.lane);
        const Range whole = closure.with_taper(with_s);
        const Range s =
            (with_s ? Range{whole.low, closure.s.low} : Range{closure.s.high, whole.high}).within(standing.s);
        for (const Side side : {Side::left, Side::right})
            if (closure.taper_line && closure.merges_to[side] && s.size() > 0)
                add_taper_line(mesh, piece, {standing.road, s}, closure, side);
    }
}

} // namespace

void add_obstacles(RoadPart& part, const Furnishing& at) {
    if (at.shows_signs())
        for (const Stretch& standing : at.laid.standing_parts(at.stretch))
            add_taper_lines(part.mesh, at.piece(), standing);
    for (const PlacedObstacle& obstacle : obstacles_on(at.laid, at.stretch)) {
        const Obstacle& thing = *obstacle.thing;
        if (at.cell > coarsest_per_height * std::max(thing.height, 0.4))
            continue;
        if (thing.kind == ObstacleKind::hump)
            add_hump(part.mesh, obstacle);
        else if (thing.kind == ObstacleKind::pothole)
            add_pothole(part.mesh, obstacle);
        else
            add_standing(part.mesh, obstacle, !at.shows_posts());
    }
}

} // namespace roadloom
