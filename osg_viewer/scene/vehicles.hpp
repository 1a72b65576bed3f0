#pragma once

#include "osg_viewer/scene/actor_models.hpp"
#include "osg_viewer/scene/instances.hpp"
#include "osg_viewer/scene/tunnel_view.hpp"

#include <map>

namespace roadloom {

/// The vehicles: one draw call for the near ones of each kind, one for the far ones, and one for each shape that only
/// actors have.
class Vehicles {
public:
    Vehicles(const Materials& materials, Quality quality);

    osg::Node& node() const { return *place_; }
    /// The one that the picture is taken from is left out, and so is the body of one that has a model.
    void show(const Frame& frame, std::optional<std::uint32_t> seat, const ActorModels& models,
              const TunnelView& tunnels, Ground& ground);

private:
    struct Shape {
        enum class Part { fine, coarse, ball, cyclist, door, doorway, beacon };

        Part part = Part::fine;
        VehicleKind kind = VehicleKind::saloon;
        int side = 0;  ///< of a doorway, or of a cyclist's signal; 1 is the left
        int crank = 0; ///< a cyclist's, in steps; negative while standing

        Mesh mesh() const;
        friend auto operator<=>(const Shape&, const Shape&) = default;
    };
    struct Instance;

    static Shape body_shape(const VehicleState& vehicle, bool is_far, double time);
    void add(const Shape& shape, const Instance& instance);
    void add_door(const VehicleState& vehicle, const Frame& frame, Instance body);
    void add_beacon(const VehicleState& vehicle, int flash, Instance body);

    const Materials& materials_;
    double fine_within_; // m
    osg::ref_ptr<osg::MatrixTransform> place_ = placed_at({});
    std::map<Shape, Instances> fleets_; // each is made when it is first needed
};

} // namespace roadloom
