#include "osg_viewer/view/rig.hpp"

#include "base/data_folder.hpp"
#include "base/text.hpp"
#include "scenario/yaml/yaml.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_screens = 16;
constexpr Range place_limits{-100, 100}; // m
constexpr double degree = pi / 180;

std::optional<Vec2> read_pair(const YamlValue& value, const Words& form, Range limits) {
    const std::vector<YamlValue> parts = value.tuple(form);
    const auto x = parts[0].quantity(Dimension::length, limits);
    const auto y = parts[1].quantity(Dimension::length, limits);
    return x && y ? std::optional(Vec2{*x, *y}) : std::nullopt;
}

Vec2 read_size(const YamlMap& map) {
    return read_pair(map.required("size"), {"width", "height"}, {0.01, 100}).value_or(Vec2{1, 1});
}

Vec3 read_place(const YamlValue& value, Vec3 fallback) {
    const std::vector<YamlValue> parts = value.tuple({"forward", "left", "up"});
    return {parts[0].quantity(Dimension::length, place_limits).value_or(fallback.x),
            parts[1].quantity(Dimension::length, place_limits).value_or(fallback.y),
            parts[2].quantity(Dimension::length, place_limits).value_or(fallback.z)};
}

Axes read_axes(const YamlMap& map, double yaw) {
    const auto angle = [&](const char* key) { return map[key].quantity(Dimension::angle, {-2 * pi, 2 * pi}); };
    return Axes::turned(angle("yaw").value_or(yaw), angle("pitch").value_or(0), angle("roll").value_or(0));
}

/// Side by side in the file's order, unless a screen names its own part of the window.
std::vector<Screen> read_screens(const YamlValue& value, const std::vector<Diagnostic>& diagnostics) {
    std::vector<Screen> screens;
    std::vector<YamlMap> maps;
    double total = 0;
    for (const YamlValue& entry : value.entries()) {
        const YamlMap& map = maps.emplace_back(entry.map({"size", "centre", "yaw", "pitch", "roll", "window"}));
        const Screen& screen = screens.emplace_back(
            Screen{entry.key(), read_size(map), read_place(map.required("centre"), {1, 0, 0}), read_axes(map, 0)});
        if (dot(screen.centre, screen.axes.forward) < 0.05 && !has_error(diagnostics))
            map["centre"].error(
                "the eye does not lie in front of this screen; see its yaw, which is positive to the left");
        total += screen.size.x / screen.size.y;
    }
    if (value.is_empty() || screens.size() > most_screens)
        value.error(fmt::format("a rig has from 1 to {} screens", most_screens));
    double left = 0;
    for (std::size_t index = 0; index < screens.size(); ++index) {
        const double right = left + screens[index].size.x / screens[index].size.y / total;
        const YamlMap window = maps[index]["window"].map({"x", "y"});
        ScreenBox& box = screens[index].window;
        box = {window["x"].interval(Dimension::number, {0, 1}).value_or(Range{left, right}),
               window["y"].interval(Dimension::number, {0, 1}).value_or(Range{0, 1})};
        if (window && !(box.x.size() > 0 && box.y.size() > 0))
            window.whole().error("x and y each need two different shares, such as [0 %, 50 %]");
        left = right;
    }
    return screens;
}

Mirror read_mirror(const YamlValue& value, const std::vector<Screen>& screens, Vec3 eye, double yaw, double angle) {
    const YamlMap map = value.map({"screen", "at", "size", "eye", "yaw", "pitch", "angle"});
    const Vec2 size = read_size(map);
    const std::optional<Vec2> at = read_pair(map.required("at"), {"right", "up"}, place_limits);
    Mirror mirror{{},
                  size.x / size.y,
                  read_place(map["eye"], eye),
                  read_axes(map, yaw),
                  map["angle"].quantity(Dimension::angle, {degree, 150 * degree}).value_or(angle)};
    Words names;
    for (const Screen& screen : screens)
        names.push_back(screen.name);
    const auto index = screens.size() == 1 && !map["screen"] ? 0 : map.required("screen").keyword(names);
    if (!index || !at)
        return mirror;
    const Screen& screen = screens[*index];
    const auto shares = [](double middle, double own, double whole) {
        return Range{0.5 + middle / whole, 0.5 + middle / whole}.widened(own / whole / 2);
    };
    const ScreenBox on_screen{shares(at->x, size.x, screen.size.x), shares(at->y, size.y, screen.size.y)};
    if (std::min(on_screen.x.low, on_screen.y.low) < -1e-9 || std::max(on_screen.x.high, on_screen.y.high) > 1 + 1e-9)
        map["at"].error(fmt::format("the mirror reaches past the edge of the screen {}", in_quotes(screen.name)));
    mirror.window = screen.window.part(on_screen);
    return mirror;
}

std::filesystem::path rig_file(const std::string& name) {
    std::error_code ignored;
    if (std::filesystem::exists(name, ignored) || std::filesystem::path(name).has_extension())
        return name;
    Words names;
    for (const auto& file : std::filesystem::directory_iterator(data_folder() / "rigs")) {
        if (file.path().stem() == lower_case(name))
            return file.path();
        names.push_back(file.path().stem());
    }
    std::ranges::sort(names);
    throw InputError("there is no rig or file " + in_quotes(name) + spelling_hint(name, names));
}

} // namespace

Axes Axes::turned(double yaw, double pitch, double roll) {
    const Vec3 forward = at_height(std::cos(pitch) * direction(yaw), std::sin(pitch));
    const Vec3 level_left = at_height(left_of(direction(yaw)), 0);
    const Vec3 left = std::cos(roll) * level_left + std::sin(roll) * cross(forward, level_left);
    return {forward, left, cross(forward, left)};
}

double Rig::aspect() const {
    if (screens.empty())
        return 16.0 / 9;
    const Screen& first = screens.front();
    return first.size.x / first.window.x.size() / (first.size.y / first.window.y.size());
}

const Screen& Rig::main_screen() const {
    return *std::ranges::max_element(screens, {},
                                     [](const Screen& screen) { return screen.centre.x / norm(screen.centre); });
}

Rig Rig::only(const std::string& name) const {
    std::vector<std::string> names;
    std::ranges::transform(screens, std::back_inserter(names), &Screen::name);
    const auto screen = std::ranges::find(screens, name, &Screen::name);
    if (screen == screens.end())
        throw InputError(screens.empty() ? "there is no rig, and so no screen to name; give the service a --rig"
                                         : "the rig has no screen " + in_quotes(name) + spelling_hint(name, names));
    Rig part{{*screen}, {}, &*screen == &main_screen() ? speedometer : Speedometer::none, eye, has_local_unit};
    part.screens.front().window = {};
    const auto within = [](Range inner, Range outer) {
        return Range{(inner.low - outer.low) / outer.size(), (inner.high - outer.low) / outer.size()};
    };
    for (Mirror mirror : mirrors)
        if (screen->window.x.contains(mirror.window.x.middle()) &&
            screen->window.y.contains(mirror.window.y.middle())) {
            mirror.window = {within(mirror.window.x, screen->window.x), within(mirror.window.y, screen->window.y)};
            part.mirrors.push_back(mirror);
        }
    return part;
}

Rig load_rig(const std::string& name) {
    std::vector<Diagnostic> diagnostics;
    const YamlMap top = read_yaml(rig_file(name), diagnostics).map({"screens", "mirrors", "speedometer", "eye"});
    Rig rig{read_screens(top.required("screens"), diagnostics)};
    rig.eye = read_place(top["eye"], rig.eye);
    const bool is_kph =
        top["speedometer"].is_word("kph") || top["speedometer"].is_word("kmh"); // nearer to mph in spelling
    if (!is_kph)
        rig.speedometer = top["speedometer"].keyword<Speedometer>({"km/h", "mph", "none"}).value_or(rig.speedometer);
    rig.has_local_unit = !top["speedometer"];
    const YamlMap mirrors = top["mirrors"].map({"left", "centre", "right"});
    for (const auto& [key, side] : {std::pair{"left", 1.0}, {"centre", 0.0}, {"right", -1.0}})
        if (mirrors[key] && !rig.screens.empty())
            rig.mirrors.push_back(read_mirror(mirrors[key], rig.screens, {0.7, side, side == 0 ? 1.3 : 1.05},
                                              pi - 10 * degree * side, (side == 0 ? 36 : 28) * degree));
    if (has_error(diagnostics))
        throw refusal_of(std::move(diagnostics));
    return rig;
}

} // namespace roadloom
