// Pictures with no display, through EGL.
#include "osg_viewer/renderer.hpp"

#include <fmt/format.h>

#define EGL_NO_X11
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

/// An OpenGL context that is current while it lives.
class OffscreenContext {
public:
    OffscreenContext(int width, int height) {
        EGLDisplay display = open_display();
        const std::array<EGLint, 9> wanted{
            EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 24,
            EGL_NONE};
        EGLConfig config = nullptr;
        EGLint found = 0;
        eglChooseConfig(display, wanted.data(), &config, 1, &found);
        require(found > 0 && eglBindAPI(EGL_OPENGL_API) == EGL_TRUE, "the driver offers no OpenGL with a depth buffer");

        const std::array<EGLint, 5> size{EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
        surface_ = {eglCreatePbufferSurface(display, config, size.data()),
                    [display](EGLSurface surface) { eglDestroySurface(display, surface); }};
        require(surface_ != nullptr, fmt::format("there is no room for {}x{} pixels", width, height));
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

/// How many pixels are drawn along each side of one in the picture, to smooth edges.
int oversampling(const ViewOptions& options) {
    const OffscreenContext probe(1, 1);
    std::array<GLint, 2> most{};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, most.data());
    if (options.width < 1 || options.height < 1 || options.width > most[0] || options.height > most[1])
        throw DisplayError(fmt::format("cannot draw {}x{} pixels: the OpenGL driver draws from 1x1 to {}x{}",
                                       options.width, options.height, most[0], most[1]));
    return options.quality != Quality::low && options.width <= most[0] / 4 && options.height <= most[1] / 4 ? 2 : 1;
}

/// Each pixel is the mean of a square of `scale` drawn pixels a side.
Picture read_picture(int width, int height, int scale) {
    Picture upside_down(scale * width, scale * height);
    glReadPixels(0, 0, upside_down.width(), upside_down.height(), GL_RGBA, GL_UNSIGNED_BYTE, &upside_down.at(0, 0));
    Picture picture(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            for (const auto channel : {&Colour::red, &Colour::green, &Colour::blue}) {
                int sum = 0;
                for (int i = 0; i < scale * scale; ++i)
                    sum += upside_down.at(scale * x + i % scale, scale * y + i / scale).colour.*channel;
                picture.at(x, height - 1 - y).colour.*channel = static_cast<std::uint8_t>(sum / (scale * scale));
            }
    return picture;
}

Picture draw_offscreen(const Frame& frame, ViewOptions options) {
    options.quality = options.quality.value_or(Quality::medium);
    const int scale = oversampling(options);
    options.width *= scale;
    options.height *= scale;
    const OffscreenContext context(options.width, options.height);
    Renderer renderer(options);
    renderer.draw(frame, options, labels_for(frame));
    return read_picture(options.width / scale, options.height / scale, scale);
}

} // namespace

Picture take_picture(const Frame& frame, const ViewOptions& options) {
    // A thread has one current context, and the caller's may be a window's.
    return std::async(std::launch::async, draw_offscreen, frame, options).get();
}

void save_screenshot(const Frame& frame, const ViewOptions& options, const std::filesystem::path& file) {
    save_png(take_picture(frame, options), file);
}

} // namespace roadloom
