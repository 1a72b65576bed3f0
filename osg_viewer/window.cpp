// The window and its keys, through SDL.
#include "osg_viewer/input/device_driver.hpp"
#include "osg_viewer/input/inspector.hpp"
#include "osg_viewer/input/key_events.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "osg_viewer/scene/renderer.hpp"
#include "osg_viewer/view/on_screen.hpp"

#include <SDL.h>
#include <SDL_opengl.h>
#include <fmt/format.h>

#include <bitset>
#include <chrono>
#include <set>

namespace roadloom {
namespace {

constexpr const char* key_hint = "H: keys";
constexpr double hint_time = 8; // s of the drive

std::string key_list(WindowUse use) {
    const char* own = use == WindowUse::replay ? "Space: pause\nLeft, right: 5 s\nPage up, down: a minute\n"
                                                 "Comma, full stop: one step\nHome, end\nUp, down: faster, slower"
                                               : "Arrows or WASD: drive\nR: reverse";
    return fmt::format(
        "{}\nC: camera\nG: wireframe\nF: frame statistics\nClick: inspect a vehicle\nH: hide this list\nEsc: {}", own,
        use == WindowUse::drive ? "end the drive" : "close");
}

std::string button_list(std::span<const Button> buttons) {
    std::string list;
    for (const Button& button : buttons)
        if (!button.key.empty())
            list += fmt::format("\n{}: {}", button.key, button.name);
    return list;
}

PlayerKeys player_key(SDL_Keycode key) {
    constexpr std::array<std::pair<SDL_Keycode, PlayerKeys>, 11> keys{{{SDLK_SPACE, {.toggles_pause = true}},
                                                                       {SDLK_LEFT, {.skip = -5}},
                                                                       {SDLK_RIGHT, {.skip = 5}},
                                                                       {SDLK_PAGEUP, {.skip = -60}},
                                                                       {SDLK_PAGEDOWN, {.skip = 60}},
                                                                       {SDLK_HOME, {.skip = -1e12}},
                                                                       {SDLK_END, {.skip = 1e12}},
                                                                       {SDLK_COMMA, {.steps = -1}},
                                                                       {SDLK_PERIOD, {.steps = 1}},
                                                                       {SDLK_DOWN, {.speed_up = -1}},
                                                                       {SDLK_UP, {.speed_up = 1}}}};
    const auto found = std::ranges::find(keys, key, &std::pair<SDL_Keycode, PlayerKeys>::first);
    return found != keys.end() ? found->second : PlayerKeys{};
}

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

SDL_Rect all_displays() {
    SDL_Rect all{};
    for (int display = 0; display < SDL_GetNumVideoDisplays(); ++display)
        if (SDL_Rect one; SDL_GetDisplayBounds(display, &one) == 0)
            SDL_UnionRect(&all, &one, &all);
    return all;
}

/// A window with a current OpenGL context, or with none where that failed.
struct GlWindow {
    std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window{nullptr, SDL_DestroyWindow};
    std::unique_ptr<void, void (*)(void*)> context{nullptr, SDL_GL_DeleteContext};

    GlWindow(const ViewOptions& options, int samples, Uint32 flags) {
        SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
        SDL_GL_SetAttribute(SDL_GL_MULTISAMPLEBUFFERS, samples > 0 ? 1 : 0);
        SDL_GL_SetAttribute(SDL_GL_MULTISAMPLESAMPLES, samples);
        const SDL_Rect place = options.fullscreen ? all_displays()
                                                  : SDL_Rect{SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                                             options.width, options.height};
        if (options.fullscreen)
            flags |= SDL_GetNumVideoDisplays() == 1 ? SDL_WINDOW_FULLSCREEN_DESKTOP : SDL_WINDOW_BORDERLESS;
        window.reset(
            SDL_CreateWindow(options.title.c_str(), place.x, place.y, place.w, place.h, SDL_WINDOW_OPENGL | flags));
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
    for (const int samples : {samples_for(probe_quality(options)), 0})
        if (GlWindow opened(options, samples, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI); opened.context) {
            SDL_GL_SetSwapInterval(1);
            SDL_ShowCursor(options.fullscreen ? SDL_DISABLE : SDL_ENABLE);
            return opened;
        }
    fail(SDL_GetError());
}

Camera next(Camera camera) {
    return camera == Camera::driver ? Camera::chase : camera == Camera::chase ? Camera::top : Camera::driver;
}

/// The frames of the last half second, in words.
class FrameStatistics {
public:
    const std::string& text() const { return text_; }

    void add(const FrameCost& cost) {
        ++frames_;
        most_cpu_ms_ = std::max(most_cpu_ms_, cost.cpu_ms);
        const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
        if (seconds < 0.5)
            return;
        text_ = fmt::format("{:.0f} fps\n{:.1f} ms to update and cull\n{} triangles\n{} draw calls",
                            std::exchange(frames_, 0) / seconds, std::exchange(most_cpu_ms_, 0), cost.triangles,
                            cost.draw_calls);
        start_ = Clock::now();
    }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point start_ = Clock::now();
    int frames_ = 0;
    double most_cpu_ms_ = 0;
    std::string text_;
};

} // namespace

struct Window::State {
    ViewOptions options;
    Video video;
    GlWindow gl = open_window(options);
    Renderer renderer{options, Pace::real_time};
    KeyboardDriver keyboard;
    KeyClock key_clock;
    DeviceDriver* devices;
    WindowInput input;
    Inspector inspector;
    std::optional<Vec2> click; // in shares of the window; it is for the next frame
    FrameStatistics statistics;
    bool shows_keys = false;
    bool shows_statistics = false;
    std::string news;
    double news_left = 0; // s
    WindowUse use;
    std::string caption;
    std::vector<Button> buttons;
    std::shared_ptr<const Presentation> drawn = no_presentation();
    std::shared_ptr<const Presentation> seen = no_presentation(); // it has gone to the screen
    std::set<StimulusId> displays_seen;
    std::vector<FirstShowing> showings; // since the last poll

    State(ViewOptions given, DeviceDriver* its_devices, WindowUse its_use)
        : options(std::move(given)), devices(its_devices), use(its_use) {}

    std::string help(const Frame& frame) const {
        if (shows_keys)
            return key_list(use) + button_list(buttons);
        if (news_left > 0)
            return news;
        const bool is_covered = is_covered_by_page(*frame.presentation) || frame.presentation->hides_road;
        const bool hints = use == WindowUse::drive && frame.time < hint_time && !is_covered && !is_button("h");
        return caption.empty() && hints ? key_hint : caption;
    }

    bool is_button(const std::string& key) const {
        return !key.empty() && std::ranges::find(buttons, key, &Button::key) != buttons.end();
    }

    /// Just after a swap.
    void note_showings() {
        seen = drawn;
        for (const ShownDisplay& shown : seen->displays)
            if (options.has_main_screen && is_on_screen(shown, *seen) && displays_seen.insert(shown.id).second) {
                glFinish(); // a swap may return before it is done
                showings.push_back({shown.id, shown.onset, std::chrono::steady_clock::now()});
            }
    }

    void adjust(int notches) {
        if (use == WindowUse::drive)
            input.personality = inspector.adjust(notches);
    }

    void press(SDL_Keycode key) {
        input.player.push_back(player_key(key));
        if (key == SDLK_ESCAPE)
            input.quit = true;
        else if (key == SDLK_c)
            options.camera = next(options.camera);
        else if (key == SDLK_h)
            shows_keys = !shows_keys;
        else if (key == SDLK_f)
            shows_statistics = !shows_statistics;
        else if (key == SDLK_g)
            options.wireframe = !options.wireframe;
        else if (key == SDLK_v)
            inspector.toggle_seat();
        else if (key == SDLK_TAB)
            inspector.next_trait();
        else if (key == SDLK_PLUS || key == SDLK_EQUALS || key == SDLK_KP_PLUS)
            adjust(1);
        else if (key == SDLK_MINUS || key == SDLK_KP_MINUS)
            adjust(-1);
    }

    void take_key(const SDL_Keysym& key) {
        const KeyClock::Moment moment = key_clock.take();
        if (std::optional<Press> pressed = press_of_key(buttons, name_of_key(key.scancode), *seen))
            input.presses.push_back({std::move(*pressed), moment});
        else
            press(key.sym);
    }

    void use_mouse(const SDL_Event& event) {
        if (event.type == SDL_MOUSEWHEEL)
            adjust(event.wheel.y);
        if (event.type != SDL_MOUSEBUTTONDOWN || event.button.button != SDL_BUTTON_LEFT)
            return;
        int width = 1;
        int height = 1;
        SDL_GetWindowSize(gl.window.get(), &width, &height);
        click = {(event.button.x + 0.5) / width, 1 - (event.button.y + 0.5) / height};
    }

    void inspect(const Frame& frame) {
        if (const std::optional<Vec2> point = std::exchange(click, std::nullopt)) {
            Ground ground(frame.world);
            inspector.pick(vehicle_under(*point, frame, panes_for(frame, options, ground), options.seat));
        }
        inspector.follow(frame);
        options.marked = inspector.vehicle();
        options.seat = inspector.seat();
    }

    /// A key that was pressed and let go since the last call counts as down once.
    Keys read_keys() {
        std::bitset<SDL_NUM_SCANCODES> tapped;
        for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
            input.quit = input.quit || event.type == SDL_QUIT;
            use_mouse(event);
            key_clock.note(event);
            if (event.type == SDL_KEYDOWN && event.key.repeat == 0) {
                tapped.set(event.key.keysym.scancode);
                take_key(event.key.keysym);
            }
        }
        const Uint8* held = SDL_GetKeyboardState(nullptr);
        const auto down = [&](SDL_Scancode key) {
            return (held[key] != 0 || tapped[key]) && !is_button(name_of_key(key));
        };
        return {.left = down(SDL_SCANCODE_LEFT) || down(SDL_SCANCODE_A),
                .right = down(SDL_SCANCODE_RIGHT) || down(SDL_SCANCODE_D),
                .throttle = down(SDL_SCANCODE_UP) || down(SDL_SCANCODE_W),
                .brake = down(SDL_SCANCODE_DOWN) || down(SDL_SCANCODE_S),
                .gear = down(SDL_SCANCODE_R)};
    }
};

Window::Window(const ViewOptions& options, DeviceDriver* devices, WindowUse use)
    : state_(std::make_unique<State>(options, devices, use)) {}

Window::~Window() = default;

void Window::show(const Frame& frame) {
    draw(frame);
    swap();
}

void Window::draw(const Frame& frame) {
    ViewOptions& options = state_->options;
    SDL_GL_GetDrawableSize(state_->gl.window.get(), &options.width, &options.height);
    options.width = std::max(options.width, 1);
    options.height = std::max(options.height, 1);

    State& state = *state_;
    state.inspect(frame);
    if (state.devices != nullptr)
        state.devices->follow(frame);
    const FrameCost cost = state.renderer.prepare(frame, options,
                                                  {.gear = frame.controls.reverse ? "R " : "",
                                                   .help = state.help(frame),
                                                   .statistics = state.shows_statistics ? state.statistics.text() : "",
                                                   .vehicle = state.inspector.text()});
    state.renderer.draw();
    state.drawn = frame.presentation;
    state.statistics.add(cost);
    if (state.use == WindowUse::channel)
        glFinish(); // so that the swap takes no time
}

void Window::swap() {
    SDL_GL_SwapWindow(state_->gl.window.get());
    state_->note_showings();
}

void Window::forget() {
    state_->renderer.forget();
    state_->displays_seen.clear();
    if (state_->use == WindowUse::channel) { // the next participant starts in a forward gear, and in their own seat
        state_->keyboard = {};
        state_->inspector = {};
    }
}

void Window::set_caption(std::string text) {
    state_->caption = std::move(text);
}

void Window::set_buttons(const std::vector<Button>& buttons) {
    state_->buttons = buttons;
}

WindowInput Window::poll(const DriverState& driver, double elapsed) {
    State& state = *state_;
    state.input.personality.reset();
    state.input.player.clear();
    state.input.presses.clear();
    state.input.showings = std::exchange(state.showings, {});
    Keys keys = state.read_keys();
    const DeviceInput held =
        state.devices != nullptr ? state.devices->update(driver.speed, state.buttons) : DeviceInput{};
    state.input.presses.insert(state.input.presses.end(), held.presses.begin(), held.presses.end());
    keys.gear = keys.gear || held.controls.reverse;
    state.input.controls = together(state.keyboard.update(keys, driver.speed, elapsed), held.controls);
    state.news_left -= elapsed;
    if (!held.news.empty()) {
        fmt::print(stderr, "{}\n", held.news);
        state.news = held.news;
        state.news_left = hint_time;
    }
    return state.input;
}

} // namespace roadloom
