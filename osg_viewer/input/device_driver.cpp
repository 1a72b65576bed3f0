#include "osg_viewer/input/device_driver.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "osg_viewer/input/keyboard.hpp"

namespace roadloom {
namespace {

constexpr double pedal_play = 0.02; // of its travel
constexpr double stick_play = 0.1;
constexpr int unreported_place = -32767; // or less: what an axis may read until it first moves

double past_play(double share, double play) {
    return std::clamp((share - play) / (1 - play), 0.0, 1.0);
}

/// A stick is too short for a wheel's turns, so it steers as the keys do, and finely near its middle.
Controls from_pads(const Readings& readings, double speed) {
    Controls controls;
    for (const auto& [name, reading] : readings) {
        const PadReading pad = reading.pad.value_or(PadReading{});
        const double lean = past_play(std::abs(pad.steering), stick_play);
        controls.steering_wheel += std::copysign(lean * lean, pad.steering) * steering_limit(speed);
        controls.throttle = std::max(controls.throttle, past_play(pad.throttle, pedal_play));
        controls.brake = std::max(controls.brake, past_play(pad.brake, pedal_play));
        controls.reverse = controls.reverse || pad.gear;
    }
    return controls;
}

/// The share of the spring's force at a speed in m/s: a real wheel centres harder the faster the car goes.
double centring(double speed) {
    return 0.2 + 0.8 * std::min(std::abs(speed) / 25, 1.0);
}

} // namespace

DeviceDriver::DeviceDriver(std::optional<Calibration> calibration) : calibration_(std::move(calibration)) {
    const Readings readings = joysticks_.read();
    const std::optional<std::string> name = missing(readings);
    if (!name) {
        joysticks_.take_presses();
        return;
    }
    const std::string advice = joysticks_.advice_on_hidden_pedals();
    if (readings.empty())
        throw InputError("no wheel, pedals or gamepad is connected" + advice);
    throw InputError(calibration_
                         ? *name + " is not connected; plug it in, or run 'roadloom calibrate'" + advice
                         : in_quotes(readings.begin()->first) + " has no calibration; run 'roadloom calibrate'");
}

void DeviceDriver::follow(const Frame& frame) {
    pulled_to_ = steers(frame.presentation->automation) ? frame.driver.steering_wheel : 0;
}

DeviceInput DeviceDriver::update(double speed, std::span<const Button> buttons) {
    const Readings readings = joysticks_.read();
    DeviceInput input{calibration_ ? calibrated(readings, speed) : from_pads(readings, speed), ""};
    if (const std::optional<std::string> now = missing(readings); now != was_missing_) {
        input.news = now ? *now + " is unplugged." : *was_missing_ + " is back.";
        was_missing_ = now;
    }
    input.controls.reverse = input.controls.reverse && !has_taken_gear(buttons, readings);
    for (const DevicePress& down : joysticks_.take_presses())
        for (const Button& button : buttons)
            if (button.wheel == down.button && is_steered_with(down.device, readings))
                input.presses.push_back({{.button = button.name}, down.moment});
    return input;
}

bool DeviceDriver::is_steered_with(const std::string& device, const Readings& readings) const {
    return calibration_ ? device == calibration_->left.axis.device
                        : readings.contains(device) && readings.at(device).pad;
}

bool DeviceDriver::has_taken_gear(std::span<const Button> buttons, const Readings& readings) const {
    const auto is_taken = [&](std::optional<int> number) {
        return number && std::ranges::find(buttons, number, &Button::wheel) != buttons.end();
    };
    if (!calibration_)
        return std::ranges::any_of(
            readings, [&](const auto& each) { return each.second.pad && is_taken(each.second.pad->gear_button); });
    const std::optional<Binding>& gear = calibration_->gear;
    return gear && is_steered_with(gear->device, readings) && is_taken(gear->index);
}

std::optional<std::string> DeviceDriver::missing(const Readings& readings) const {
    if (!calibration_) {
        const bool has_pad =
            std::ranges::any_of(readings, [](const auto& each) { return each.second.pad.has_value(); });
        return has_pad ? std::nullopt : std::optional<std::string>("The gamepad");
    }
    for (const Travel* travel : {&calibration_->left, &calibration_->throttle, &calibration_->brake})
        if (!readings.contains(travel->axis.device))
            return in_quotes(travel->axis.device);
    return std::nullopt;
}

Controls DeviceDriver::calibrated(const Readings& readings, double speed) {
    const auto& [left, right, throttle, brake, gear, range, force, inverts_force] = *calibration_;
    const std::optional<int> place = left.place(readings);
    has_wheel_reported_ = place && (has_wheel_reported_ || *place > unreported_place);
    const int middle = (pulled_to_ >= 0 ? left : right).place_at(std::abs(pulled_to_) / (range / 2));
    if (has_wheel_reported_)
        joysticks_.centre(left.axis.device, {middle, *place, force * centring(speed), inverts_force});
    const auto buttons =
        gear && readings.contains(gear->device) ? readings.at(gear->device).buttons : std::vector<bool>();
    return {.steering_wheel = has_wheel_reported_ ? range / 2 * (left.share(readings) - right.share(readings)) : 0,
            .throttle = pedal(throttle, readings),
            .brake = pedal(brake, readings),
            .reverse = gear && gear->index < std::ssize(buttons) && buttons[static_cast<std::size_t>(gear->index)]};
}

// Some pedals read half way down from when they are plugged in until they are first moved.
double DeviceDriver::pedal(const Travel& travel, const Readings& readings) {
    const double share = past_play(travel.share(readings), pedal_play);
    if (!readings.contains(travel.axis.device))
        were_up_.erase(&travel);
    else if (share < 0.25)
        were_up_.insert(&travel);
    return were_up_.contains(&travel) ? share : 0;
}

} // namespace roadloom
