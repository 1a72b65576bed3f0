// Sun, sky and haze, for every shader. Positions are in m from the eye, along the world's axes.

uniform mat4 eye_to_world; // a rotation
uniform vec3 driver;
uniform float visibility;

const vec3 to_sun = vec3(-0.40, -0.52, 0.755);
const vec3 horizon_colour = vec3(0.80, 0.86, 0.92);
const vec3 zenith_colour = vec3(0.33, 0.55, 0.86);

// Level ground gets about 1.
float light_on(vec3 normal) {
    return 0.56 + 0.08 * normal.z + 0.48 * max(dot(normal, to_sun), 0.0);
}

vec3 sky_colour(vec3 towards) {
    float from_zenith = 1.0 - max(towards.z * inversesqrt(dot(towards, towards)), 0.0);
    from_zenith *= from_zenith;
    return mix(zenith_colour, horizon_colour, from_zenith * from_zenith);
}

// The colour of the haze, and how much of it there is: 1 at the edge of the view, where a surface has the very
// colour of the sky behind it. The amount is convex, so between vertices it errs only towards more.
vec4 haze_at(vec3 position) {
    float share = length(position.xy - driver.xy) / visibility;
    return vec4(sky_colour(position), share * (0.3 + 0.7 * share * share));
}
