#include "instantiation/open_door.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {
namespace {

constexpr double widest_door_angle = 65 * pi / 180; // at which a car's door juts out by 1 m
constexpr double door_thickness = 0.1;              // m

} // namespace

Outline OpenDoor::outline(const VehicleState& vehicle) const {
    const Vec2 axis = direction(vehicle.heading + angle);
    const Vec2 ahead = direction(vehicle.heading);
    return {vehicle.position.plan() + hinge.x * ahead + hinge.y * left_of(ahead) - length / 2 * axis, axis, length / 2,
            door_thickness / 2};
}

std::optional<OpenDoor> open_door_of(const VehicleState& vehicle, const Frame& frame) {
    const ActorView* actor = frame.actor_of(vehicle);
    if (actor == nullptr || actor->door == 0 || !has_cabin(vehicle.kind))
        return std::nullopt;
    const VehicleBuild build = vehicle.build();
    const double stretch = build.length / build_of(vehicle.kind).length;
    const Range span = door_span(vehicle.kind);
    return OpenDoor{{stretch * span.high, std::copysign(build.width / 2 - door_thickness / 2, actor->door)},
                    stretch * span.size(),
                    -std::clamp(actor->door, -1.0, 1.0) * widest_door_angle};
}

} // namespace roadloom
