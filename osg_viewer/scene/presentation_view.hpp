#pragma once

#include "osg_viewer/art/easel.hpp"
#include "osg_viewer/art/screen_scale.hpp"
#include "osg_viewer/scene/panels.hpp"

#include <deque>

namespace roadloom {

/// Lays out a frame's displays, page, message, indicator and patch on the main screen. Each has a part of its own.
class PresentationView {
public:
    PresentationView(Panels& panels, Easel& easel) : panels_(panels), easel_(easel) {}

    /// Makes what the frame's scenario may show before it is due: all at the first call, and after an edit or a change
    /// of size one thing in each.
    void prepare(const Frame& frame);

    void show(const Frame& frame);
    /// The photodiode's. Nothing may lie over it.
    void show_patch(const Presentation& presentation);

private:
    ScreenScale scale() const { return ScreenScale(panels_.screen()); }
    /// With its middle `right` pixels from the screen's, at a share of its height.
    void centre(const Panel& panel, double right, double height);

    void plan_preparation();
    Panel& icon(Icon icon, DisplayColour colour, double size);
    Panel& mode_telltale(AutomationMode mode);
    Panel& card(const Display& display, int widest);
    Panel& patch(bool is_lit);
    Panel& message(const std::string& text, int tallest);
    const Panel& page(const ShownPage& page, double time);

    void show_cover(const ShownPage& shown, double time);
    void show_texts(const Frame& frame);
    void show_displays(const Presentation& presentation, DisplayPlace place);
    void show_cards(const std::vector<const Display*>& displays, DisplayPlace place);
    void show_indicator(const Presentation& presentation, double time);

    Panels& panels_;
    Easel& easel_;
    std::shared_ptr<const Network> prepared_;
    Vec2 prepared_size_;
    std::deque<std::function<void()>> preparations_;
};

} // namespace roadloom
