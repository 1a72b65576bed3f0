#include "osg_viewer/scene/street_lighting.hpp"

#include "instantiation/roadside/street_lamps.hpp"
#include "osg_viewer/scene/geometry.hpp"

namespace roadloom {
namespace {

constexpr unsigned most_lit_lamps = 24; // as in common.frag
constexpr double lit_ahead = 70;        // m from the driver to the middle of what is lit
constexpr double lit_radius = 220;      // m
constexpr double lit_fade = 0.35;       // the share of that radius over which lamps fade

/// Nearest first.
std::vector<std::pair<double, StreetLamp>> lamps_around(const World& world, Vec2 centre) {
    std::vector<std::pair<double, StreetLamp>> lamps;
    for (const LaidPiece& laid : *world.pieces)
        for (const std::size_t stretch : all_stretches_near(*laid.piece, centre, lit_radius))
            for (const StreetLamp& lamp : street_lamps(laid, stretch))
                if (const double away = distance(lamp.foot.plan(), centre); away < lit_radius)
                    lamps.emplace_back(away, lamp);
    std::ranges::sort(lamps, {}, [](const auto& each) { return each.first; });
    return lamps;
}

} // namespace

void set_street_lighting(osg::StateSet& states, const Frame& frame, double darkness) {
    osg::Uniform* places = states.getOrCreateUniform("street_lamps", osg::Uniform::FLOAT_VEC4, most_lit_lamps);
    osg::Uniform* lights = states.getOrCreateUniform("street_lights", osg::Uniform::FLOAT_VEC3, most_lit_lamps);
    unsigned count = 0;
    if (darkness > 0) {
        const auto lamps =
            lamps_around(frame.world, frame.driver.position.plan() + lit_ahead * direction(frame.driver.heading));
        const double limit = lamps.size() > most_lit_lamps ? lamps[most_lit_lamps].first : lit_radius;
        for (; count < std::min<std::size_t>(lamps.size(), most_lit_lamps); ++count) {
            const auto& [away, lamp] = lamps[count];
            const double strength = smoothstep(3 * darkness) * smoothstep((1 - away / limit) / lit_fade);
            const osg::Vec4f colour = to_osg(lamp.kind->colour) * static_cast<float>(strength);
            places->setElement(count,
                               osg::Vec4f(osg::Vec4d(to_osg(lamp.head() - frame.driver.position), lamp.kind->height)));
            lights->setElement(count, osg::Vec3f(colour.x(), colour.y(), colour.z()));
        }
    }
    set_uniform(states, "street_lamp_count", static_cast<int>(count));
}

} // namespace roadloom
