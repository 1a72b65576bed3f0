#include "instantiation/frame.hpp"

namespace roadloom {
namespace {

/// A vehicle and a figure may have the same id.
const ActorView* find_actor(const std::vector<ActorView>& actors, std::uint32_t id, bool is_on_foot) {
    const auto found = std::ranges::find_if(
        actors, [&](const ActorView& actor) { return actor.id == id && walks(actor.kind) == is_on_foot; });
    return found != actors.end() ? &*found : nullptr;
}

/// Null where the list lacks it.
const ActorView* same_actor(const std::vector<ActorView>& actors, const ActorView& actor) {
    const auto found = std::ranges::find_if(
        actors, [&](const ActorView& each) { return each.id == actor.id && each.name == actor.name; });
    return found != actors.end() ? &*found : nullptr;
}

} // namespace

Frame between(const Frame& before, const Frame& after, double share) {
    const auto mix = [&](double DriverState::*field) {
        return std::lerp(before.driver.*field, after.driver.*field, share);
    };
    Frame frame = after;
    frame.time = std::lerp(before.time, after.time, share);
    frame.driver = {
        lerp(before.driver.position, after.driver.position, share),
        wrap_angle(before.driver.heading + share * wrap_angle(after.driver.heading - before.driver.heading)),
        mix(&DriverState::pitch),
        mix(&DriverState::roll),
        mix(&DriverState::speed),
        mix(&DriverState::odometer),
        mix(&DriverState::steering_wheel)};
    for (VehicleState& vehicle : frame.vehicles)
        if (const VehicleState* earlier = before.find_vehicle(vehicle.id)) {
            vehicle.position = lerp(earlier->position, vehicle.position, share);
            vehicle.heading = wrap_angle(earlier->heading + share * wrap_angle(vehicle.heading - earlier->heading));
        }
    for (ActorView& actor : frame.actors)
        if (const ActorView* earlier = same_actor(before.actors, actor)) {
            actor.position = lerp(earlier->position, actor.position, share);
            actor.heading = wrap_angle(earlier->heading + share * wrap_angle(actor.heading - earlier->heading));
            actor.speed = std::lerp(earlier->speed, actor.speed, share);
            actor.door = std::lerp(earlier->door, actor.door, share);
        }
    for (std::size_t layer = 0; layer < crowd_layers; ++layer)
        if (Crowd& crowd = frame.crowds.layers.at(layer);
            crowd.before && frame.time < crowd.before->time && before.crowds.layers.at(layer).before)
            crowd = before.crowds.layers.at(layer);
    return frame;
}

RoadElement Frame::driver_element() const {
    const LaidPiece* laid = world.find(driver_road.piece);
    return laid != nullptr ? laid->piece->element_of(driver_road.road) : RoadElement{};
}

const VehicleState* Frame::find_vehicle(std::optional<std::uint32_t> id) const {
    if (!id)
        return nullptr;
    const auto found = std::ranges::lower_bound(vehicles, *id, {}, &VehicleState::id);
    return found != vehicles.end() && found->id == id ? &*found : nullptr;
}

const ActorView* Frame::actor_of(const VehicleState& vehicle) const {
    return find_actor(actors, vehicle.id, false);
}

const ActorView* Frame::actor_of(const Figure& figure) const {
    return find_actor(actors, figure.id, true);
}

} // namespace roadloom
