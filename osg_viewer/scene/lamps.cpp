#include "osg_viewer/scene/lamps.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"
#include "osg_viewer/scene/vehicles.hpp"
#include "osg_viewer/view/camera.hpp"

namespace roadloom {
namespace {

/// Positions are in m from the driver.
struct Halos {
    osg::ref_ptr<osg::Vec3Array> positions = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec3Array> facings = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec4Array> colours = new osg::Vec4Array;
    osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;

    /// The mask goes to the shader in place of an opacity.
    void add(Vec3 position, Vec3 facing, Colour colour, SignalHead::Mask mask = SignalHead::Mask::round) const {
        for (const osg::Vec2f corner : std::array<osg::Vec2f, 4>{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}) {
            positions->push_back(to_osg(position));
            facings->push_back(to_osg(facing));
            colours->push_back(to_osg(colour));
            colours->back().a() = static_cast<float>(mask) / 8;
            corners->push_back(corner);
        }
    }
};

void add_signal(const Halos& halos, const SignalHead& head, const Frame& frame) {
    const Vec3 offset = head.position - frame.driver.position;
    const Vec3 facing = at_height(-direction(head.heading), 0);
    const Vec3 up{0, 0, head.rise()};
    const Aspect aspect = head.lit(frame.signals);
    if (aspect.red)
        halos.add(offset + up, facing, {255, 44, 32}, head.mask);
    if (aspect.amber)
        halos.add(offset, facing, {255, 184, 28}, head.mask);
    if (aspect.green)
        halos.add(offset - up, facing, {36, 255, 160}, head.mask);
}

void add_vehicle(const Halos& halos, const VehicleState& vehicle, const Frame& frame) {
    const Axes axes = vehicle_axes(vehicle);
    const Vec3 offset = vehicle.position - frame.driver.position;
    for (const double side : {-1.0, 1.0})
        for (const double end : {-1.0, 1.0}) {
            const Vec3 left = end > 0 ? head_lamp_place(vehicle.kind) : tail_lamp_place(vehicle.kind);
            const Colour tail = vehicle.brakes ? Colour{255, 60, 40} : Colour{170, 20, 14};
            halos.add(offset + axes.outer(Vec3{left.x, side * left.y, left.z}), end * axes.forward,
                      end > 0 ? Colour{255, 250, 225} : tail);
            if (side == vehicle.indicator && is_flashing(vehicle, frame.time))
                halos.add(offset + axes.outer(Vec3{left.x, side * (left.y + 0.3), left.z}), end * axes.forward,
                          {255, 170, 20});
        }
}

} // namespace

void Lamps::light(const std::vector<SignalHead>& heads, const Frame& frame, const ViewOptions& options, bool is_dark) {
    const Halos halos;
    for (const SignalHead& head : heads)
        if (options.seat || dot(head.position.plan() - frame.driver.position.plan(), direction(head.heading)) > -5)
            add_signal(halos, head, frame);
    for (const auto& [offset, facing, colour] : obstacles_.lit_in(frame, is_dark))
        halos.add(offset, facing, colour);
    for (const VehicleState& vehicle : frame.vehicles) {
        if (is_dark && vehicle.id != options.seat)
            add_vehicle(halos, vehicle, frame);
        if (const Vec3 above =
                vehicle.position - frame.driver.position + Vec3{0, 0, build_of(vehicle.kind).height + 0.6};
            vehicle.id == options.marked && !options.seat)
            halos.add(above, Vec3{0, 0, 1} - (2 / std::max(norm(above), 1.0)) * at_height(above.plan(), 0),
                      {60, 220, 255});
    }
    place_->removeChildren(0, 1);
    if (halos.positions->empty())
        return;
    osg::ref_ptr batch = new Batch(materials_.lamp, mask::plain);
    batch->setVertexArray(halos.positions);
    batch->setNormalArray(halos.facings, osg::Array::BIND_PER_VERTEX);
    batch->setColorArray(halos.colours, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, halos.corners);
    batch->add_quads(halos.positions->size() / 4);
    place_->setMatrix(osg::Matrixd::translate(to_osg(frame.driver.position)));
    place_->addChild(batch);
}

} // namespace roadloom
