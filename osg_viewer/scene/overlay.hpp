#pragma once

#include "osg_viewer/art/font.hpp"
#include "osg_viewer/scene/geometry.hpp"
#include "osg_viewer/scene/renderer.hpp"

#include <osg/Camera>

namespace roadloom {

/// The speedometer and the texts, over the main screen.
class Overlay {
public:
    Overlay();

    osg::Node& node() const { return *camera_; }

    /// `speed` in m/s.
    void show(const Labels& labels, double speed, const ViewOptions& options);

private:
    /// A picture that is made anew only when its name changes.
    struct Item {
        std::string name;
        Vec2 size; ///< pixels
        osg::ref_ptr<osg::MatrixTransform> node = new osg::MatrixTransform;
    };

    template <typename Make>
    void set(Item& item, const std::string& name, Make make);
    /// `anchor` is in shares of the screen from its lower left, and `size` a share of its height.
    void show_text(Item& item, const std::string& text, Vec2 anchor, double size);
    void show_speed(double speed, const std::string& gear, Speedometer kind);

    Font font_;
    osg::ref_ptr<osg::Camera> camera_ = new osg::Camera;
    Vec2 screen_; // pixels
    Item message_, help_, statistics_, vehicle_, dial_, needle_, digits_;
};

} // namespace roadloom
