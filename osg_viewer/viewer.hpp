// Frames in, pictures and controls out.
#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/picture.hpp"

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
    std::optional<Quality> quality; ///< by default medium for a screenshot; a window suits its renderer
    unsigned threads = 0;           ///< that prepare meshes; 0 to suit the machine
    std::string title = "Roadloom";
    std::optional<double> top_width; ///< m of ground from left to right under the top camera; by default 300
};

/// No window or OpenGL context could be had. what() says why.
class DisplayError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Draws one frame. Needs no display.
Picture take_picture(const Frame& frame, const ViewOptions& options);

/// Draws one frame to a PNG file. Needs no display. Throws InputError where the file cannot be written.
void save_screenshot(const Frame& frame, const ViewOptions& options, const std::filesystem::path& file);

struct WindowInput {
    Controls controls;
    bool quit = false;
};

/// A window on the drive, and its keyboard.
class Window {
public:
    explicit Window(const ViewOptions& options);
    ~Window();

    /// Draws the frame. The first call waits until all that is in view is ready.
    void show(const Frame& frame);

    /// Reads the keys, `elapsed` s after the last call.
    WindowInput poll(const DriverState& driver, double elapsed);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
