#include "osg_viewer/input/joysticks.hpp"

#include "osg_viewer/viewer.hpp"

#include <SDL.h>
#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

template <typename T>
using Handle = std::unique_ptr<T, void (*)(T*)>;

PadReading read_pad(SDL_GameController* pad) {
    const auto axis = [&](SDL_GameControllerAxis which) { return SDL_GameControllerGetAxis(pad, which) / 32767.0; };
    return {-axis(SDL_CONTROLLER_AXIS_LEFTX), axis(SDL_CONTROLLER_AXIS_TRIGGERRIGHT),
            axis(SDL_CONTROLLER_AXIS_TRIGGERLEFT), SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_Y) != 0};
}

} // namespace

struct Joysticks::Device {
    Handle<SDL_Joystick> joystick;
    Handle<SDL_GameController> pad;
    Handle<SDL_Haptic> haptic{nullptr, SDL_HapticClose};
    int spring = -1;      // the effect's id
    double strength = -1; // as last set

    explicit Device(int index)
        : joystick(SDL_JoystickOpen(index), SDL_JoystickClose),
          pad(SDL_JoystickGetDeviceType(index) != SDL_JOYSTICK_TYPE_WHEEL && SDL_IsGameController(index) == SDL_TRUE
                  ? SDL_GameControllerOpen(index)
                  : nullptr,
              SDL_GameControllerClose) {}
};

Joysticks::Joysticks() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1"); // the experimenter may click elsewhere
    if (SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER | SDL_INIT_HAPTIC) != 0)
        throw DisplayError(fmt::format("cannot look for wheels and gamepads: {}", SDL_GetError()));
}

Joysticks::~Joysticks() {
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

void Joysticks::set_spring(const std::string& device, int middle, double strength) {
    const auto found = devices_.find(device);
    if (found == devices_.end() || std::abs(found->second->strength - strength) < 0.02)
        return;
    Device& wheel = *found->second;
    if (std::exchange(wheel.strength, strength) < 0 && SDL_JoystickIsHaptic(wheel.joystick.get()) == SDL_TRUE)
        wheel.haptic.reset(SDL_HapticOpenFromJoystick(wheel.joystick.get()));
    SDL_Haptic* haptic = wheel.haptic.get();
    if (haptic == nullptr)
        return;
    if ((SDL_HapticQuery(haptic) & SDL_HAPTIC_SPRING) == 0) {
        SDL_HapticSetAutocenter(haptic, static_cast<int>(100 * strength));
        return;
    }
    const auto stiffness = static_cast<Sint16>(0x7fff * strength);
    SDL_HapticEffect effect{.condition = {.type = SDL_HAPTIC_SPRING,
                                          .direction = {SDL_HAPTIC_STEERING_AXIS},
                                          .length = SDL_HAPTIC_INFINITY,
                                          .right_sat = {0xffff},
                                          .left_sat = {0xffff},
                                          .right_coeff = {stiffness},
                                          .left_coeff = {stiffness},
                                          .center = {static_cast<Sint16>(middle)}}};
    if (wheel.spring >= 0) {
        SDL_HapticUpdateEffect(haptic, wheel.spring, &effect);
        return;
    }
    SDL_HapticSetAutocenter(haptic, 0);
    wheel.spring = SDL_HapticNewEffect(haptic, &effect);
    SDL_HapticRunEffect(haptic, wheel.spring, 1);
}

} // namespace roadloom
