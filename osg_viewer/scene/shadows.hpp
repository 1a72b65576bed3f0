#pragma once

#include "osg_viewer/scene/panes.hpp"

namespace roadloom {

/// Two shadow maps about the driver, a fine one and a wide one. They serve all screens and mirrors.
class Shadows {
public:
    /// What is drawn under the `receivers` states gets the shadows of `scene`.
    Shadows(osg::Group& root, osg::Node& scene, osg::StateSet& receivers);

    void follow(Vec3 driver, Vec3 to_sun);

private:
    osg::StateSet& receivers_;
    std::array<osg::ref_ptr<osg::Camera>, 2> cameras_;
};

} // namespace roadloom
