#pragma once

#include "instantiation/ground/ground.hpp"
#include "osg_viewer/scene/actor_models.hpp"
#include "osg_viewer/scene/instances.hpp"
#include "osg_viewer/scene/tunnel_view.hpp"

namespace roadloom {

/// People, animals and birds: for each kind, one draw call for the near ones, the farther ones and the farthest.
class FigureView {
public:
    FigureView(const Materials& materials, Quality quality);

    osg::Node& node() const { return *place_; }
    /// The ground must be that of the frame's world. One that has a model is left out.
    void show(const Frame& frame, std::optional<std::uint32_t> seat, const ActorModels& models,
              const TunnelView& tunnels, Ground& ground);

private:
    double fine_within_; // m, for a figure of a person's size
    osg::ref_ptr<osg::MatrixTransform> place_ = placed_at({});
    std::vector<Instances> shapes_; // by kind, and then by level of detail
    std::vector<Figure> figures_;   // kept for its memory
};

} // namespace roadloom
