#include "osg_viewer/scene/daylight.hpp"

#include "osg_viewer/scene/panes.hpp"

namespace roadloom {
namespace {

constexpr double latitude = 50 * pi / 180;
constexpr double declination = 12 * pi / 180;
constexpr Vec3 to_moon{0.36, -0.48, 0.8};

struct SkyLighting {
    double sun_height = 0; ///< the sine of its elevation
    Vec3 sun_light;
    Vec3 sky_light;
    Vec3 horizon_colour;
    Vec3 zenith_colour;
    Vec3 glow_colour;
};

// The sun's light is gone where the moon's begins.
constexpr std::array<SkyLighting, 5> lightings{{
    {-0.24, {0.03, 0.04, 0.06}, {0.07, 0.085, 0.135}, {0.045, 0.06, 0.1}, {0.012, 0.02, 0.05}, {}},
    {-0.12, {}, {0.17, 0.19, 0.29}, {0.19, 0.2, 0.32}, {0.05, 0.08, 0.2}, {}},
    {0, {0.3, 0.13, 0.05}, {0.42, 0.41, 0.5}, {0.62, 0.54, 0.56}, {0.2, 0.29, 0.52}, {0.4, 0.14, -0.12}},
    {0.16, {0.72, 0.55, 0.34}, {0.58, 0.6, 0.67}, {0.8, 0.79, 0.8}, {0.3, 0.47, 0.76}, {0.2, 0.1, -0.04}},
    {0.45, {0.62, 0.58, 0.48}, {0.62, 0.66, 0.73}, {0.78, 0.85, 0.92}, {0.3, 0.52, 0.85}, {0.14, 0.11, 0.05}},
}};

} // namespace

Daylight daylight(const Weather& weather) {
    const double hour_angle = 2 * pi * weather.time_of_day / seconds_a_day - pi;
    const Vec3 sun{
        -std::cos(declination) * std::sin(hour_angle),
        std::cos(latitude) * std::sin(declination) - std::sin(latitude) * std::cos(declination) * std::cos(hour_angle),
        std::sin(latitude) * std::sin(declination) + std::cos(latitude) * std::cos(declination) * std::cos(hour_angle)};
    const auto* after =
        std::ranges::upper_bound(lightings.begin() + 1, lightings.end() - 1, sun.z, {}, &SkyLighting::sun_height);
    const SkyLighting& before = after[-1];
    const double share = std::clamp((sun.z - before.sun_height) / (after->sun_height - before.sun_height), 0.0, 1.0);
    const auto mix = [&](Vec3 SkyLighting::*colour) { return lerp(before.*colour, after->*colour, share); };

    const double clearness = 1 - smoothstep(500 * weather.fog);
    const Vec3 sky_light = mix(&SkyLighting::sky_light) + 0.35 * (1 - clearness) * mix(&SkyLighting::sun_light);
    const double grey = 0.92 * sky_light.y;
    const Vec3 fog_colour = lerp(Vec3{grey, grey, grey}, 0.92 * sky_light, 0.6);
    const double darkness = smoothstep((0.05 - sun.z) / 0.25);
    const double wanted = std::max(smoothstep(6 * darkness), smoothstep(400 * weather.fog - 1));
    return {.to_sun = sun.z > lightings[1].sun_height ? sun : to_moon,
            .sun_light = clearness * mix(&SkyLighting::sun_light),
            .sky_light = sky_light,
            .horizon_colour = lerp(fog_colour, mix(&SkyLighting::horizon_colour), clearness),
            .zenith_colour = lerp(fog_colour, mix(&SkyLighting::zenith_colour), clearness),
            .glow_colour = clearness * mix(&SkyLighting::glow_colour),
            .darkness = darkness,
            .clearness = clearness,
            .headlights = weather.headlights == Headlights::automatic ? wanted
                          : weather.headlights == Headlights::on      ? 1
                                                                      : 0};
}

void set_uniforms(osg::StateSet& states, const Daylight& light, const Frame& frame) {
    for (const auto& [name, value] : {std::pair{"to_sun", light.to_sun},
                                      {"sun_light", light.sun_light},
                                      {"sky_light", light.sky_light},
                                      {"horizon_colour", light.horizon_colour},
                                      {"zenith_colour", light.zenith_colour},
                                      {"glow_colour", light.glow_colour}})
        set_uniform(states, name, osg::Vec3f(to_osg(value)));
    for (const auto& [name, value] : {std::pair{"darkness", light.darkness},
                                      {"clearness", light.clearness},
                                      {"headlights", light.headlights},
                                      {"visibility", frame.visibility},
                                      {"fog", -std::log(0.05) * frame.weather.fog}})
        set_uniform(states, name, static_cast<float>(value));
    const Axes car = car_axes(frame.driver);
    set_uniform(states, "car_axes", matrix_of(car.forward, car.left, car.up));
}

} // namespace roadloom
