#include "osg_viewer/input/joysticks.hpp"

#include "base/data_folder.hpp"
#include "base/text.hpp"
#include "osg_viewer/art/display_error.hpp"
#include "osg_viewer/input/button_watch.hpp"
#include "osg_viewer/input/event_devices.hpp"

#include <SDL.h>
#include <fmt/format.h>

namespace roadloom {
namespace {

template <typename T>
using Handle = std::unique_ptr<T, void (*)(T*)>;

PadReading read_pad(SDL_GameController* pad) {
    const auto axis = [&](SDL_GameControllerAxis which) { return SDL_GameControllerGetAxis(pad, which) / 32767.0; };
    const SDL_GameControllerButtonBind gear = SDL_GameControllerGetBindForButton(pad, SDL_CONTROLLER_BUTTON_Y);
    return {-axis(SDL_CONTROLLER_AXIS_LEFTX), axis(SDL_CONTROLLER_AXIS_TRIGGERRIGHT),
            axis(SDL_CONTROLLER_AXIS_TRIGGERLEFT), SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_Y) != 0,
            gear.bindType == SDL_CONTROLLER_BINDTYPE_BUTTON ? std::optional(gear.value.button) : std::nullopt};
}

} // namespace

struct Joysticks::Device {
    Handle<SDL_Joystick> joystick;
    Handle<SDL_GameController> pad;
    std::optional<ForceFeedback> motor; // from when it is first asked for

    explicit Device(int index)
        : joystick(SDL_JoystickOpen(index), SDL_JoystickClose),
          pad(SDL_JoystickGetDeviceType(index) != SDL_JOYSTICK_TYPE_WHEEL && SDL_IsGameController(index) == SDL_TRUE
                  ? SDL_GameControllerOpen(index)
                  : nullptr,
              SDL_GameControllerClose) {}

    bool is(const EventDevice& other) const {
        return other.vendor != 0 && other.vendor == SDL_JoystickGetVendor(joystick.get()) &&
               other.product == SDL_JoystickGetProduct(joystick.get());
    }

    /// A gamepad's sticks do jitter, and keep theirs.
    void clear_fuzz_of_axes() const {
        for (const EventDevice& each : pad ? std::vector<EventDevice>() : event_devices())
            if (is(each))
                clear_fuzz(each.node);
    }
};

Joysticks::Joysticks() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1"); // the experimenter may click elsewhere
    if (SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER | SDL_INIT_HAPTIC) != 0)
        throw DisplayError(fmt::format("cannot look for wheels and gamepads: {}", SDL_GetError()));
}

Joysticks::~Joysticks() {
    watch_.reset();
    devices_.clear();
    SDL_QuitSubSystem(SDL_INIT_GAMECONTROLLER | SDL_INIT_HAPTIC);
}

void Joysticks::find_devices() {
    std::erase_if(devices_,
                  [](const auto& each) { return SDL_JoystickGetAttached(each.second->joystick.get()) == SDL_FALSE; });
    for (int index = 0; index < SDL_NumJoysticks(); ++index) {
        const auto is_this = [&](const auto& each) {
            return SDL_JoystickInstanceID(each.second->joystick.get()) == SDL_JoystickGetDeviceInstanceID(index);
        };
        if (std::ranges::any_of(devices_, is_this))
            continue;
        auto device = std::make_unique<Device>(index);
        if (!device->joystick)
            continue;
        device->clear_fuzz_of_axes();
        const char* given = SDL_JoystickName(device->joystick.get());
        const std::string plain_name = given != nullptr ? given : "Joystick";
        std::string name = plain_name;
        for (int number = 2; devices_.contains(name); ++number)
            name = fmt::format("{} #{}", plain_name, number);
        devices_[name] = std::move(device);
    }
}

Readings Joysticks::read() {
    SDL_PumpEvents(); // where SDL hears of new devices
    const JoystickLock lock;
    find_devices();
    SDL_JoystickUpdate();
    SDL_FlushEvents(SDL_JOYAXISMOTION, SDL_FINGERDOWN - 1);
    Readings readings;
    for (const auto& [name, device] : devices_) {
        SDL_Joystick* joystick = device->joystick.get();
        DeviceReading& reading = readings[name];
        for (int axis = 0; axis < SDL_JoystickNumAxes(joystick); ++axis)
            reading.axes.push_back(SDL_JoystickGetAxis(joystick, axis));
        for (int button = 0; button < SDL_JoystickNumButtons(joystick); ++button)
            reading.buttons.push_back(SDL_JoystickGetButton(joystick, button) != 0);
        if (device->pad)
            reading.pad = read_pad(device->pad.get());
    }
    return readings;
}

std::vector<DevicePress> Joysticks::take_presses() {
    if (!watch_)
        watch_ = std::make_unique<ButtonWatch>();
    std::vector<DevicePress> presses;
    for (const ButtonWatch::Down& down : watch_->take())
        for (const auto& [name, device] : devices_)
            if (SDL_JoystickInstanceID(device->joystick.get()) == down.joystick)
                presses.push_back({name, down.button, down.moment});
    return presses;
}

void Joysticks::centre(const std::string& device, const Centring& centring) {
    const JoystickLock lock;
    const auto found = devices_.find(device);
    if (found == devices_.end())
        return;
    Device& wheel = *found->second;
    if (!wheel.motor)
        wheel.motor.emplace(SDL_JoystickInstanceID(wheel.joystick.get()));
    wheel.motor->centre(centring);
}

std::string Joysticks::advice_on_hidden_pedals() const {
    for (const EventDevice& each : event_devices())
        if (each.looks_like_pedals &&
            std::ranges::none_of(devices_, [&](const auto& open) { return open.second->is(each); }))
            return fmt::format(
                ". Linux takes {} for an accelerometer; copy {} to /etc/udev/rules.d, and plug it in again",
                in_quotes(each.name), (data_folder() / "udev/61-roadloom-pedals.rules").string());
    return {};
}

} // namespace roadloom
