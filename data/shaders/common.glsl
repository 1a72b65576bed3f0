// For every shader. Positions are in m from the eye, along the world's axes.
// PER_PIXEL: light and haze are worked out for each pixel, with headlights and clouds. SHADOWS: the sun casts them.
// CASTING: this is the sun's view. FADING: the part is coming or going. WIREFRAME: only edges are drawn.
// TUNNELS: the scenario has some.
#pragma import_defines(PER_PIXEL, SHADOWS, CASTING, FADING, WIREFRAME, NEAR, ROAD, TUNNELS)

uniform mat3 eye_to_world;
uniform vec3 driver;
uniform mat3 car_axes;
uniform bool is_parallel; // the projection
uniform float pixel_size; // m, at a distance of 1 m unless the projection is parallel

uniform float visibility; // m
uniform float fog;        // 1/m by which contrast decays
uniform float darkness;   // 0 by day, 1 at night
uniform vec3 to_sun;
uniform vec3 sun_light;
uniform vec3 sky_light;
uniform vec3 horizon_colour;
uniform vec3 zenith_colour;
uniform vec3 glow_colour; // of the sky around the sun

float falling(float low, float high, float x) {
    return 1.0 - smoothstep(low, high, x);
}

vec3 sky_colour(vec3 towards) {
    towards = normalize(towards);
    float from_zenith = 1.0 - max(towards.z, 0.0);
    from_zenith *= from_zenith;
    from_zenith *= from_zenith;
    float glow = max(dot(towards, to_sun), 0.0);
    glow *= glow;
    return mix(zenith_colour, horizon_colour, from_zenith) + glow * glow * glow_colour;
}

// 1 at the edge of the view, where a surface has the very colour of the sky behind it. Without fog it is convex,
// so between vertices it errs only towards more.
float haze_at(vec3 position) {
    float away = length(position.xy - driver.xy);
    float share = away / visibility;
    return 1.0 - (1.0 - share * (0.3 + 0.7 * share * share)) * exp(-fog * min(away, visibility));
}

vec3 sky_light_on(vec3 normal) {
    return (0.85 + 0.15 * normal.z) * sky_light;
}

vec3 sun_light_on(vec3 normal) {
    return max(dot(normal, to_sun), 0.0) * sun_light;
}

#ifdef PER_PIXEL
BETWEEN vec3 place;
BETWEEN vec3 facing;
#else
BETWEEN vec4 haze;
#endif
#ifdef TUNNELS
// m from a tunnel's two portals, of which one is negative outside; the normal's z; the haze before the tunnel.
BETWEEN vec4 in_tunnel;
#ifndef PER_PIXEL
BETWEEN vec3 open_light; // that `tint` is lit with
#endif
#endif
// The paint's colour; without PER_PIXEL, already lit.
BETWEEN vec3 tint;
