#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"
#include "osg_viewer/scene/actor_models.hpp"
#include "osg_viewer/scene/geometry.hpp"
#include "osg_viewer/scene/obstacle_lamps.hpp"

namespace roadloom {

/// The lit lamps of all signals near the driver, those of vehicles in the dark, the beams and beacons of actors, and
/// the mark over a vehicle, in one draw call.
class Lamps {
public:
    explicit Lamps(const Materials& materials) : materials_(materials) {}

    osg::Node& node() const { return *place_; }
    void light(const std::vector<SignalHead>& heads, const Frame& frame, const ViewOptions& options,
               const ActorModels& models, bool is_dark);

private:
    const Materials& materials_;
    ObstacleLamps obstacles_;
    osg::ref_ptr<osg::MatrixTransform> place_ = placed_at({});
};

} // namespace roadloom
