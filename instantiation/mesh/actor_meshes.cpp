#include "instantiation/mesh/actor_meshes.hpp"

#include "instantiation/mesh/coachwork.hpp"
#include "instantiation/mesh/round_shapes.hpp"

namespace roadloom {

Mesh ball_mesh() {
    constexpr double radius = build_of(VehicleKind::object).height / 2;
    Mesh mesh;
    add_ellipsoid(mesh, {0, 0, radius}, {radius, radius, radius}, vehicle_paint::body);
    return mesh;
}

Mesh door_mesh(VehicleKind kind) {
    constexpr double half = 0.04;  // m of its thickness
    constexpr double frame = 0.05; // m around its window
    const double back = -door_span(kind).size();
    const auto [sill, belt, top] = door_heights(kind);
    const double rake = kind < VehicleKind::van ? 0.6 : 0.3; // m by which the window's top ends behind the hinge
    Mesh mesh;
    add_body_walls(mesh, {sill, back, 0, half}, {belt, back, 0, half}, vehicle_paint::body, true);
    add_body_walls(mesh, {belt, back, 0, half / 2}, {top, back, -rake, half / 2}, vehicle_paint::body, true);
    add_body_walls(mesh, {belt + frame / 2, back + frame, -2 * frame, 0.7 * half},
                   {top - frame, back + frame, -rake, 0.7 * half}, vehicle_paint::glass, false);
    return mesh;
}

Mesh doorway_mesh(VehicleKind kind, int side) {
    const DoorHeights heights = door_heights(kind);
    Mesh mesh;
    add_side_panel(mesh, door_span(kind), side * (build_of(kind).width / 2 - 0.01), {heights.sill, heights.belt},
                   vehicle_paint::glass);
    return mesh;
}

Mesh beacon_mesh() {
    Mesh mesh;
    add_box(mesh, {}, {-0.13, -0.52, 0}, {0.13, 0.52, 0.05}, underside);
    add_box(mesh, {}, {-0.12, -0.12, 0.05}, {0.12, 0.12, 0.15}, number_plate, {0.02, 0});
    for (const double y : {-left_beacon_lamp.y, left_beacon_lamp.y})
        add_box(mesh, {}, {-0.12, y - 0.19, 0.05}, {0.12, y + 0.19, 0.17}, vehicle_paint::body, {0.03, 0.02});
    return mesh;
}

} // namespace roadloom
