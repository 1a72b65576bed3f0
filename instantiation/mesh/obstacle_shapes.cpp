#include "instantiation/mesh/obstacle_shapes.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {
namespace {

constexpr Paint cone_orange{{240, 84, 24}};
constexpr Paint rubber_foot{{38, 38, 40}};
constexpr Paint board_frame{{205, 207, 208}};
constexpr Paint white_band{{244, 244, 240}, Layer::base, Finish::reflector};
constexpr Paint red_band{{206, 30, 28}, Layer::base, Finish::reflector};
constexpr Paint warning_lamp{{255, 176, 24}, Layer::base, Finish::lamp};
constexpr Paint crate_wood{{196, 156, 104}, Layer::base, Finish::planks};
constexpr Paint crate_strap{{52, 54, 60}, Layer::verge};

// The shapes are made in their kind's usual size, m, and then stretched.
constexpr double warning_lamp_radius = 0.1;
constexpr double barrier_lamp_spacing = 1;

Vec3 size_of(const Obstacle& thing) {
    return {thing.length, thing.width, thing.height};
}

Vec3 stretched(Vec3 point, Vec3 from, Vec3 to) {
    return {point.x * to.x / from.x, point.y * to.y / from.y, point.z * to.z / from.z};
}

void stretch_mesh_to(Mesh& mesh, Vec3 from, Vec3 to) {
    for (Vertex& vertex : mesh.vertices) {
        const auto [x, y, z] = stretched({vertex.position[0], vertex.position[1], vertex.position[2]}, from, to);
        vertex.position = {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
    }
}

/// An upright convex polygon of (y, z) corners, anticlockwise as its traffic sees it, with a back like its front.
void add_two_faced(Mesh& mesh, const std::array<Vec2, 4>& corners, Paint paint, double half_depth = 0.02) {
    const auto at = [&](double side, std::size_t corner) {
        return Vec3{side * half_depth, -corners.at(corner).x, corners.at(corner).y};
    };
    add_face(mesh, {at(-1, 0), at(-1, 1), at(-1, 2), at(-1, 3)}, paint);
    add_face(mesh, {at(1, 1), at(1, 0), at(1, 3), at(1, 2)}, paint);
}

void add_warning_lamp(Mesh& mesh, Vec3 middle) {
    constexpr double radius = warning_lamp_radius;
    add_revolved(mesh, {middle, 0}, {{-radius, 0.04}, {-radius / 2, radius}, {radius / 2, radius}, {radius, 0}}, 6,
                 warning_lamp);
}

Mesh cone_shape(bool is_coarse) {
    Mesh mesh;
    const auto ring = [](double z) { return Ring{z, std::lerp(0.16, 0.03, z / 0.75)}; };
    const std::uint32_t sides = is_coarse ? 4 : 10;
    constexpr std::array heights{0.0, 0.2, 0.33, 0.46, 0.59, 0.75};
    for (std::size_t band = 0; band + 1 < heights.size(); ++band)
        add_revolved(mesh, {}, {ring(heights.at(band)), ring(heights.at(band + 1))}, sides,
                     band % 2 == 1 ? white_band : cone_orange);
    if (!is_coarse) {
        add_revolved(mesh, {}, {ring(0.75), {0.75, 0}}, sides, cone_orange);
        add_box(mesh, {}, {-0.2, -0.2, 0}, {0.2, 0.2, 0.04}, rubber_foot);
    }
    return mesh;
}

/// Its stripes fall towards the side that traffic passes on: 1 for the left, -1 for the right.
Mesh beacon_shape(double passing_side) {
    constexpr double half = 0.14;
    constexpr Range board{0.22, 1.22};
    constexpr int stripes = 6;
    Mesh mesh;
    add_box(mesh, {}, {-0.35, -0.2, 0}, {0.35, 0.2, 0.11}, rubber_foot, {0.04, 0.03});
    add_box(mesh, {}, {-0.015, -0.025, 0.11}, {0.015, 0.025, 1.26}, board_frame);
    const auto edge = [&](double right, int stripe) {
        const double rise = board.size() / (stripes - 1);
        return Vec2{right * half, board.clamp(board.low + rise * (stripe - 0.5 + right * passing_side / 2))};
    };
    for (int stripe = 0; stripe < stripes; ++stripe)
        add_two_faced(mesh, {edge(-1, stripe), edge(1, stripe), edge(1, stripe + 1), edge(-1, stripe + 1)},
                      stripe % 2 == 0 ? red_band : white_band);
    add_warning_lamp(mesh, warning_lamps(obstacle_of(ObstacleKind::beacon)).front());
    return mesh;
}

/// In its own width, so that a wider one has more stripes.
Mesh barrier_shape(double width) {
    Obstacle barrier = obstacle_of(ObstacleKind::barrier);
    barrier.width = width;
    Mesh mesh;
    for (const double side : {-1.0, 1.0}) {
        const double y = side * std::max(0.0, width / 2 - 0.15);
        add_box(mesh, {}, {-0.3, y - 0.15, 0}, {0.3, y + 0.15, 0.11}, rubber_foot, {0.04, 0.03});
        add_box(mesh, {}, {-0.015, y - 0.025, 0.11}, {0.015, y + 0.025, 1}, board_frame);
    }
    const int stripes = 2 * static_cast<int>(std::lround(width / 0.5)) + 1;
    for (int stripe = 0; stripe < stripes; ++stripe) {
        const double from = width * (static_cast<double>(stripe) / stripes - 0.5);
        const double to = from + width / stripes;
        for (const Range z : {Range{0.25, 0.37}, Range{0.75, 1}})
            add_two_faced(mesh, {{{from, z.low}, {to, z.low}, {to, z.high}, {from, z.high}}},
                          stripe % 2 == 0 ? red_band : white_band);
    }
    for (const Vec3 lamp : warning_lamps(barrier))
        add_warning_lamp(mesh, lamp);
    return mesh;
}

/// A crate on a pallet.
Mesh cargo_shape() {
    Mesh mesh;
    for (const double y : {-0.35, 0.0, 0.35})
        add_box(mesh, {}, {-0.6, y - 0.05, 0}, {0.6, y + 0.05, 0.1}, crate_wood);
    add_box(mesh, {}, {-0.595, -0.395, 0.1}, {0.595, 0.395, 0.795}, crate_wood);
    for (const double y : {-0.18, 0.18})
        add_box(mesh, {}, {-0.6, y - 0.02, 0.1}, {0.6, y + 0.02, 0.8}, crate_strap);
    return mesh;
}

Mesh triangle_shape() {
    constexpr std::array<Vec2, 3> corners{{{-0.25, 0.03}, {0.25, 0.03}, {0, 0.46}}};
    const Vec2 middle = (corners[0] + corners[1] + corners[2]) / 3;
    const auto inner = [&](Vec2 corner) { return middle + 0.5 * (corner - middle); };
    Mesh mesh;
    for (std::size_t side = 0; side < corners.size(); ++side) {
        const Vec2 from = corners.at(side);
        const Vec2 to = corners.at((side + 1) % corners.size());
        add_two_faced(mesh, {from, to, inner(to), inner(from)}, red_band, 0.005);
    }
    for (const double y : {-0.2, 0.2})
        add_box(mesh, {}, {-0.15, y - 0.01, 0}, {0.15, y + 0.01, 0.03}, rubber_foot);
    return mesh;
}

Vec3 size_of(VehicleKind kind) {
    const VehicleBuild build = build_of(kind);
    return {build.length, build.width, build.height};
}

/// The kind of traffic's vehicle that it looks like: for a car, the nearest in size.
VehicleKind look_of(const Obstacle& vehicle) {
    if (vehicle.vehicle != StoppedVehicle::car)
        return vehicle.vehicle == StoppedVehicle::van ? VehicleKind::van : VehicleKind::truck;
    return std::ranges::min({VehicleKind::hatchback, VehicleKind::saloon, VehicleKind::estate, VehicleKind::van}, {},
                            [&](VehicleKind kind) { return norm(size_of(kind) - size_of(vehicle)); });
}

/// Its colour is the same on every piece of its node, so that trials differ only as they were designed to.
Mesh stopped_vehicle_shape(const PlacedObstacle& vehicle, bool is_coarse) {
    const Key key = Key().with(vehicle.piece->node().name).with(vehicle.road).with(vehicle.number());
    const Paint body{vehicle_colour(static_cast<std::uint32_t>(key.bits()))};
    Mesh mesh = vehicle_mesh(look_of(*vehicle.thing), is_coarse, body);
    for (Vertex& vertex : mesh.vertices) {
        // What lies on the body or the road is on a higher layer, so that it does not flicker. The lamps are off.
        Paint& paint = vertex.paint;
        const bool is_lamp = paint.finish == Finish::lamp || paint == vehicle_paint::left_indicator ||
                             paint == vehicle_paint::right_indicator;
        paint.layer =
            is_lamp || paint == vehicle_paint::glass || vertex.position[2] < 0.03F ? Layer::asphalt : Layer::base;
        paint.finish = paint.finish == Finish::lamp ? Finish::reflector : paint.finish;
    }
    stretch_mesh_to(mesh, size_of(look_of(*vehicle.thing)), size_of(*vehicle.thing));
    return mesh;
}

/// 1 where traffic passes a beacon on the left, as its drivers see it, and -1 on the right.
double passing_side_of(const PlacedObstacle& beacon) {
    const Road& road = beacon.piece->roads()[beacon.road];
    const Obstacle& thing = *beacon.thing;
    for (const LaneClosure& closure : beacon.piece->model().facts[beacon.road].closures) {
        const bool with_s = road.runs_with_s(closure.lane);
        const auto lane =
            closure.with_taper(with_s).contains(thing.s) ? closed_lane(road, closure, thing.s) : std::nullopt;
        if (!lane || !lane->t.contains(thing.t))
            continue;
        const auto [left, right] = closure.merges_to;
        return (left == right ? thing.t >= lane->t.middle() : left) == with_s ? 1 : -1;
    }
    return -sign_of(road.drive_on);
}

} // namespace

Mesh obstacle_shape(const PlacedObstacle& obstacle, bool is_coarse) {
    const Obstacle& thing = *obstacle.thing;
    Vec3 made_as = size_of(obstacle_of(thing.kind));
    Mesh mesh;
    switch (thing.kind) {
    case ObstacleKind::vehicle:
        return stopped_vehicle_shape(obstacle, is_coarse);
    case ObstacleKind::cone:
        mesh = cone_shape(is_coarse);
        break;
    case ObstacleKind::beacon:
        mesh = beacon_shape(passing_side_of(obstacle));
        break;
    case ObstacleKind::barrier:
        mesh = barrier_shape(thing.width);
        made_as.y = thing.width;
        break;
    case ObstacleKind::cargo:
        mesh = cargo_shape();
        break;
    case ObstacleKind::triangle:
        mesh = triangle_shape();
        break;
    case ObstacleKind::pothole:
    case ObstacleKind::hump:
        break;
    }
    stretch_mesh_to(mesh, made_as, size_of(thing));
    return mesh;
}

ObstacleFrame::ObstacleFrame(const PlacedObstacle& obstacle) : origin_(obstacle.position) {
    constexpr double half = 0.5; // m over which the road's slopes are taken
    const Road& road = obstacle.piece->roads()[obstacle.road];
    const auto at = [&](double s, double t) {
        return road_point(*obstacle.piece, obstacle.road, std::clamp(obstacle.thing->s + s, 0.0, road.length()),
                          obstacle.thing->t + t)
            .position;
    };
    // A kerb beside it must not tilt it, so only the banking counts across the road.
    const Vec2 across = (at(0, half) - at(0, -half)).plan();
    const Vec3 normal =
        cross(at(half, 0) - at(-half, 0), at_height(across, norm(across) * road.cross_slope(obstacle.thing->s)));
    up_ = normal.z > 0 ? (1 / norm(normal)) * normal : Vec3{0, 0, 1};
    const Vec3 ahead = at_height(obstacle.axis, -dot(up_.plan(), obstacle.axis) / up_.z);
    forward_ = (1 / norm(ahead)) * ahead;
    left_ = cross(up_, forward_);
}

std::vector<Vec3> warning_lamps(const Obstacle& thing) {
    const double top = thing.height * (1 - warning_lamp_radius / obstacle_of(thing.kind).height);
    std::vector<Vec3> lamps;
    if (thing.kind == ObstacleKind::beacon)
        lamps.push_back({0, 0, top});
    if (thing.kind == ObstacleKind::barrier) {
        const double reach = std::max(0.0, thing.width / 2 - 0.15);
        const int gaps = std::max(1, static_cast<int>(std::ceil(2 * reach / barrier_lamp_spacing)));
        for (int lamp = 0; lamp <= gaps; ++lamp)
            lamps.push_back({0, reach * (2.0 * lamp / gaps - 1), top});
    }
    if (thing.has_hazard_lights)
        for (const Vec3 left : {head_lamp_place(look_of(thing)), tail_lamp_place(look_of(thing))})
            for (const double side : {-1.0, 1.0})
                lamps.push_back(
                    stretched({left.x, side * (left.y + 0.25), left.z}, size_of(look_of(thing)), size_of(thing)));
    return lamps;
}

} // namespace roadloom
