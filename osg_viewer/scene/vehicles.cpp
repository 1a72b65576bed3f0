#include "osg_viewer/scene/vehicles.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"
#include "osg_viewer/view/camera.hpp"

namespace roadloom {
namespace {

constexpr double flash_rate = 1.5; // Hz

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

} // namespace

bool is_flashing(const VehicleState& vehicle, double time) {
    return vehicle.indicator != 0 && std::fmod(flash_rate * time + 0.37 * vehicle.id, 1) < 0.55;
}

Vehicles::Vehicles(const Materials& materials, Quality quality) : fine_within_(quality == Quality::low ? 90 : 400) {
    for (int kind = 0; kind <= static_cast<int>(VehicleKind::truck); ++kind)
        for (const bool is_coarse : {false, true})
            place_->addChild(
                &fleets_.emplace_back(batch_of(vehicle_mesh(static_cast<VehicleKind>(kind), is_coarse), materials))
                     .batch());
}

void Vehicles::show(const Frame& frame, std::optional<std::uint32_t> seat, const TunnelView& tunnels, Ground& ground) {
    for (Instances& fleet : fleets_)
        fleet.clear();
    const VehicleState* seated = frame.find_vehicle(seat);
    const Vec3 eye = seated != nullptr ? seated->position : frame.driver.position;
    for (const VehicleState& vehicle : frame.vehicles) {
        if (&vehicle == seated || distance(vehicle.position.plan(), frame.driver.position.plan()) > frame.visibility)
            continue;
        Instances& fleet =
            fleets_[2 * static_cast<std::size_t>(vehicle.kind) + (norm(vehicle.position - eye) > fine_within_ ? 1 : 0)];
        const Axes axes = vehicle_axes(vehicle);
        fleet.add({osg::Vec4d(to_osg(vehicle.position - eye), vehicle.brakes ? 1 : 0),
                   osg::Vec4d(to_osg(axes.forward), is_flashing(vehicle, frame.time) ? vehicle.indicator : 0),
                   to_osg(vehicle_colour(vehicle.id)),
                   osg::Vec4d(to_osg(axes.left), tunnels.depth_of(vehicle.position, ground))});
    }
    for (Instances& fleet : fleets_)
        fleet.finish();
    place_->setMatrix(osg::Matrixd::translate(to_osg(eye)));
}

} // namespace roadloom
