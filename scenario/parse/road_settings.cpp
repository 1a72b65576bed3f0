// The keys that courses, areas and the defaults share: cross section, speed limit and landscape.
#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

struct HeightCurveDescription : HeightCurve {
    std::optional<Given<double>> s;
};

const KeyTable<HeightCurveDescription> height_curve_keys{
    {"s", a_length(limits::s), &HeightCurveDescription::s, required, "The distance along the course"},
    {"a1", a_length(limits::relief), &HeightCurve::a1, "0 m", "The amplitude of the first wave"},
    {"f1", a_number({-1, 1}), &HeightCurve::f1, "0", "Its frequency, in rad per m from the road"},
    {"a2", a_length(limits::relief), &HeightCurve::a2, "0 m", "The amplitude of the second wave"},
    {"f2", a_number({-1, 1}), &HeightCurve::f2, "0", "Its frequency, in rad per m from the road"},
    {"offset", a_length(limits::relief), &HeightCurve::offset, "0 m", "The ground's height above the road's edge"},
    {"smoothing", a_length(limits::landscape_width), &HeightCurve::smoothing, "80 m",
     "How far from the road it fades in"}};

void read_height_curves(const KeyValue& list, LandscapeSettings& settings) {
    auto& curves = settings.height_curves.emplace();
    for (const YamlValue& item : list.items()) {
        HeightCurveDescription curve = height_curve_keys.defaults();
        const YamlMap map = height_curve_keys.read(item, curve, list.reading);
        if (curve.s && !curves.empty() && curve.s->value <= curves.back().value.s)
            map["s"].error("must be greater than that of the height curve before it");
        else if (curve.s)
            curves.push_back({{curve.s->value, curve}, curve.s->source});
    }
}

const KeyTable<LandscapeSettings> landscape_keys{
    {"type", a_name, &LandscapeSettings::type, "farmed", "farmed, forested, inhabited, bare, or one of land_types"},
    {"altitude", interval_of(a_length({0, limits::relief.high})), &LandscapeSpec::altitude, "[5, 20 m]",
     "The height of hills, from trough to crest"},
    {"ripple", interval_of(a_number({0, 100})), &LandscapeSpec::ripple, "[1, 2]", "Waves per km"},
    {"offset", interval_of(a_length(limits::relief)), &LandscapeSpec::offset, "0 m",
     "The ground's height above the road's edge"},
    {"width", interval_of(a_length(limits::landscape_width)), &LandscapeSpec::width, "400 m",
     "How far from the road the height curves hold"},
    {"height_curves", list_of(section_of({&height_curve_keys})), read_height_curves, "",
     "The ground across the road, in rising s. By default there is one every 500 m."}};

/// A single word is the type.
void read_side(const KeyValue& value, Sides<LandscapeSettings>& sides) {
    LandscapeSettings& side = value.key() == "left" ? sides.left : sides.right;
    if (value.as_text())
        side.type = read_name(value);
    else
        landscape_keys.read(value, side, value.reading);
}

const KeyTable<Sides<LandscapeSettings>> side_keys{
    {"left", any_of({a_name, section_of({&landscape_keys})}), read_side, "", "What differs on the left"},
    {"right", any_of({a_name, section_of({&landscape_keys})}), read_side, "", "What differs on the right"}};

void read_landscape(const KeyValue& value, RoadSettings& settings) {
    Sides<LandscapeSettings>& sides = settings.landscape;
    if (value.as_text()) {
        sides.left.type = sides.right.type = read_name(value);
        return;
    }
    const YamlMap map = value.map(names_of({&landscape_keys, &side_keys}));
    const std::size_t known = value.reading.diagnostics.size();
    landscape_keys.read(map, sides.left, value.reading);
    if (!has_error(std::span(value.reading.diagnostics).subspan(known)))
        landscape_keys.read(map, sides.right, value.reading);
    else
        sides.right = sides.left; // reading again would count each fault twice
    side_keys.read(map, sides, value.reading);
}

} // namespace

const KeyTable<RoadSettings> road_keys{
    {"cross_section", a_name, &RoadSettings::cross_section, "RQ10.5",
     "Such as RQ10.5, street, ramp, or one of cross_sections"},
    {"speed_limit", a_speed(limits::speed), &RoadSettings::speed_limit, "100 km/h", "With its unit, such as 80 km/h"}};

const KeyTable<RoadSettings> land_keys{{"landscape", any_of({a_name, section_of({&landscape_keys, &side_keys})}),
                                        read_landscape, "", "The land on both sides. A single word is its type."}};

RoadSettings built_in_road_settings() {
    RoadSettings settings = road_keys.defaults();
    settings.landscape.left = settings.landscape.right = landscape_keys.defaults();
    return settings;
}

} // namespace roadloom
