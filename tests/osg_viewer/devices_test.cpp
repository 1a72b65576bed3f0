// Wheels and gamepads, as SDL's virtual joysticks.
#include "base/diagnostic.hpp"
#include "base/scratch_folder.hpp"
#include "osg_viewer/input/button_watch.hpp"
#include "osg_viewer/input/device_driver.hpp"
#include "osg_viewer/input/event_devices.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "tests/support/catch.hpp"

#include <SDL.h>

#include <thread>

namespace roadloom {
namespace {

class VirtualDevice {
public:
    explicit VirtualDevice(SDL_JoystickType type) {
        SDL_InitSubSystem(SDL_INIT_JOYSTICK);
        joystick_ = SDL_JoystickOpen(SDL_JoystickAttachVirtual(type, 6, 15, 0));
        REQUIRE(joystick_ != nullptr);
    }
    VirtualDevice(const VirtualDevice&) = delete;
    VirtualDevice& operator=(const VirtualDevice&) = delete;
    ~VirtualDevice() {
        for (int index = 0; index < SDL_NumJoysticks(); ++index)
            if (SDL_JoystickGetDeviceInstanceID(index) == SDL_JoystickInstanceID(joystick_))
                SDL_JoystickDetachVirtual(index);
        SDL_JoystickClose(joystick_);
        SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
    }

    void set(const std::vector<Sint16>& axes, int button = -1) {
        for (int index = 0; const Sint16 value : axes)
            SDL_JoystickSetVirtualAxis(joystick_, index++, value);
        for (int index = 0; index < 15; ++index)
            SDL_JoystickSetVirtualButton(joystick_, index, index == button ? 1 : 0);
    }

    /// That one alone, and waits until another thread has made SDL see it.
    void hold(int button) {
        set({}, button);
        const auto is_seen = [&] {
            const JoystickLock lock;
            return SDL_JoystickGetButton(joystick_, button) != 0;
        };
        for (int tries = 0; tries < 20'000 && !is_seen(); ++tries)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        REQUIRE(is_seen());
    }

private:
    SDL_Joystick* joystick_;
};

constexpr Sint16 pedal_up = 32767;

/// The brake is axis 1, the wheel axis 2 and the throttle axis 3.
Calibration calibrated(VirtualDevice& wheel, Sint16 brake = -32768) {
    const std::vector<std::vector<Sint16>> moves{{0, pedal_up, -32000, pedal_up}, {0, pedal_up, 32000, pedal_up},
                                                 {0, pedal_up, 900, -32768},      {0, brake, -700, pedal_up},
                                                 {0, pedal_up, 0, pedal_up},      {0, pedal_up, 0, pedal_up}};
    Joysticks joysticks;
    std::size_t step = 0;
    return calibrate(joysticks, [&](const std::string&) {
        wheel.set(moves.at(step), step == 4 ? 7 : -1);
        ++step;
    });
}

} // namespace

TEST_CASE("A wheel is calibrated, saved, read again and driven") {
    VirtualDevice wheel(SDL_JOYSTICK_TYPE_WHEEL);
    CHECK_THROWS_WITH(DeviceDriver(std::nullopt), contains("roadloom calibrate"));
    const ScratchFolder folder;
    write_calibration(calibrated(wheel), folder / "new/controls.yaml");
    DeviceDriver driver(read_calibration(folder / "new/controls.yaml"));
    CHECK(driver.update(0).controls.throttle == 0);

    wheel.set({0, -32768, -6400, 0}, 7);
    const Controls controls = driver.update(20).controls;
    CHECK_THAT(controls.steering_wheel, near(pi / 2, 1e-9));
    CHECK_THAT(controls.throttle, near(0.49, 0.01));
    CHECK((controls.brake == 1 && controls.reverse));
}

TEST_CASE("A wheel's buttons are timed between two updates, and one of the scenario changes no gear") {
    using Clock = std::chrono::steady_clock;
    VirtualDevice wheel(SDL_JOYSTICK_TYPE_WHEEL);
    const Calibration calibration = calibrated(wheel);
    VirtualDevice lever(SDL_JOYSTICK_TYPE_WHEEL);
    DeviceDriver driver(calibration);
    const std::vector<Button> buttons{{.name = "horn", .wheel = 4}, {.name = "next", .wheel = 7}};

    lever.hold(4);
    wheel.hold(5);
    const Clock::time_point before = Clock::now();
    wheel.hold(4);
    const Clock::time_point middle = Clock::now();
    wheel.hold(7);
    const Clock::time_point after = Clock::now();
    const DeviceInput input = driver.update(0, buttons);
    REQUIRE(input.presses.size() == 2);
    const auto& [horn, next] = std::tie(input.presses[0], input.presses[1]);
    CHECK((horn.press.button == "horn" && before < horn.moment && horn.moment < middle));
    CHECK((next.press.button == "next" && middle < next.moment && next.moment < after));
    CHECK_FALSE(input.controls.reverse);
    CHECK(driver.update(0, buttons).presses.empty());
    CHECK(driver.update(0).controls.reverse);
}

TEST_CASE("A gamepad's buttons are the scenario's too") {
    VirtualDevice pad(SDL_JOYSTICK_TYPE_GAMECONTROLLER);
    DeviceDriver driver(std::nullopt);
    pad.hold(SDL_CONTROLLER_BUTTON_Y);
    const DeviceInput input = driver.update(0, std::array{Button{.name = "respond", .wheel = SDL_CONTROLLER_BUTTON_Y}});
    REQUIRE(input.presses.size() == 1);
    CHECK((input.presses[0].press.button == "respond" && !input.controls.reverse));
    CHECK(driver.update(0).controls.reverse);
}

TEST_CASE("A calibration in which a pedal does not move says so") {
    VirtualDevice wheel(SDL_JOYSTICK_TYPE_WHEEL);
    CHECK_THROWS_WITH(calibrated(wheel, pedal_up), contains("no axis moved for the brake"));
}

TEST_CASE("An unplugged wheel counts as let go, and drives again when it is back") {
    auto wheel = std::make_unique<VirtualDevice>(SDL_JOYSTICK_TYPE_WHEEL);
    DeviceDriver driver(calibrated(*wheel));
    driver.update(0);
    wheel->set({0, pedal_up, 16000, -32768});
    CHECK(driver.update(0).controls.throttle == 1);

    wheel.reset();
    const DeviceInput gone = driver.update(0);
    CHECK_THAT(gone.news, contains("is unplugged"));
    CHECK(driver.update(0).news.empty());
    const Controls with_keys = together({.steering_wheel = 0.5, .brake = 1}, gone.controls);
    CHECK((with_keys.steering_wheel == 0.5 && with_keys.throttle == 0 && with_keys.brake == 1));

    wheel = std::make_unique<VirtualDevice>(SDL_JOYSTICK_TYPE_WHEEL);
    wheel->set({0, 0, 16000, 0}); // pedals that have told nothing yet
    const DeviceInput back = driver.update(0);
    CHECK_THAT(back.news, contains("is back"));
    CHECK((back.controls.steering_wheel < -3 && back.controls.throttle == 0 && back.controls.brake == 0));
}

TEST_CASE("A wheel that has not yet reported counts as centred") {
    auto wheel = std::make_unique<VirtualDevice>(SDL_JOYSTICK_TYPE_WHEEL);
    const Calibration calibration = calibrated(*wheel);
    wheel->set({0, pedal_up, -32768, pedal_up});
    DeviceDriver driver(calibration);
    CHECK(driver.update(0).controls.steering_wheel == 0);
    wheel->set({0, pedal_up, -6400, pedal_up});
    CHECK_THAT(driver.update(0).controls.steering_wheel, near(pi / 2, 1e-9));
    wheel->set({0, pedal_up, -32768, pedal_up});
    CHECK_THAT(driver.update(0).controls.steering_wheel, near(2.5 * pi, 1e-9));
}

TEST_CASE("A constant force brings a wheel to rest in its middle, though it comes two frames late") {
    constexpr double torque = 9;           // Nm
    constexpr double inertia = 0.04;       // kg m^2
    constexpr double steps = 32768 / 7.85; // of the axis for each rad
    constexpr double dt = 1.0 / 60;
    double place = 15000;
    double rate = 0;
    std::array<double, 2> coming{};
    for (int frame = 0; frame < 1200; ++frame) {
        rate -= coming[0] * torque / inertia * steps * dt;
        place += rate * dt;
        coming = {coming[1], centring_force({1000, static_cast<int>(place), 0.6}, rate)};
    }
    CHECK_THAT(place, near(1000, 20));
    CHECK(centring_force({0, 16384, 0.6, true}, 0) == -0.3);
    CHECK(centring_force({0, -32768, 1}, 0) == 0);
}

TEST_CASE("Pedals without a button are told from accelerometers and joysticks") {
    const ScratchFolder folder;
    for (const auto& [node, bus, properties, events] : {std::array{"event1", "0003", "0", "9"},
                                                        {"event2", "0003", "40", "9"},
                                                        {"event3", "0019", "0", "9"},
                                                        {"event4", "0003", "0", "1b"}})
        for (const auto& [file, text] : {std::pair{"name", "Sim Pedals"},
                                         {"id/bustype", bus},
                                         {"id/vendor", "0eb7"},
                                         {"properties", properties},
                                         {"capabilities/ev", events},
                                         {"capabilities/abs", "7"}})
            folder.write(std::string(node) + "/device/" + file, std::string(text) + '\n');
    const std::vector<EventDevice> devices = event_devices(folder / "");
    REQUIRE(devices.size() == 4);
    CHECK((devices[0].looks_like_pedals && devices[0].name == "Sim Pedals" && devices[0].vendor == 0xeb7));
    CHECK(devices[0].node == "/dev/input/event1");
    CHECK(std::ranges::count(devices, true, &EventDevice::looks_like_pedals) == 1);
}

TEST_CASE("A gamepad needs no calibration, and steers less at speed") {
    VirtualDevice pad(SDL_JOYSTICK_TYPE_GAMECONTROLLER);
    DeviceDriver driver(std::nullopt);
    pad.set({-32767, 0, 0, 0, -32768, 32767});
    const Controls controls = driver.update(30).controls;
    CHECK_THAT(controls.steering_wheel, near(steering_limit(30), 1e-9));
    CHECK((controls.throttle == 1 && controls.brake == 0));
}

TEST_CASE("A faulty calibration file is refused with its place and cause") {
    const ScratchFolder folder;
    const auto file =
        folder.write("controls.yaml", "wheel: {device: A, axis: 0, left: -9, centre: 0, right: 9, range: 900}\n"
                                      "throttle: {device: A, axis: 1, rest: 5, full: 5}\n");
    CHECK_THROWS_WITH(read_calibration(file),
                      contains("needs its unit") && contains("2:47: error: full: must differ") && contains("brake"));
}

} // namespace roadloom
