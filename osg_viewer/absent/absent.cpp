// Takes the place of all that needs OpenSceneGraph, EGL or SDL, in a build without the viewer.
// The constructors throw, so no other member is ever called.
#include "osg_viewer/input/joysticks.hpp"
#include "osg_viewer/picture_faults.hpp"
#include "osg_viewer/presence.hpp"

namespace roadloom {

bool has_viewer() {
    return false;
}

std::vector<Diagnostic> picture_faults(const Network& /*network*/) {
    return {};
}

struct OffscreenRenderer::State {};

OffscreenRenderer::OffscreenRenderer(const ViewOptions& /*options*/, Pace /*pace*/) {
    require_viewer("drawing");
}
OffscreenRenderer::~OffscreenRenderer() = default;
FrameCost OffscreenRenderer::draw(const Frame& /*frame*/) {
    return {};
}
FrameCost OffscreenRenderer::rehearse(const Frame& /*frame*/) {
    return {};
}
void OffscreenRenderer::forget() {}
Picture OffscreenRenderer::picture() const {
    return {0, 0};
}
void OffscreenRenderer::save(const std::filesystem::path& /*file*/) const {}
std::string OffscreenRenderer::renderer() const {
    return {};
}

double plain_frame_ms(const ViewOptions& /*options*/) {
    require_viewer("drawing");
    return 0;
}

void save_screenshot(const Frame& /*frame*/, const ViewOptions& /*options*/, const std::filesystem::path& /*file*/) {
    require_viewer("a picture");
}

struct Window::State {};

Window::Window(const ViewOptions& /*options*/, DeviceDriver* /*devices*/, WindowUse /*use*/) {
    require_viewer("a window");
}
Window::~Window() = default;
void Window::show(const Frame& /*frame*/) {}
void Window::draw(const Frame& /*frame*/) {}
void Window::swap() {}
void Window::forget() {}
void Window::set_caption(std::string /*text*/) {}
void Window::set_buttons(const std::vector<Button>& /*buttons*/) {}
WindowInput Window::poll(const DriverState& /*driver*/, double /*elapsed*/) {
    return {};
}

struct Joysticks::Device {};
class ButtonWatch {};

Joysticks::Joysticks() {
    require_viewer("a wheel or a gamepad");
}
Joysticks::~Joysticks() = default;
Readings Joysticks::read() {
    return {};
}
std::vector<DevicePress> Joysticks::take_presses() {
    return {};
}
void Joysticks::centre(const std::string& /*device*/, const Centring& /*centring*/) {}
std::string Joysticks::advice_on_hidden_pedals() const {
    return {};
}

} // namespace roadloom
