#include "osg_viewer/mesh_supply.hpp"

namespace roadloom {
namespace {

constexpr double margin = 100;      // m around the view that are made ready before they show
constexpr double reorder_after = 8; // m of travel

} // namespace

const Parts& MeshSupply::parts_for(const World& world, const View& view) {
    if (pending_.valid() && (!covers(view) || pending_.wait_for(std::chrono::seconds(0)) == std::future_status::ready))
        receive();
    if (!covers(view)) {
        order(world, view);
        receive();
    }
    const bool outdated = world.pieces != ordered_world_.pieces || world.far_ground != ordered_world_.far_ground ||
                          distance(view.centre, ordered_view_.centre) > reorder_after;
    if (outdated && !pending_.valid())
        order(world, view);
    return parts_;
}

void MeshSupply::order(const World& world, const View& view) {
    ordered_world_ = world;
    ordered_view_ = {view.centre, view.radius + margin};
    pending_ = std::async(std::launch::async, &ViewMeshes::update, &meshes_, ordered_world_, ordered_view_);
}

void MeshSupply::receive() {
    parts_ = pending_.get();
    covered_ = ordered_view_;
}

bool MeshSupply::covers(const View& view) const {
    return covered_ && distance(view.centre, covered_->centre) + view.radius <= covered_->radius;
}

} // namespace roadloom
