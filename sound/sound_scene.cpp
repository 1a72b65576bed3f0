#include "sound/sound_scene.hpp"

namespace roadloom {
namespace {

bool has_engine(VehicleKind kind) {
    return kind != VehicleKind::bicycle && kind != VehicleKind::object;
}

/// The place of a vehicle or an actor, in the axes of the driver's car.
Vec3 heard_position(const auto& source, const DriverState& driver) {
    const Placement car(driver.position, driver.heading);
    return at_height(car.to_local(source.position.plan()), source.position.z - driver.position.z);
}

Vec3 heard_velocity(const auto& source, const DriverState& driver) {
    return at_height(source.speed * direction(source.heading - driver.heading), 0);
}

template <typename Heard>
void keep_nearest_heard(std::vector<Heard>& all) {
    std::ranges::sort(all, {}, [](const Heard& each) { return norm(each.position); });
    all.resize(std::min(all.size(), most_heard));
}

void add_horns(std::vector<HeardHorn>& horns, const ActorView& actor, const DriverState& driver) {
    const Vec3 to_front = at_height(actor.size.length / 2 * direction(actor.heading - driver.heading), 0);
    const auto add = [&](HornKind kind) {
        horns.push_back({actor.id, kind, heard_position(actor, driver) + to_front, heard_velocity(actor, driver)});
    };
    if (actor.has_on(Fitting::horn))
        add(actor.kind == EntityKind::bicycle ? HornKind::bell : HornKind::horn);
    if (actor.has_on(Fitting::siren))
        add(HornKind::siren);
}

} // namespace

SoundScene sound_scene_of(const Frame& frame) {
    const DriverState& driver = frame.driver;
    SoundScene scene{frame.time, driver.speed, frame.controls.throttle, {}, frame.presentation};
    for (const VehicleState& vehicle : frame.vehicles)
        if (has_engine(vehicle.kind) && norm(vehicle.position - driver.position) < earshot)
            scene.vehicles.push_back(
                {vehicle.id, vehicle.kind, heard_position(vehicle, driver), heard_velocity(vehicle, driver)});
    keep_nearest_heard(scene.vehicles);
    for (const ActorView& actor : frame.actors)
        if (norm(actor.position - driver.position) < horn_earshot)
            add_horns(scene.horns, actor, driver);
    keep_nearest_heard(scene.horns);
    return scene;
}

} // namespace roadloom
