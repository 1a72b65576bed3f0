#include "osg_viewer/scene/panes.hpp"

#include <osg/FrontFace>

namespace roadloom {

osg::Matrix3 matrix_of(Vec3 x, Vec3 y, Vec3 z) {
    osg::Matrix3 matrix;
    for (int index = 0; const double value : {x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z})
        matrix[index++] = static_cast<float>(value);
    return matrix;
}

void look_through(osg::Camera& camera, const Eye& eye, Vec3 driver) {
    const auto& [forward, left, up] = eye.axes;
    camera.setViewMatrix(osg::Matrixd::translate(-to_osg(eye.position)) *
                         osg::Matrixd::lookAt({}, to_osg(forward), to_osg(up)));
    const auto [x, y] = eye.extent;
    const auto [near, far] = eye.depth;
    camera.setProjectionMatrix(
        eye.parallel ? osg::Matrixd::ortho(x.low, x.high, y.low, y.high, near, far)
                     : osg::Matrixd::frustum(near * x.low, near * x.high, near * y.low, near * y.high, near, far));
    osg::StateSet& states = *camera.getOrCreateStateSet();
    set_uniform(states, "eye_to_world", matrix_of(-1 * left, up, -1 * forward));
    set_uniform(states, "driver", osg::Vec3f(to_osg(driver - eye.position)));
    set_uniform(states, "is_parallel", eye.parallel);
    set_uniform(states, "pixel_size", static_cast<float>(y.size() / camera.getViewport()->height()));
}

ScreenBox in_pixels(const ScreenBox& shares, const ViewOptions& options) {
    const auto rounded = [](Range range, int size) {
        const double low = std::round(range.low * size);
        return Range{low, std::max(low + 1, std::round(range.high * size))};
    };
    return {rounded(shares.x, options.width), rounded(shares.y, options.height)};
}

void Panes::show(const std::vector<Pane>& panes, Vec3 driver, const ViewOptions& options) {
    std::size_t used = 0;
    for (const Pane& pane : panes) {
        const ScreenBox pixels = in_pixels(pane.window, options);
        if (pane.is_mirror()) {
            const double rim = std::ceil(0.04 * pixels.y.size());
            osg::Camera& frame = camera(used++, {pixels.x.widened(rim), pixels.y.widened(rim)});
            frame.setClearMask(GL_COLOR_BUFFER_BIT);
            frame.setCullMask(0);
        }
        osg::Camera& view = camera(used++, pixels);
        view.setClearMask(GL_DEPTH_BUFFER_BIT);
        view.setCullMask(mask::plain | mask::caster | (pane.shows_car ? mask::car : 0) |
                         (pane.is_mirror() ? 0 : mask::tufts));
        look_through(view, pane.eye, driver);
        view.getStateSet()->setAttribute(
            new osg::FrontFace(pane.is_mirror() ? osg::FrontFace::CLOCKWISE : osg::FrontFace::COUNTER_CLOCKWISE));
    }
    if (used < group_->getNumChildren())
        group_->removeChildren(used, group_->getNumChildren() - used);
}

osg::Camera& Panes::camera(std::size_t index, const ScreenBox& pixels) {
    if (index == group_->getNumChildren()) {
        osg::ref_ptr added = new osg::Camera;
        added->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
        added->setRenderOrder(osg::Camera::POST_RENDER, static_cast<int>(index));
        added->setClearColor({0.04F, 0.04F, 0.05F, 1});
        added->setViewport(0, 0, 1, 1);
        added->addChild(&scene_);
        group_->addChild(added);
    }
    osg::Camera& found = *group_->getChild(index)->asCamera();
    found.getViewport()->setViewport(pixels.x.low, pixels.y.low, pixels.x.size(), pixels.y.size());
    return found;
}

} // namespace roadloom
