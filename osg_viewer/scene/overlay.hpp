#pragma once

#include "osg_viewer/scene/presentation_view.hpp"
#include "osg_viewer/scene/renderer.hpp"

namespace roadloom {

/// What lies over the world: a cover on all screens, and the presentation, the speedometer and texts on the main one.
class Overlay {
public:
    Overlay(osg::State& state, Pace pace);

    osg::Node& node() const { return *group_; }

    /// `speed` in m/s.
    void show(const Frame& frame, const Labels& labels, double speed, const ViewOptions& options);

private:
    /// Returns whether the world is hidden.
    bool cover(const Presentation& presentation, const ViewOptions& options);
    /// `anchor` is in shares of the screen from its lower left.
    void show_text(const std::string& text, Vec2 anchor);
    void show_speed(double speed, const std::string& gear, Speedometer kind);

    Pace pace_;
    Easel easel_;
    Panels panels_;
    PresentationView presentation_{panels_, easel_};
    osg::ref_ptr<osg::Camera> cover_ = new osg::Camera;
    osg::ref_ptr<osg::Group> group_ = new osg::Group;
};

} // namespace roadloom
