#pragma once

#include "osg_viewer/scene/materials.hpp"
#include "osg_viewer/view/camera.hpp"

#include <osg/Camera>

namespace roadloom {

/// The columns of a shader's mat3.
osg::Matrix3 matrix_of(Vec3 x, Vec3 y, Vec3 z);

/// Sets a camera's matrices, and the uniforms that go with them. Its viewport must be set.
void look_through(osg::Camera& camera, const Eye& eye, Vec3 driver);

/// The pixels of a part of the window, with borders that its neighbours share.
ScreenBox in_pixels(const ScreenBox& shares, const ViewOptions& options);

/// The cameras of the screens and mirrors.
class Panes {
public:
    explicit Panes(osg::Node& scene) : scene_(scene) {}

    osg::Node& node() const { return *group_; }
    osg::StateSet& states() const { return *group_->getOrCreateStateSet(); }

    void show(const std::vector<Pane>& panes, Vec3 driver, const ViewOptions& options);

private:
    osg::Camera& camera(std::size_t index, const ScreenBox& pixels);

    osg::Node& scene_;
    osg::ref_ptr<osg::Group> group_ = new osg::Group;
};

} // namespace roadloom
