// Frames in, pictures and controls out.
#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/art/display_error.hpp"
#include "osg_viewer/art/picture.hpp"
#include "osg_viewer/input/buttons.hpp"
#include "osg_viewer/view/view_options.hpp"

#include <filesystem>
#include <memory>

namespace roadloom {

/// Draws frames without a display. It belongs to the thread that made it, which must have no window.
class OffscreenRenderer {
public:
    explicit OffscreenRenderer(const ViewOptions& options, Pace pace = Pace::patient);
    ~OffscreenRenderer();

    /// Returns when the picture is finished.
    FrameCost draw(const Frame& frame);
    /// Updates and culls, but draws nothing.
    FrameCost rehearse(const Frame& frame);
    /// See Window::forget.
    void forget();
    /// Of the last frame drawn.
    Picture picture() const;
    /// That picture, as PNG.
    void save(const std::filesystem::path& file) const;
    /// The OpenGL driver's name.
    std::string renderer() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// A baseline for benchmarks: the ms to fill the screen once with 5,000 triangles, one texture and fog.
double plain_frame_ms(const ViewOptions& options);

/// Draws one frame. Needs no display.
Picture take_picture(const Frame& frame, const ViewOptions& options);

/// Draws one frame to a PNG file. Needs no display. Throws InputError where the file cannot be written.
void save_screenshot(const Frame& frame, const ViewOptions& options, const std::filesystem::path& file);

/// What a key of a replay asks for.
struct PlayerKeys {
    bool toggles_pause = false;
    double skip = 0;  ///< s; very far for the start or the end
    int steps = 0;    ///< single steps
    int speed_up = 0; ///< doublings
};

/// The first picture with a display has gone to the screen.
struct FirstShowing {
    StimulusId stimulus = 0;
    double onset = 0; ///< s of the drive
    std::chrono::steady_clock::time_point moment;
};

struct WindowInput {
    Controls controls;
    bool quit = false;
    std::optional<PersonalitySet> personality;
    std::vector<PlayerKeys> player; ///< one for each key, in order
    std::vector<TimedPress> presses;
    std::vector<FirstShowing> showings;
};

/// It decides which keys are listed, and whether a vehicle can be changed.
enum class WindowUse { drive, channel, replay };

class DeviceDriver;

/// A window on the drive, and its keyboard.
class Window {
public:
    /// The devices, if any, must outlive it.
    Window(const ViewOptions& options, DeviceDriver* devices, WindowUse use = WindowUse::drive);
    ~Window();

    /// Draws the frame. The first call waits until all that is in view is ready.
    void show(const Frame& frame);
    /// The same in two halves, so that several windows can change their picture at once.
    void draw(const Frame& frame);
    void swap();
    /// Before a frame that does not follow from the last: of another drive, or an earlier time.
    void forget();
    /// A line that stands in a corner, unless it is empty.
    void set_caption(std::string text);
    /// Their keys then press them, and do nothing else.
    void set_buttons(const std::vector<Button>& buttons);

    /// Reads the keys and the devices, `elapsed` s after the last call.
    WindowInput poll(const DriverState& driver, double elapsed);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
