#include "osg_viewer/scene/lamps.hpp"

#include "instantiation/mesh/actor_meshes.hpp"
#include "instantiation/mesh/two_wheeler_mesh.hpp"
#include "osg_viewer/art/vehicle_lights.hpp"
#include "osg_viewer/view/camera.hpp"

namespace roadloom {
namespace {

// Sizes beside the halo of a signal's lamp.
constexpr float faint_halo = 0.6F;
constexpr float high_beam_halo = 3; // a flash must be seen in a mirror by day
constexpr float beacon_halo = 1.6F;

/// Positions are in m from the driver.
struct Halos {
    osg::ref_ptr<osg::Vec3Array> positions = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec3Array> facings = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec4Array> colours = new osg::Vec4Array;
    osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;

    /// The mask goes to the shader in place of an opacity.
    void add(Vec3 position, Vec3 facing, Colour colour, SignalHead::Mask mask = SignalHead::Mask::round,
             float size = 1) const {
        for (const osg::Vec2f corner : std::array<osg::Vec2f, 4>{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}) {
            positions->push_back(to_osg(position));
            facings->push_back(to_osg(facing));
            colours->push_back(to_osg(colour));
            colours->back().a() = static_cast<float>(mask) / 8;
            corners->push_back(corner * size);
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

/// For a lamp that is seen from all around.
Vec3 facing_the_driver(Vec3 offset) {
    return Vec3{0, 0, 1} - (2 / std::max(norm(offset), 1.0)) * at_height(offset.plan(), 0);
}

/// The halos of one vehicle.
struct VehicleHalos {
    const Halos& halos;
    const VehicleState& vehicle;
    VehicleLights lights;
    Vec3 offset; ///< m from the driver
    Axes axes = vehicle_axes(vehicle);

    /// `place` is in its kind's shape. It shines away from the middle.
    void add(Vec3 place, Colour colour, float size) const {
        halos.add(offset + axes.outer(at_own_size(vehicle, place)), std::copysign(1.0, place.x) * axes.forward, colour,
                  SignalHead::Mask::round, size);
    }

    /// A two-wheeler has only one.
    void add_pair(Vec3 left, Colour colour, float size) const {
        add(left, colour, size);
        if (left.y != 0)
            add({left.x, -left.y, left.z}, colour, size);
    }

    void add_indicators(float size) const {
        const double aside = has_cabin(vehicle.kind) ? 0.3 : motorcycle_indicator_offset; // m from the lamp
        for (const Vec3 left : {head_lamp_place(vehicle.kind), tail_lamp_place(vehicle.kind)})
            for (const auto& [side, is_lit] : {std::pair(1, lights.left), {-1, lights.right}})
                if (is_lit && vehicle.kind != VehicleKind::bicycle)
                    add({left.x, side * (left.y + aside), left.z}, {255, 170, 20}, size);
    }

    /// By day its mesh shows all but the beams. A user's model has no lamps that could.
    void add_lamps(bool is_dark, bool has_model) const {
        const float size = is_dark && vehicle.kind != VehicleKind::bicycle ? 1 : faint_halo;
        if (is_dark || lights.low_beam || lights.high_beam)
            add_pair(head_lamp_place(vehicle.kind), {255, 250, 225}, lights.high_beam ? high_beam_halo : size);
        if (is_dark || (has_model && lights.brake))
            add_pair(tail_lamp_place(vehicle.kind), lights.brake ? Colour{255, 60, 40} : Colour{170, 20, 14}, size);
        if (is_dark || has_model)
            add_indicators(size);
    }

    void add_beacon() const {
        const Vec3 lamp{0, lights.beacon_flash * beacon_stretch(vehicle) * left_beacon_lamp.y, left_beacon_lamp.z};
        const Vec3 place = offset + axes.outer(beacon_place(vehicle) + lamp);
        halos.add(place, facing_the_driver(place), {50, 110, 255}, SignalHead::Mask::round, beacon_halo);
    }
};

} // namespace

void Lamps::light(const std::vector<SignalHead>& heads, const Frame& frame, const ViewOptions& options,
                  const ActorModels& models, bool is_dark) {
    const Halos halos;
    for (const SignalHead& head : heads)
        if (options.seat || dot(head.position.plan() - frame.driver.position.plan(), direction(head.heading)) > -5)
            add_signal(halos, head, frame);
    for (const auto& [offset, facing, colour] : obstacles_.lit_in(frame, is_dark))
        halos.add(offset, facing, colour);
    for (const VehicleState& vehicle : frame.vehicles) {
        if (const ActorView* actor = frame.actor_of(vehicle);
            (is_dark || actor != nullptr) && vehicle.id != options.seat) {
            const VehicleHalos own{halos, vehicle, lights_of(vehicle, actor, frame.time),
                                   vehicle.position - frame.driver.position};
            if (vehicle.kind != VehicleKind::object)
                own.add_lamps(is_dark, models.has_model(actor));
            if (own.lights.beacon_flash != 0)
                own.add_beacon();
        }
        if (const Vec3 above = vehicle.position - frame.driver.position + Vec3{0, 0, vehicle.build().height + 0.6};
            vehicle.id == options.marked && !options.seat)
            halos.add(above, facing_the_driver(above), {60, 220, 255});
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
