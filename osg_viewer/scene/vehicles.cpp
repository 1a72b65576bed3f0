#include "osg_viewer/scene/vehicles.hpp"

#include "instantiation/mesh/actor_meshes.hpp"
#include "instantiation/mesh/two_wheeler_mesh.hpp"
#include "instantiation/open_door.hpp"
#include "osg_viewer/art/figure_look.hpp"
#include "osg_viewer/art/vehicle_lights.hpp"
#include "osg_viewer/view/camera.hpp"

namespace roadloom {
namespace {

constexpr double largest_ball = 0.5;    // m
constexpr double cadence = 1.1;         // turns of a bicycle's crank in a s
constexpr int crank_steps = 24;         // poses in a turn
constexpr double least_pedalling = 0.3; // m/s, below which a cyclist puts a foot down
constexpr Colour beacon_lens{24, 56, 170};

/// As vehicle.vert has them.
namespace lamp_bit {
constexpr unsigned brake = 1, left = 2, right = 4, beam = 8, beacon = 16;
} // namespace lamp_bit

osg::ref_ptr<Batch> batch_of(const Mesh& mesh, const Materials& materials) {
    namespace paints = vehicle_paint;
    osg::ref_ptr batch = new Batch(materials.vehicle, 0);
    fill_shape(*batch, mesh);
    osg::ref_ptr colours = new osg::Vec4ubArray;
    osg::ref_ptr parts = new osg::Vec4Array;
    for (const Vertex& vertex : mesh.vertices) {
        const auto is = [&](Paint paint) { return vertex.paint == paint ? 1.0F : 0.0F; };
        const osg::Vec4f part{is(paints::body), is(paints::tail_lamp), is(paints::head_lamp),
                              is(paints::left_indicator) - is(paints::right_indicator)};
        // What lies on the body or the road is on a higher layer, so that it does not flicker in the distance.
        const bool is_on_top =
            part.x() == 0 && (part.length2() > 0 || vertex.paint == paints::glass || vertex.position[2] < 0.03F);
        const auto [red, green, blue] = vertex.paint.colour;
        colours->push_back({red, green, blue, static_cast<GLubyte>(is_on_top ? Layer::marking : Layer::base)});
        parts->push_back(part);
    }
    colours->setNormalize(true);
    batch->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, parts);
    return batch;
}

unsigned lamp_bits_of(const VehicleLights& lights) {
    return (lights.brake ? lamp_bit::brake : 0) | (lights.left ? lamp_bit::left : 0) |
           (lights.right ? lamp_bit::right : 0) | (lights.low_beam || lights.high_beam ? lamp_bit::beam : 0);
}

Colour body_colour(const VehicleState& vehicle, const ActorView* actor) {
    return actor != nullptr && actor->colour ? colour_from_bits(*actor->colour) : vehicle_colour(vehicle.id);
}

} // namespace

struct Vehicles::Instance {
    Vec3 place; ///< m from the eye
    Axes axes;
    Vec3 stretch;
    Colour colour;
    unsigned lamps = 0;
    float tunnel_depth = 0; ///< m
};

Mesh Vehicles::Shape::mesh() const {
    switch (part) {
    case Part::ball:
        return ball_mesh();
    case Part::cyclist:
        return bicycle_mesh({null_unless(crank >= 0, 2 * pi * crank / crank_steps), side}, vehicle_paint::body);
    case Part::door:
        return door_mesh(kind);
    case Part::doorway:
        return doorway_mesh(kind, side);
    case Part::beacon:
        return beacon_mesh();
    default:
        return vehicle_mesh(kind, part == Part::coarse);
    }
}

Vehicles::Vehicles(const Materials& materials, Quality quality)
    : materials_(materials), fine_within_(quality == Quality::low ? 90 : 400) {}

void Vehicles::show(const Frame& frame, std::optional<std::uint32_t> seat, const ActorModels& models,
                    const TunnelView& tunnels, Ground& ground) {
    for (auto& [shape, fleet] : fleets_)
        fleet.clear();
    const VehicleState* seated = frame.find_vehicle(seat);
    const Vec3 eye = seated != nullptr ? seated->position : frame.driver.position;
    for (const VehicleState& vehicle : frame.vehicles) {
        if (&vehicle == seated || distance(vehicle.position.plan(), frame.driver.position.plan()) > frame.visibility)
            continue;
        const ActorView* actor = frame.actor_of(vehicle);
        const VehicleLights lights = lights_of(vehicle, actor, frame.time);
        const Instance body{vehicle.position - eye, vehicle_axes(vehicle),
                            stretch_of(vehicle),    body_colour(vehicle, actor),
                            lamp_bits_of(lights),   tunnels.depth_of(vehicle.position, ground)};
        if (!models.has_model(actor))
            add(body_shape(vehicle, norm(body.place) > fine_within_, frame.time), body);
        if (actor != nullptr)
            add_door(vehicle, frame, body);
        if (lights.has_beacon)
            add_beacon(vehicle, lights.beacon_flash, body);
    }
    for (auto& [shape, fleet] : fleets_)
        fleet.finish();
    place_->setMatrix(osg::Matrixd::translate(to_osg(eye)));
}

Vehicles::Shape Vehicles::body_shape(const VehicleState& vehicle, bool is_far, double time) {
    const VehicleBuild build = vehicle.build();
    if (vehicle.kind == VehicleKind::object && build.length < largest_ball && build.length == build.width &&
        build.length == build.height)
        return {Shape::Part::ball};
    if (vehicle.kind != VehicleKind::bicycle)
        return {is_far ? Shape::Part::coarse : Shape::Part::fine, vehicle.kind};
    const int crank = static_cast<int>(crank_steps * std::fmod(cadence * time + 0.37 * vehicle.id, 1));
    return {Shape::Part::cyclist, vehicle.kind, vehicle.indicator, vehicle.speed >= least_pedalling ? crank : -1};
}

void Vehicles::add(const Shape& shape, const Instance& instance) {
    auto fleet = fleets_.find(shape);
    if (fleet == fleets_.end()) {
        fleet = fleets_.emplace(shape, batch_of(shape.mesh(), materials_)).first;
        place_->addChild(&fleet->second.batch());
    }
    osg::Vec4f colour = to_osg(instance.colour);
    colour.a() = static_cast<float>(instance.stretch.z);
    fleet->second.add({osg::Vec4d(to_osg(instance.place), instance.lamps),
                       osg::Vec4d(to_osg(instance.axes.forward), instance.stretch.x), colour,
                       osg::Vec4d(to_osg(instance.stretch.y * instance.axes.left), instance.tunnel_depth)});
}

void Vehicles::add_door(const VehicleState& vehicle, const Frame& frame, Instance body) {
    const std::optional<OpenDoor> door = open_door_of(vehicle, frame);
    if (!door)
        return;
    add({Shape::Part::doorway, vehicle.kind, door->hinge.y > 0 ? 1 : -1}, body);
    body.place = body.place + body.axes.outer(at_height(door->hinge, 0));
    body.axes = body.axes.outer(Axes::turned(door->angle, 0));
    add({Shape::Part::door, vehicle.kind}, body);
}

void Vehicles::add_beacon(const VehicleState& vehicle, int flash, Instance body) {
    body.place = body.place + body.axes.outer(beacon_place(vehicle));
    body.stretch = {1, beacon_stretch(vehicle), 1};
    body.colour = beacon_lens;
    body.lamps = lamp_bit::beacon | (flash > 0 ? lamp_bit::left : 0) | (flash < 0 ? lamp_bit::right : 0);
    add({Shape::Part::beacon}, body);
}

} // namespace roadloom
