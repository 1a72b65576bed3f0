// What the shaders need to know of the tunnels in view.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "osg_viewer/scene/geometry.hpp"

namespace roadloom {

class TunnelView {
public:
    /// The depth of all that is in no tunnel, m.
    static constexpr float outside = -50;

    explicit TunnelView(const Materials& materials) : materials_(materials) {}

    /// It closes each bore at the edge of the view, where the sky would show.
    osg::Node& node() const { return *curtains_; }
    /// Sets the shared uniforms.
    void show(const Frame& frame);

    /// Whether the scenario has any. That stays so, as a change would make the shaders compile in mid-drive.
    bool are_needed() const { return are_needed_; }
    /// m from the nearest portal, as far as daylight tells.
    float depth_of(Vec3 position, Ground& ground) const;

private:
    void take_stock(const World& world);

    const Materials& materials_;
    osg::ref_ptr<osg::Group> curtains_ = new osg::Group;
    std::shared_ptr<const std::vector<LaidPiece>> pieces_;
    std::shared_ptr<const Network> searched_;
    std::vector<const LaidPiece*> with_tunnels_; // of `pieces_`
    bool are_needed_ = false;
    bool are_in_view_ = false;
};

} // namespace roadloom
