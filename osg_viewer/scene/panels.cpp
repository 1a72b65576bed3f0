#include "osg_viewer/scene/panels.hpp"

#include <osg/BlendFunc>

namespace roadloom {
namespace {

osg::ref_ptr<Batch> textured_quad(Vec2 size, osg::Texture2D* texture) {
    osg::ref_ptr corners = new osg::Vec3Array;
    osg::ref_ptr in_picture = new osg::Vec2Array;
    for (const auto [x, y] : std::array<Vec2, 4>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}) {
        corners->push_back(to_osg(Vec3{x * size.x, y * size.y, 0}));
        in_picture->push_back(osg::Vec2d(x, 1 - y));
    }
    osg::ref_ptr batch = new Batch(new osg::StateSet, mask::plain);
    batch->getStateSet()->setTextureAttributeAndModes(unit::own, texture);
    batch->setVertexArray(corners);
    batch->setTexCoordArray(0, in_picture);
    batch->setColorArray(new osg::Vec4Array(1, std::array{osg::Vec4f(1, 1, 1, 1)}.data()), osg::Array::BIND_OVERALL);
    batch->add_quads(1);
    return batch;
}

} // namespace

Panels::Panels(osg::State& state) : state_(state) {
    camera_->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera_->setRenderOrder(osg::Camera::POST_RENDER, render_order);
    camera_->setClearMask(0);
    camera_->setViewport(0, 0, 1, 1);
    osg::StateSet& states = *camera_->getOrCreateStateSet();
    states.setMode(GL_LIGHTING, osg::StateAttribute::OFF);
    states.setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    states.setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    states.setRenderBinDetails(1, "TraversalOrderBin");
}

void Panels::begin(const ScreenBox& pixels) {
    const auto [x, y] = pixels;
    if (const Vec2 size{x.size(), y.size()}; std::exchange(screen_, size) != size)
        panels_.clear();
    std::erase_if(panels_, [](const auto& each) { return !each.second.is_used && !each.second.is_kept; });
    for (auto& [name, panel] : panels_)
        panel.is_used = false;
    camera_->removeChildren(0, camera_->getNumChildren());
    camera_->getViewport()->setViewport(x.low, y.low, x.size(), y.size());
    camera_->setProjectionMatrixAsOrtho2D(0, x.size(), 0, y.size());
}

Panel& Panels::get(const std::string& name, const std::function<Picture()>& make) {
    Panel& panel = panels_[name];
    panel.is_used = true;
    if (panel.batch)
        return panel;
    const Picture picture = make();
    panel.size = {1.0 * picture.width(), 1.0 * picture.height()};
    const osg::ref_ptr texture = texture_of(picture);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    state_.applyTextureAttribute(unit::own, texture); // sends it to the graphics card, also where it is for later
    panel.batch = textured_quad(panel.size, texture);
    return panel;
}

void Panels::keep_none() {
    for (auto& [name, panel] : panels_)
        panel.is_kept = false;
}

void Panels::place(const Panel& panel, const osg::Matrixd& matrix) {
    osg::ref_ptr node = new osg::MatrixTransform(matrix);
    node->addChild(panel.batch);
    camera_->addChild(node);
}

void Panels::place(const Panel& panel, Vec2 corner, double scale) {
    place(panel, osg::Matrixd::scale(scale, scale, 1) *
                     osg::Matrixd::translate(std::floor(corner.x), std::floor(corner.y), 0));
}

} // namespace roadloom
