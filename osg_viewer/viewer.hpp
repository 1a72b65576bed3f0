// Frames in, pictures and controls out.
#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/art/picture.hpp"
#include "osg_viewer/rig.hpp"

#include <filesystem>
#include <memory>
#include <stdexcept>

namespace roadloom {

enum class Camera { driver, chase, top };
enum class Quality { low, medium, high };

struct ViewOptions {
    int width = 1280; ///< pixels
    int height = 720; ///< pixels
    Camera camera = Camera::driver;
    std::optional<Quality> quality; ///< by default medium in a studio; a window suits its renderer
    unsigned threads = 0;           ///< that prepare meshes; 0 to suit the machine
    std::string title = "Roadloom";
    std::optional<double> top_width; ///< m of ground from left to right under the top camera; by default 300
    Rig rig;
    bool wireframe = false;
    bool fullscreen = false;             ///< across all displays
    std::optional<std::uint32_t> seat;   ///< the vehicle from which the picture is taken, in place of the camera
    std::optional<std::uint32_t> marked; ///< one to point out
};

/// Unless the size is to be kept, it becomes one that distorts no screen.
inline void set_rig(ViewOptions& options, Rig rig, bool keep_size) {
    options.rig = std::move(rig);
    if (keep_size)
        return;
    const double height = std::min(720.0, 1920 / options.rig.aspect());
    options.width = std::max(16, static_cast<int>(std::lround(height * options.rig.aspect())));
    options.height = std::max(16, static_cast<int>(std::lround(height)));
}

/// No window or OpenGL context could be had. what() says why.
class DisplayError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct FrameCost {
    double cpu_ms = 0; ///< of the render thread, to update and cull the scene
    std::size_t triangles = 0;
    std::size_t draw_calls = 0;
    bool changes_detail = false; ///< a fade between levels starts or ends
};

/// Whether a frame waits for its meshes, so that pictures repeat, or takes those that are ready.
enum class Pace { patient, real_time };

/// Draws frames without a display. It belongs to the thread that made it, which must have no window.
class Studio {
public:
    explicit Studio(const ViewOptions& options, Pace pace = Pace::patient);
    ~Studio();

    /// Returns when the picture is finished.
    FrameCost draw(const Frame& frame);
    /// Updates and culls, but draws nothing.
    FrameCost rehearse(const Frame& frame);
    /// As for a window.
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

/// A yardstick for the renderer: the ms for a screen that 5,000 triangles fill once, with one texture and fog.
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

struct WindowInput {
    Controls controls;
    bool quit = false;
    std::optional<PersonalitySet> personality;
    std::vector<PlayerKeys> player; ///< one for each key, in order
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

    /// Reads the keys and the devices, `elapsed` s after the last call.
    WindowInput poll(const DriverState& driver, double elapsed);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
