#include "sound/sound_scene.hpp"

namespace roadloom {

SoundScene sound_scene_of(const Frame& frame) {
    const DriverState& driver = frame.driver;
    const Placement car(driver.position, driver.heading);
    SoundScene scene{frame.time, driver.speed, frame.controls.throttle, {}, frame.presentation};
    for (const VehicleState& vehicle : frame.vehicles)
        if (norm(vehicle.position - driver.position) < earshot)
            scene.vehicles.push_back(
                {vehicle.id, vehicle.kind == VehicleKind::truck,
                 at_height(car.to_local(vehicle.position.plan()), vehicle.position.z - driver.position.z),
                 at_height(vehicle.speed * direction(vehicle.heading - driver.heading), 0)});
    std::ranges::sort(scene.vehicles, {}, [](const HeardVehicle& vehicle) { return norm(vehicle.position); });
    scene.vehicles.resize(std::min(scene.vehicles.size(), most_heard));
    return scene;
}

} // namespace roadloom
