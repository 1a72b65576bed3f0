// What is to be drawn, and how.
#pragma once

#include "osg_viewer/view/rig.hpp"

namespace roadloom {

enum class Camera { driver, chase, top };
enum class Quality { low, medium, high };

struct ViewOptions {
    int width = 1280; ///< pixels
    int height = 720; ///< pixels
    Camera camera = Camera::driver;
    std::optional<Quality> quality; ///< by default medium off screen; a window suits its renderer
    unsigned threads = 0;           ///< that prepare meshes; 0 to suit the machine
    std::string title = "Roadloom";
    std::optional<double> top_width; ///< m of ground from left to right under the top camera; by default 300
    Rig rig;
    bool wireframe = false;
    bool fullscreen = false;             ///< across all displays
    std::optional<std::uint32_t> seat;   ///< the vehicle from which the picture is taken, in place of the camera
    std::optional<std::uint32_t> marked; ///< one to point out
    bool has_main_screen = true;         ///< else it shows no message, display or page, as a channel to the side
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

struct FrameCost {
    double cpu_ms = 0; ///< of the render thread, to update and cull the scene
    std::size_t triangles = 0;
    std::size_t draw_calls = 0;
    bool changes_detail = false; ///< a fade between levels starts or ends
};

/// Whether a frame waits for its meshes, so that pictures repeat, or takes those that are ready.
enum class Pace { patient, real_time };

} // namespace roadloom
