#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

std::vector<Given<PlacedHeightCurve>> read_height_curves(const YamlValue& list) {
    constexpr Range frequencies{-1, 1};
    std::vector<Given<PlacedHeightCurve>> curves;
    for (const YamlValue& item : list.items()) {
        const YamlMap map = item.map({"s", "a1", "f1", "a2", "f2", "offset", "smoothing"});
        const auto s = read_given(map.required("s"), Dimension::length, limits::s);
        HeightCurve curve;
        curve.a1 = map["a1"].quantity(Dimension::length, limits::relief).value_or(0);
        curve.f1 = map["f1"].quantity(Dimension::number, frequencies).value_or(0);
        curve.a2 = map["a2"].quantity(Dimension::length, limits::relief).value_or(0);
        curve.f2 = map["f2"].quantity(Dimension::number, frequencies).value_or(0);
        curve.offset = map["offset"].quantity(Dimension::length, limits::relief).value_or(0);
        curve.smoothing =
            map["smoothing"].quantity(Dimension::length, limits::landscape_width).value_or(curve.smoothing);
        if (s && !curves.empty() && s->value <= curves.back().value.s)
            map["s"].error("must be greater than that of the height curve before it");
        else if (s)
            curves.push_back({{s->value, curve}, s->source});
    }
    return curves;
}

/// Replaces the settings that the map gives.
void read_landscape_keys(const YamlMap& map, LandscapeSettings& settings) {
    const auto interval = [&](std::string_view key, Dimension dimension, Range limits, std::optional<Range>& setting) {
        if (map[key])
            setting = map[key].interval(dimension, limits);
    };
    interval("altitude", Dimension::length, {0, limits::relief.high}, settings.altitude);
    interval("ripple", Dimension::number, {0, 100}, settings.ripple);
    interval("offset", Dimension::length, limits::relief, settings.offset);
    interval("width", Dimension::length, limits::landscape_width, settings.width);
    if (map["type"])
        settings.type = read_name(map["type"]);
    if (map["height_curves"])
        settings.height_curves = read_height_curves(map["height_curves"]);
}

/// A single word is the type. Returns the map, if it is one.
YamlMap read_landscape(const YamlValue& value, Words keys, LandscapeSettings& settings) {
    if (value.as_text()) {
        settings.type = read_name(value);
        return {};
    }
    keys.insert(keys.begin(), {"type", "altitude", "ripple", "offset", "width", "height_curves"});
    YamlMap map = value.map(keys);
    read_landscape_keys(map, settings);
    return map;
}

} // namespace

Words with_road_keys(const Words& others) {
    Words keys{"cross_section", "speed_limit", "landscape"};
    keys.insert(keys.end(), others.begin(), others.end());
    return keys;
}

RoadSettings read_road_settings(const YamlMap& map) {
    RoadSettings settings;
    settings.cross_section = read_optional_name(map["cross_section"]);
    settings.speed_limit = map["speed_limit"].quantity(Dimension::speed, limits::speed);
    const YamlMap both = read_landscape(map["landscape"], {"left", "right"}, settings.landscape.left);
    settings.landscape.right = settings.landscape.left;
    read_landscape(both["left"], {}, settings.landscape.left);
    read_landscape(both["right"], {}, settings.landscape.right);
    return settings;
}

} // namespace roadloom
