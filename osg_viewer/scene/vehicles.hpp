#pragma once

#include "osg_viewer/scene/instances.hpp"
#include "osg_viewer/scene/tunnel_view.hpp"

namespace roadloom {

/// Whether a vehicle's indicator is in the lit half of its beat.
bool is_flashing(const VehicleState& vehicle, double time);

/// The ambient vehicles: one draw call for the near ones of each kind, and one for the far ones.
class Vehicles {
public:
    Vehicles(const Materials& materials, Quality quality);

    osg::Node& node() const { return *place_; }
    /// The one that the picture is taken from is left out.
    void show(const Frame& frame, std::optional<std::uint32_t> seat, const TunnelView& tunnels, Ground& ground);

private:
    double fine_within_; // m
    osg::ref_ptr<osg::MatrixTransform> place_ = placed_at({});
    std::vector<Instances> fleets_; // for each kind, the fine one and the coarse one
};

} // namespace roadloom
