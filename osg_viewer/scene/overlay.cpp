#include "osg_viewer/scene/overlay.hpp"

#include "osg_viewer/art/faces.hpp"
#include "osg_viewer/scene/panes.hpp"
#include "osg_viewer/view/on_screen.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr Colour page_ground{28, 32, 38};
constexpr Colour shutter_colour{128, 128, 128}; // about as bright as the road, so that the eyes need not adapt

Speedometer speedometer_in(const Frame& frame, const Rig& rig) {
    if (!rig.has_local_unit || rig.speedometer != Speedometer::km_h)
        return rig.speedometer;
    const LaidPiece* own = frame.world.pieces ? frame.world.find(frame.driver_road.piece) : nullptr;
    return own != nullptr && own->piece->network->country->speed_unit == SpeedUnit::mph ? Speedometer::mph
                                                                                        : Speedometer::km_h;
}

} // namespace

Overlay::Overlay(osg::State& state, Pace pace) : pace_(pace), panels_(state) {
    cover_->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    cover_->setRenderOrder(osg::Camera::POST_RENDER, Panels::render_order - 1);
    cover_->setClearMask(GL_COLOR_BUFFER_BIT);
    cover_->setViewport(0, 0, 1, 1);
    group_->addChild(cover_);
    group_->addChild(&panels_.node());
}

void Overlay::show(const Frame& frame, const Labels& labels, double speed, const ViewOptions& options) {
    panels_.begin(in_pixels(main_window(options), options));
    if (!cover(*frame.presentation, options))
        show_speed(std::abs(speed), labels.gear, speedometer_in(frame, options.rig));
    if (options.has_main_screen && pace_ == Pace::real_time)
        presentation_.prepare(frame);
    if (options.has_main_screen)
        presentation_.show(frame);
    show_text(labels.help, {0.02, 0.03});
    show_text(labels.statistics, {0.02, 0.97});
    show_text(labels.vehicle, {0.98, 0.97});
    if (options.has_main_screen)
        presentation_.show_patch(*frame.presentation);
}

// The world is still drawn beneath, so that the frame that uncovers it takes no longer than any other.
bool Overlay::cover(const Presentation& presentation, const ViewOptions& options) {
    const bool has_page = is_covered_by_page(presentation);
    const bool is_covered = has_page || presentation.hides_road;
    cover_->setNodeMask(is_covered ? mask::plain : 0);
    cover_->setClearColor(to_osg(has_page ? page_ground : shutter_colour));
    cover_->getViewport()->setViewport(0, 0, options.width, options.height);
    return is_covered;
}

void Overlay::show_text(const std::string& text, Vec2 anchor) {
    if (text.empty())
        return;
    const Vec2 screen = panels_.screen();
    const Panel& panel = panels_.get("text " + text, [&] {
        return label_picture(easel_.bold, text, std::max(static_cast<int>(0.024 * screen.y), 9),
                             static_cast<int>(0.8 * screen.x));
    });
    panels_.place(panel, {anchor.x * (screen.x - panel.size.x), anchor.y * (screen.y - panel.size.y)});
}

void Overlay::show_speed(double speed, const std::string& gear, Speedometer kind) {
    if (kind == Speedometer::none)
        return;
    const bool is_metric = kind == Speedometer::km_h;
    const double shown = speed * (is_metric ? 3.6 : 1 / mile_per_hour);
    const int top = is_metric ? 200 : 120;
    const int pixels = std::max(static_cast<int>(0.23 * panels_.screen().y), 8);
    const std::string number = fmt::format("{}{:.0f}", gear, shown);
    Panel& dial =
        panels_.get(is_metric ? "dial" : "dial in mph", [&] { return dial_picture(easel_.bold, pixels, top); });
    Panel& needle = panels_.get("needle", [&] { return needle_picture(pixels); });
    dial.is_kept = needle.is_kept = true; // while a shutter hides them
    const Panel& digits = panels_.get((is_metric ? "km/h " : "mph ") + number, [&] {
        Picture picture(pixels, pixels / 2, {{}, 0});
        draw_text(picture, easel_.bold, number, pixels / 8, {255, 255, 255}, {0, 0.04 * pixels});
        draw_text(picture, easel_.bold, is_metric ? "km/h" : "mph", std::max(pixels / 15, 1), {200, 200, 200},
                  {0, 0.15 * pixels});
        return picture;
    });

    const osg::Matrixd corner =
        osg::Matrixd::translate(std::floor(panels_.screen().x - 1.08 * pixels), std::floor(0.06 * pixels), 0);
    const osg::Vec3d middle(pixels / 2.0, pixels / 2.0, 0);
    panels_.place(dial, corner);
    panels_.place(digits, corner);
    panels_.place(needle, osg::Matrixd::translate(-middle) *
                              osg::Matrixd::rotate(dial_sweep * (0.5 - std::min(shown / top, 1.0)), osg::Z_AXIS) *
                              osg::Matrixd::translate(middle) * corner);
}

} // namespace roadloom
