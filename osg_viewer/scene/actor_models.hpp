#pragma once

#include "osg_viewer/scene/models.hpp"
#include "osg_viewer/scene/tunnel_view.hpp"

namespace roadloom {

/// The actors that are drawn as a user's model.
class ActorModels {
public:
    explicit ActorModels(const Materials& materials) : models_(materials) {}

    osg::Node& node() const { return *group_; }
    /// The one that the picture is taken from is left out.
    void show(const Frame& frame, std::optional<std::uint32_t> seat, const TunnelView& tunnels, Ground& ground);
    /// Whether it has a model that could be read, in that frame. Null is an ambient road user.
    bool has_model(const ActorView* actor) const;

private:
    Models models_;
    osg::ref_ptr<osg::Group> group_ = new osg::Group;
    std::vector<const ActorView*> modelled_;
};

} // namespace roadloom
