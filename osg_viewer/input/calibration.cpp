#include "osg_viewer/input/calibration.hpp"

#include "base/text.hpp"
#include "base/user_folder.hpp"
#include "scenario/yaml/yaml.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>

namespace roadloom {
namespace {

constexpr int least_travel = 4000; // of an axis's 65536 steps

std::optional<int> axis_value(const Readings& readings, const Binding& axis) {
    const auto device = readings.find(axis.device);
    if (device == readings.end() || axis.index >= std::ssize(device->second.axes))
        return std::nullopt;
    return device->second.axes[static_cast<std::size_t>(axis.index)];
}

/// Of the axis that moved most, among those that `may_be` it.
template <typename MayBe>
Travel furthest_travel(const Readings& rest, const Readings& moved, std::string_view what, MayBe may_be,
                       std::string_view advice = {}) {
    Travel best;
    for (const auto& [name, reading] : rest)
        for (int index = 0; const int value : reading.axes) {
            const Binding axis{name, index++};
            const int full = axis_value(moved, axis).value_or(value);
            if (may_be(axis) && std::abs(full - value) > std::abs(best.full - best.rest))
                best = {axis, value, full};
        }
    if (std::abs(best.full - best.rest) < least_travel)
        throw InputError(fmt::format("no axis moved for {}; hold it while you press Enter{}", what, advice));
    return best;
}

bool go_same_way(const Travel& a, const Travel& b) {
    return a.axis == b.axis && (a.full > a.rest) == (b.full > b.rest);
}

std::optional<Binding> pressed_button(const Readings& rest, const Readings& pressed) {
    for (const auto& [name, reading] : pressed)
        for (std::size_t index = 0; index < reading.buttons.size(); ++index)
            if (reading.buttons[index] && rest.contains(name) && !rest.at(name).buttons.at(index))
                return Binding{name, static_cast<int>(index)};
    return std::nullopt;
}

Binding read_control(const YamlMap& map, const char* key) {
    return {map.required("device").text().value_or(""),
            static_cast<int>(map.required(key).integer(0, 255).value_or(0))};
}

Travel read_travel(const YamlMap& map, const char* rest_key, const char* full_key) {
    const auto rest = map.required(rest_key).integer(-32768, 32767);
    const auto full = map.required(full_key).integer(-32768, 32767);
    if (rest && rest == full)
        map[full_key].error(fmt::format("must differ from {}", rest_key));
    return {read_control(map, "axis"), static_cast<int>(rest.value_or(0)), static_cast<int>(full.value_or(0))};
}

std::string control_text(const Binding& control, std::string_view key) {
    return fmt::format("device: '{}', {}: {}", replaced(control.device, "'", "''"), key, control.index);
}

} // namespace

std::optional<int> Travel::place(const Readings& readings) const {
    return axis_value(readings, axis);
}

double Travel::share(const Readings& readings) const {
    return std::clamp(static_cast<double>(axis_value(readings, axis).value_or(rest) - rest) / (full - rest), 0.0, 1.0);
}

std::filesystem::path usual_calibration_file() {
    return user_folder("XDG_CONFIG_HOME", ".config") / "controls.yaml";
}

Calibration calibrate(Joysticks& joysticks, const std::function<void(const std::string&)>& ask) {
    if (joysticks.read().empty())
        throw InputError("no wheel, pedals or gamepad is connected" + joysticks.advice_on_hidden_pedals());
    const auto after = [&](const std::string& request) {
        ask(request);
        return joysticks.read();
    };
    const Readings left = after("Turn the wheel fully to the left, and hold it");
    const Readings right = after("Turn the wheel fully to the right, and hold it");
    const Readings throttle = after("Hold the throttle fully down");
    const Readings brake = after("Let go of the throttle, and hold the brake fully down");
    const Readings gear = after("Hold the button for reverse, if you want one");
    // Last, as some pedals tell nothing until they have moved.
    const Readings rest = after("Centre the wheel, and let go of everything");

    const Binding wheel = furthest_travel(left, right, "the wheel", [](const Binding&) { return true; }).axis;
    const auto is_wheel = [&](const Binding& axis) { return axis == wheel; };
    const auto pedal = [&](const Readings& pressed, std::string_view what) {
        return furthest_travel(rest, pressed, what, std::not_fn(is_wheel), joysticks.advice_on_hidden_pedals());
    };
    Calibration found{furthest_travel(rest, left, "the wheel's left", is_wheel),
                      furthest_travel(rest, right, "the wheel's right", is_wheel), pedal(throttle, "the throttle"),
                      pedal(brake, "the brake"), pressed_button(rest, gear)};
    if (go_same_way(found.left, found.right))
        throw InputError("the wheel was not centred at the end");
    if (go_same_way(found.throttle, found.brake))
        throw InputError("the same pedal was pressed for throttle and brake");
    return found;
}

Calibration read_calibration(const std::filesystem::path& file) {
    std::vector<Diagnostic> diagnostics;
    const YamlMap top = read_yaml(file, diagnostics).map({"wheel", "throttle", "brake", "reverse"});
    const YamlMap wheel =
        top.required("wheel").map({"device", "axis", "left", "centre", "right", "range", "force", "invert_force"});
    const auto pedal = [&](const char* key) {
        return read_travel(top.required(key).map({"device", "axis", "rest", "full"}), "rest", "full");
    };
    Calibration found{read_travel(wheel, "centre", "left"), read_travel(wheel, "centre", "right"), pedal("throttle"),
                      pedal("brake")};
    if (!has_error(diagnostics) && go_same_way(found.left, found.right))
        wheel["centre"].error("must lie between left and right");
    if (top["reverse"])
        found.gear = read_control(top["reverse"].map({"device", "button"}), "button");
    found.range = wheel["range"].quantity(Dimension::angle, wheel_range_limits).value_or(found.range);
    found.force = wheel["force"].quantity(Dimension::number, {0, 1}).value_or(found.force);
    found.inverts_force = wheel["invert_force"].flag().value_or(false);
    if (has_error(diagnostics))
        throw refusal_of(std::move(diagnostics));
    return found;
}

void write_calibration(const Calibration& calibration, const std::filesystem::path& file) {
    const auto& [left, right, throttle, brake, gear, range, force, inverts_force] = calibration;
    std::string text = fmt::format("wheel: {{{}, left: {}, centre: {}, right: {}, range: {:g} deg, force: {:g} %{}}}\n",
                                   control_text(left.axis, "axis"), left.full, left.rest, right.full, range * 180 / pi,
                                   100 * force, inverts_force ? ", invert_force: true" : "");
    for (const auto& [key, pedal] : {std::pair{"throttle", throttle}, {"brake", brake}})
        text += fmt::format("{}: {{{}, rest: {}, full: {}}}\n", key, control_text(pedal.axis, "axis"), pedal.rest,
                            pedal.full);
    if (gear)
        text += fmt::format("reverse: {{{}}}\n", control_text(*gear, "button"));

    const std::filesystem::path draft = file.string() + ".new";
    std::error_code fault;
    std::filesystem::create_directories(std::filesystem::absolute(file).parent_path(), fault);
    if (!(std::ofstream(draft) << text).flush())
        fault.assign(errno, std::generic_category());
    else
        std::filesystem::rename(draft, file, fault);
    if (fault)
        throw InputError(fmt::format("cannot be written: {}. It would hold:\n{}", fault.message(), text),
                         {file.string()});
}

} // namespace roadloom
