// The window and its keys, through SDL.
#include "osg_viewer/keyboard.hpp"
#include "osg_viewer/renderer.hpp"

#include <SDL.h>
#include <fmt/format.h>

#include <bitset>

namespace roadloom {
namespace {

constexpr const char* key_help = "Arrows or WASD: drive    R: reverse    C: camera    H: help    Esc: quit";

[[noreturn]] void fail(std::string_view cause) {
    throw DisplayError(fmt::format("cannot open a window: {}", cause));
}

/// SDL's video, which is running while this lives.
struct Video {
    Video() {
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0)
            fail(SDL_GetError());
        // With no display SDL falls back on a driver that shows nothing.
        if (const std::string_view driver = SDL_GetCurrentVideoDriver();
            (driver == "offscreen" || driver == "dummy") && SDL_getenv("SDL_VIDEODRIVER") == nullptr) {
            SDL_QuitSubSystem(SDL_INIT_VIDEO);
            fail("no X11 or Wayland display answers; see DISPLAY and WAYLAND_DISPLAY");
        }
    }
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video() { SDL_QuitSubSystem(SDL_INIT_VIDEO); }
};

/// A window with a current OpenGL context, or with none where that failed.
struct GlWindow {
    std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window{nullptr, SDL_DestroyWindow};
    std::unique_ptr<void, void (*)(void*)> context{nullptr, SDL_GL_DeleteContext};

    GlWindow(const ViewOptions& options, int samples, Uint32 flags) {
        SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
        SDL_GL_SetAttribute(SDL_GL_MULTISAMPLEBUFFERS, samples > 0 ? 1 : 0);
        SDL_GL_SetAttribute(SDL_GL_MULTISAMPLESAMPLES, samples);
        window.reset(SDL_CreateWindow(options.title.c_str(), SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                      options.width, options.height, SDL_WINDOW_OPENGL | flags));
        if (window)
            context.reset(SDL_GL_CreateContext(window.get()));
    }
};

/// The quality depends on the renderer and the window's format on the quality, so a hidden window comes first.
Quality probe_quality(const ViewOptions& options) {
    const GlWindow probe(options, 0, SDL_WINDOW_HIDDEN);
    if (!probe.context)
        fail(SDL_GetError());
    return quality_for(options);
}

GlWindow open_window(const ViewOptions& options) {
    for (const int samples : {probe_quality(options) == Quality::low ? 0 : 4, 0})
        if (GlWindow opened(options, samples, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI); opened.context) {
            SDL_GL_SetSwapInterval(1);
            return opened;
        }
    fail(SDL_GetError());
}

Camera next(Camera camera) {
    return camera == Camera::driver ? Camera::chase : camera == Camera::chase ? Camera::top : Camera::driver;
}

} // namespace

struct Window::State {
    ViewOptions options;
    Video video;
    GlWindow gl = open_window(options);
    Renderer renderer{options};
    KeyboardDriver keyboard;
    WindowInput input;
    bool shows_help = true;

    explicit State(ViewOptions given) : options(std::move(given)) {}

    void press(SDL_Keycode key) {
        if (key == SDLK_ESCAPE)
            input.quit = true;
        else if (key == SDLK_c)
            options.camera = next(options.camera);
        else if (key == SDLK_h)
            shows_help = !shows_help;
    }

    /// A key that was pressed and let go since the last call counts as down once.
    Keys read_keys() {
        std::bitset<SDL_NUM_SCANCODES> tapped;
        for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
            input.quit = input.quit || event.type == SDL_QUIT;
            if (event.type == SDL_KEYDOWN && event.key.repeat == 0) {
                tapped.set(event.key.keysym.scancode);
                press(event.key.keysym.sym);
            }
        }
        const Uint8* held = SDL_GetKeyboardState(nullptr);
        const auto down = [&](SDL_Scancode key) { return held[key] != 0 || tapped[key]; };
        return {.left = down(SDL_SCANCODE_LEFT) || down(SDL_SCANCODE_A),
                .right = down(SDL_SCANCODE_RIGHT) || down(SDL_SCANCODE_D),
                .throttle = down(SDL_SCANCODE_UP) || down(SDL_SCANCODE_W),
                .brake = down(SDL_SCANCODE_DOWN) || down(SDL_SCANCODE_S),
                .gear = down(SDL_SCANCODE_R)};
    }
};

Window::Window(const ViewOptions& options) : state_(std::make_unique<State>(options)) {}

Window::~Window() = default;

void Window::show(const Frame& frame) {
    ViewOptions& options = state_->options;
    SDL_GL_GetDrawableSize(state_->gl.window.get(), &options.width, &options.height);
    options.width = std::max(options.width, 1);
    options.height = std::max(options.height, 1);

    Labels labels = labels_for(frame);
    if (state_->input.controls.reverse)
        labels.speed = "R  " + labels.speed;
    if (state_->shows_help)
        labels.help = key_help;
    state_->renderer.draw(frame, options, labels);
    SDL_GL_SwapWindow(state_->gl.window.get());
}

WindowInput Window::poll(const DriverState& driver, double elapsed) {
    state_->input.controls = state_->keyboard.update(state_->read_keys(), driver.speed, elapsed);
    return state_->input;
}

} // namespace roadloom
