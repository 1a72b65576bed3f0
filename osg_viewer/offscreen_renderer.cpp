// Pictures with no display, through EGL.
#include "osg_viewer/presence.hpp"
#include "osg_viewer/scene/renderer.hpp"

#include <fmt/format.h>

#define EGL_NO_X11
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include <array>
#include <future>

namespace roadloom {
namespace {

void require(bool done, std::string_view what) {
    if (!done)
        throw DisplayError(fmt::format("cannot draw without a display: {} (EGL error {:#x})", what, eglGetError()));
}

/// Mesa's surfaceless platform, or else the first graphics card, as NVIDIA's driver offers it.
EGLDisplay open_display() {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    if (eglInitialize(display, nullptr, nullptr) == EGL_TRUE)
        return display;
    const auto query_devices = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
    EGLDeviceEXT device = nullptr;
    if (EGLint count = 0; query_devices != nullptr && query_devices(1, &device, &count) == EGL_TRUE && count > 0)
        display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr);
    require(eglInitialize(display, nullptr, nullptr) == EGL_TRUE, "no EGL driver was found; install libegl-mesa0");
    return display;
}

/// Null where there is none.
EGLConfig config_with(EGLDisplay display, EGLint samples) {
    const std::array<EGLint, 11> wanted{EGL_SURFACE_TYPE,
                                        EGL_PBUFFER_BIT,
                                        EGL_RENDERABLE_TYPE,
                                        EGL_OPENGL_BIT,
                                        EGL_RED_SIZE,
                                        8,
                                        EGL_DEPTH_SIZE,
                                        24,
                                        EGL_SAMPLES,
                                        samples,
                                        EGL_NONE};
    std::array<EGLConfig, 64> configs{};
    EGLint found = 0;
    eglChooseConfig(display, wanted.data(), configs.data(), configs.size(), &found);
    for (EGLConfig config : std::span(configs).first(static_cast<std::size_t>(found))) // deeper colours come first
        if (EGLint bits = 0; eglGetConfigAttrib(display, config, EGL_RED_SIZE, &bits) == EGL_TRUE && bits == 8)
            return config;
    return nullptr;
}

/// An OpenGL context that is current while it lives.
class OffscreenContext {
public:
    explicit OffscreenContext(const ViewOptions& options) {
        EGLDisplay display = open_display();
        EGLConfig config = config_with(display, samples_for(*options.quality));
        config = config != nullptr ? config : config_with(display, 0);
        require(config != nullptr && eglBindAPI(EGL_OPENGL_API) == EGL_TRUE,
                "the driver offers no OpenGL with a depth buffer");

        EGLint most = 0;
        eglGetConfigAttrib(display, config, EGL_MAX_PBUFFER_WIDTH, &most);
        const std::array<EGLint, 5> size{EGL_WIDTH, options.width, EGL_HEIGHT, options.height, EGL_NONE};
        if (std::max(options.width, options.height) <= std::max(most, 8192))
            surface_ = {eglCreatePbufferSurface(display, config, size.data()),
                        [display](EGLSurface surface) { eglDestroySurface(display, surface); }};
        require(surface_ != nullptr, fmt::format("there is no room for {}x{} pixels", options.width, options.height));
        context_ = {eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr), [display](EGLContext context) {
                        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
                        eglDestroyContext(display, context);
                    }};
        require(context_ && eglMakeCurrent(display, surface_.get(), surface_.get(), context_.get()) == EGL_TRUE,
                "no OpenGL context could be made");
    }

private:
    std::shared_ptr<void> surface_;
    std::shared_ptr<void> context_;
};

/// From the bottom up, and by way of a copy: read directly, Mesa gives only one of each pixel's samples.
void read_pixels(Picture& picture) {
    const int width = picture.width();
    const int height = picture.height();
    GLuint copy = 0;
    GLuint colours = 0;
    glGenFramebuffers(1, &copy);
    glGenRenderbuffers(1, &colours);
    glBindRenderbuffer(GL_RENDERBUFFER, colours);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, width, height);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, copy);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colours);
    glPushAttrib(GL_SCISSOR_BIT);
    glDisable(GL_SCISSOR_TEST);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glPopAttrib();
    glBindFramebuffer(GL_READ_FRAMEBUFFER, copy);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, &picture.at(0, 0));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDeleteFramebuffers(1, &copy);
    glDeleteRenderbuffers(1, &colours);
}

} // namespace

struct OffscreenRenderer::State {
    ViewOptions options;
    OffscreenContext context{options};
    Renderer renderer;

    State(ViewOptions given, Pace pace) : options(std::move(given)), renderer(options, pace) {}
};

OffscreenRenderer::OffscreenRenderer(const ViewOptions& options, Pace pace) {
    ViewOptions settled = options;
    settled.quality = options.quality.value_or(Quality::medium);
    state_ = std::make_unique<State>(settled, pace);
}

OffscreenRenderer::~OffscreenRenderer() = default;

FrameCost OffscreenRenderer::draw(const Frame& frame) {
    const FrameCost cost = rehearse(frame);
    state_->renderer.draw();
    glFinish();
    return cost;
}

FrameCost OffscreenRenderer::rehearse(const Frame& frame) {
    return state_->renderer.prepare(frame, state_->options, {});
}

void OffscreenRenderer::forget() {
    state_->renderer.forget();
}

Picture OffscreenRenderer::picture() const {
    Picture picture(state_->options.width, state_->options.height);
    const int width = picture.width();
    read_pixels(picture);
    for (int y = 0; y < picture.height() / 2; ++y)
        std::swap_ranges(&picture.at(0, y), &picture.at(0, y) + width, &picture.at(0, picture.height() - 1 - y));
    for (int index = 0; index < width * picture.height(); ++index)
        picture.at(index % width, index / width).opacity = 255;
    return picture;
}

void OffscreenRenderer::save(const std::filesystem::path& file) const {
    save_png(picture(), file);
}

std::string OffscreenRenderer::renderer() const {
    return renderer_name();
}

bool has_viewer() {
    return true;
}

double plain_frame_ms(const ViewOptions& options) {
    constexpr int side = 50;
    constexpr int frames = 40;
    const OffscreenContext context({.width = options.width, .height = options.height, .quality = Quality::low});
    std::vector<Vec2> corners;
    for (int quad = 0; quad < side * side; ++quad)
        for (const Vec2 corner : std::array<Vec2, 6>{{{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}}) {
            const auto [row, column] = std::div(quad, side);
            corners.push_back((2.0 / side) * (corner + Vec2{1.0 * column, 1.0 * row}) - Vec2{1, 1});
        }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, &Picture(256, 256).at(0, 0));
    for (const GLenum feature : {GL_TEXTURE_2D, GL_FOG, GL_DEPTH_TEST})
        glEnable(feature);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glVertexPointer(2, GL_DOUBLE, 0, corners.data());
    glTexCoordPointer(2, GL_DOUBLE, 0, corners.data());
    std::chrono::steady_clock::time_point start;
    for (int frame = 0; frame <= frames; ++frame) {
        if (frame == 1) // the first compiles
            start = std::chrono::steady_clock::now();
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners.size()));
        glFinish();
    }
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() / frames;
}

Picture take_picture(const Frame& frame, const ViewOptions& options) {
    const auto take = [&] {
        OffscreenRenderer offscreen(options);
        offscreen.draw(frame);
        return offscreen.picture();
    };
    // A thread has one current context, and the caller's may be a window's.
    return std::async(std::launch::async, take).get();
}

void save_screenshot(const Frame& frame, const ViewOptions& options, const std::filesystem::path& file) {
    save_png(take_picture(frame, options), file);
}

} // namespace roadloom
