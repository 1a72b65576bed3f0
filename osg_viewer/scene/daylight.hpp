#pragma once

#include "instantiation/frame.hpp"

namespace osg {
class StateSet;
}

namespace roadloom {

/// The light of a time of day. Colours are red, green and blue from 0 to 1.
struct Daylight {
    Vec3 to_sun; ///< or to the moon
    Vec3 sun_light;
    Vec3 sky_light;
    Vec3 horizon_colour;
    Vec3 zenith_colour;
    Vec3 glow_colour;
    double darkness = 0;   ///< 0 by day, 1 at night
    double clearness = 1;  ///< 0 where fog hides the sky
    double headlights = 0; ///< 0 to 1
};

/// In late April at 50 degrees north, by solar time: the sun is up from 5:00 to 19:00.
Daylight daylight(const Weather& weather);

/// Sets the uniforms that all views of a frame share.
void set_uniforms(osg::StateSet& states, const Daylight& light, const Frame& frame);

} // namespace roadloom
