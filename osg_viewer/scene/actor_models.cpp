#include "osg_viewer/scene/actor_models.hpp"

#include "osg_viewer/view/camera.hpp"

namespace roadloom {
namespace {

/// An action may have made it invisible.
bool is_listed(const Frame& frame, const ActorView& actor) {
    if (!walks(actor.kind))
        return frame.find_vehicle(actor.id) != nullptr;
    const std::shared_ptr<const CrowdTick>& tick = frame.crowds[CrowdLayer::crossers].after;
    return tick && std::ranges::binary_search(tick->figures, actor.id, {}, &Figure::id);
}

} // namespace

void ActorModels::show(const Frame& frame, std::optional<std::uint32_t> seat, const TunnelView& tunnels,
                       Ground& ground) {
    group_->removeChildren(0, group_->getNumChildren());
    modelled_.clear();
    for (const ActorView& actor : frame.actors) {
        const osg::ref_ptr model = actor.model && actor.id != 0 ? models_.centred(*actor.model) : nullptr;
        if (!model)
            continue;
        modelled_.push_back(&actor);
        const VehicleState* vehicle = walks(actor.kind) ? nullptr : frame.find_vehicle(actor.id);
        if (!is_listed(frame, actor) ||
            distance(actor.position.plan(), frame.driver.position.plan()) > frame.visibility ||
            (vehicle != nullptr && vehicle->id == seat))
            continue;
        const auto [x, y, z] = vehicle != nullptr ? vehicle_axes(*vehicle) : Axes::turned(actor.heading, 0);
        const Vec3 at = actor.position;
        const osg::ref_ptr place = new osg::MatrixTransform(
            osg::Matrixd(x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, at.x, at.y, at.z, 1));
        set_uniform(*place->getOrCreateStateSet(), "own_tunnel_depth", tunnels.depth_of(at, ground));
        place->addChild(model);
        group_->addChild(place);
    }
}

bool ActorModels::has_model(const ActorView* actor) const {
    return std::ranges::count(modelled_, actor) > 0;
}

} // namespace roadloom
