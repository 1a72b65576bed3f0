#include "osg_viewer/art/vehicle_lights.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {
namespace {

constexpr double indicator_rate = 1.5; // Hz
constexpr double beacon_rate = 2;      // Hz, of each of its two lamps
constexpr double beacon_duty = 0.35;   // the share of that for which it is lit

int beacon_flash_at(double time) {
    const double phase = std::fmod(beacon_rate * time, 1);
    return phase < beacon_duty ? 1 : phase >= 0.5 && phase < 0.5 + beacon_duty ? -1 : 0;
}

} // namespace

bool is_indicator_lit(std::uint32_t id, double time) {
    return std::fmod(indicator_rate * time + 0.37 * id, 1) < 0.55;
}

VehicleLights lights_of(const VehicleState& vehicle, const ActorView* actor, double time) {
    const auto is_on = [&](Fitting fitting) { return actor != nullptr && actor->has_on(fitting); };
    const bool warns = is_on(Fitting::hazard_lights);
    const bool is_lit = (warns || vehicle.indicator != 0) && is_indicator_lit(vehicle.id, time);
    return {.brake = vehicle.brakes || is_on(Fitting::brake_lights),
            .left = is_lit && (warns || vehicle.indicator > 0),
            .right = is_lit && (warns || vehicle.indicator < 0),
            .low_beam = is_on(Fitting::headlights),
            .high_beam = is_on(Fitting::high_beam),
            .has_beacon = is_on(Fitting::beacon),
            .beacon_flash = is_on(Fitting::beacon) ? beacon_flash_at(time) : 0};
}

Vec3 stretch_of(const VehicleState& vehicle) {
    constexpr double least = 1e-3; // a shape that is flat has no normals
    const VehicleBuild own = vehicle.build();
    const VehicleBuild usual = build_of(vehicle.kind);
    return {std::max<double>(own.length / usual.length, least), std::max<double>(own.width / usual.width, least),
            std::max<double>(own.height / usual.height, least)};
}

Vec3 at_own_size(const VehicleState& vehicle, Vec3 point) {
    const Vec3 stretch = stretch_of(vehicle);
    return {stretch.x * point.x, stretch.y * point.y, stretch.z * point.z};
}

Vec3 beacon_place(const VehicleState& vehicle) {
    return at_own_size(vehicle, roof_place(vehicle.kind));
}

double beacon_stretch(const VehicleState& vehicle) {
    return has_cabin(vehicle.kind) ? vehicle.build().width / car::width : 0.25;
}

} // namespace roadloom
