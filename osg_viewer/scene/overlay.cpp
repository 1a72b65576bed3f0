#include "osg_viewer/scene/overlay.hpp"

#include "osg_viewer/art/faces.hpp"
#include "osg_viewer/art/lettering.hpp"
#include "osg_viewer/scene/panes.hpp"

#include <fmt/format.h>
#include <osg/BlendFunc>

namespace roadloom {

Overlay::Overlay() {
    camera_->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera_->setRenderOrder(osg::Camera::POST_RENDER, 1000);
    camera_->setClearMask(0);
    camera_->setViewport(0, 0, 1, 1);
    osg::StateSet& states = *camera_->getOrCreateStateSet();
    states.setMode(GL_LIGHTING, osg::StateAttribute::OFF);
    states.setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    states.setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    states.setRenderBinDetails(1, "TraversalOrderBin");
    for (const Item* item : {&dial_, &digits_, &needle_, &message_, &help_, &statistics_, &vehicle_})
        camera_->addChild(item->node);
}

template <typename Make>
void Overlay::set(Item& item, const std::string& name, Make make) {
    const std::string full_name = name.empty() ? "" : fmt::format("{} {} {}", screen_.x, screen_.y, name);
    if (std::exchange(item.name, full_name) == full_name)
        return;
    item.node->removeChildren(0, 1);
    if (name.empty())
        return;
    const Picture picture = make();
    item.size = {1.0 * picture.width(), 1.0 * picture.height()};
    osg::ref_ptr corners = new osg::Vec3Array;
    osg::ref_ptr in_picture = new osg::Vec2Array;
    for (const auto [x, y] : std::array<Vec2, 4>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}) {
        corners->push_back(to_osg(Vec3{x * item.size.x, y * item.size.y, 0}));
        in_picture->push_back(osg::Vec2d(x, 1 - y));
    }
    const osg::ref_ptr texture = texture_of(picture);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    osg::ref_ptr batch = new Batch(new osg::StateSet, mask::plain);
    batch->getStateSet()->setTextureAttributeAndModes(unit::own, texture);
    batch->setVertexArray(corners);
    batch->setTexCoordArray(0, in_picture);
    batch->setColorArray(new osg::Vec4Array(1, std::array{osg::Vec4f(1, 1, 1, 1)}.data()), osg::Array::BIND_OVERALL);
    batch->add_quads(1);
    item.node->addChild(batch);
}

void Overlay::show(const Labels& labels, double speed, const ViewOptions& options) {
    const auto [x, y] = in_pixels(main_window(options), options);
    screen_ = {x.size(), y.size()};
    camera_->getViewport()->setViewport(x.low, y.low, x.size(), y.size());
    camera_->setProjectionMatrixAsOrtho2D(0, x.size(), 0, y.size());
    show_text(message_, labels.message, {0.5, 0.78}, 0.045);
    show_text(help_, labels.help, {0.02, 0.03}, 0.024);
    show_text(statistics_, labels.statistics, {0.02, 0.97}, 0.024);
    show_text(vehicle_, labels.vehicle, {0.98, 0.97}, 0.024);
    show_speed(std::abs(speed), labels.gear, options.rig.speedometer);
}

void Overlay::show_text(Item& item, const std::string& text, Vec2 anchor, double size) {
    set(item, text, [&] {
        return label_picture(font_, text, std::max(static_cast<int>(size * screen_.y), 9),
                             static_cast<int>(0.8 * screen_.x));
    });
    item.node->setMatrix(osg::Matrixd::translate(std::floor(anchor.x * (screen_.x - item.size.x)),
                                                 std::floor(anchor.y * (screen_.y - item.size.y)), 0));
}

void Overlay::show_speed(double speed, const std::string& gear, Speedometer kind) {
    if (kind == Speedometer::none)
        return;
    const bool is_metric = kind == Speedometer::km_h;
    const double shown = speed * (is_metric ? 3.6 : 1 / mile_per_hour);
    const int top = is_metric ? 200 : 120;
    const int pixels = std::max(static_cast<int>(0.23 * screen_.y), 8);
    const std::string number = fmt::format("{}{:.0f}", gear, shown);
    set(dial_, "dial", [&] { return dial_picture(font_, pixels, top); });
    set(needle_, "needle", [&] { return needle_picture(pixels); });
    set(digits_, number, [&] {
        Picture picture(pixels, pixels / 2, {{}, 0});
        draw_text(picture, font_, number, pixels / 8, {255, 255, 255}, {0, 0.04 * pixels});
        draw_text(picture, font_, is_metric ? "km/h" : "mph", std::max(pixels / 15, 1), {200, 200, 200},
                  {0, 0.15 * pixels});
        return picture;
    });

    const osg::Matrixd corner =
        osg::Matrixd::translate(std::floor(screen_.x - 1.08 * pixels), std::floor(0.06 * pixels), 0);
    const osg::Vec3d middle(pixels / 2.0, pixels / 2.0, 0);
    dial_.node->setMatrix(corner);
    digits_.node->setMatrix(corner);
    needle_.node->setMatrix(osg::Matrixd::translate(-middle) *
                            osg::Matrixd::rotate(dial_sweep * (0.5 - std::min(shown / top, 1.0)), osg::Z_AXIS) *
                            osg::Matrixd::translate(middle) * corner);
}

} // namespace roadloom
