#pragma once

#include "osg_viewer/scene/geometry.hpp"

#include <osg/Camera>

#include <functional>
#include <map>

namespace roadloom {

/// A picture that is ready to be drawn.
struct Panel {
    Vec2 size; ///< pixels
    osg::ref_ptr<Batch> batch;
    bool is_used = true;  ///< in this frame
    bool is_kept = false; ///< while it is not
};

/// Flat pictures over one screen. Places are in pixels from its lower left.
class Panels {
public:
    static constexpr int render_order = 1000; ///< after all screens and mirrors

    explicit Panels(osg::State& state);

    osg::Node& node() const { return *camera_; }
    Vec2 screen() const { return screen_; }

    /// Starts a frame with nothing on it. A screen of another size has none of the earlier panels.
    void begin(const ScreenBox& pixels);

    /// It is made only where there is none of that name.
    Panel& get(const std::string& name, const std::function<Picture()>& make);
    /// From now on, a frame that does not use a panel lets go of it.
    void keep_none();

    /// Over those before.
    void place(const Panel& panel, const osg::Matrixd& matrix);
    void place(const Panel& panel, Vec2 corner, double scale = 1);

private:
    osg::State& state_;
    osg::ref_ptr<osg::Camera> camera_ = new osg::Camera;
    Vec2 screen_;
    std::map<std::string, Panel> panels_;
};

} // namespace roadloom
