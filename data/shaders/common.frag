uniform vec2 fade; // the range of the dither that is drawn
uniform sampler2D cloud_map;
uniform float clearness; // 0 where fog hides the sky
uniform float headlights;
uniform sampler2DShadow near_shadows;
uniform sampler2DShadow far_shadows;
uniform mat4 to_near_shadows; // from m off the driver
uniform mat4 to_far_shadows;

float scatter(vec3 cell) {
    cell = fract(cell * vec3(0.1173, 0.2391, 0.1733));
    cell += dot(cell, cell.yzx + 27.1);
    return fract((cell.x + cell.y) * cell.z);
}

// A part that comes takes over the pixels of the one that goes, so that the two never leave a hole.
void dither() {
#ifdef FADING
    float turn = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))); // the R2 sequence
    if (turn < fade.x || turn >= fade.y)
        discard;
#endif
}

// About 1: a ground's texture at a tenth of the cost of a look-up on a software renderer. `at` is in repeats of its
// finish. It fades with the distance, as it would glitter where it is finer than a pixel.
float grain(vec2 at, float strength) {
    vec2 cell = fract(floor(256.0 * at) * vec2(0.37109, 0.61328));
    vec2 wave = abs(fract(vec2(5.0 * at.x + 2.0 * at.y, 3.0 * at.y - at.x)) - 0.5);
    float speck = fract(91.7 * (cell.x + 0.3) * (cell.y + 0.7)) - 0.5;
    float nearness = is_parallel ? 0.0 : min(12.0 * gl_FragCoord.w, 1.0);
    return 1.0 + strength * nearness * (1.6 * wave.x * wave.y - 0.1 + 4.0 * min(gl_FragCoord.w, 0.25) * speck);
}

#ifdef PER_PIXEL
vec3 whole_sky(vec3 towards) {
    towards = normalize(towards);
    vec2 cloud = textureLod(cloud_map, 0.1 * towards.xy / (abs(towards.z) + 0.14), 0.0).rg;
    float cover = cloud.r * smoothstep(0.02, 0.2, towards.z) * clearness;
    float sun = dot(towards, to_sun);
    vec3 cell = floor(420.0 * towards);
    float star = step(0.9985, scatter(cell)) * falling(0.0, 0.7, length(420.0 * towards - cell - 0.5));
    vec3 lights = (3.0 * smoothstep(0.99988, 0.99994, sun) + 0.6 * pow(max(sun, 0.0), 300.0)) * sun_light +
                  star * darkness * darkness * darkness;
    vec3 clear = sky_colour(towards) + lights * clearness * smoothstep(0.0, 0.03, towards.z);
    return mix(clear, cloud.g * (0.85 * sky_light + 0.95 * sun_light), 0.9 * cover);
}

#ifdef SHADOWS
// 1 in the sun. Beyond the map's border it gives `beyond`.
float sunlit(sampler2DShadow map, vec3 at, float beyond) {
    vec2 texel = 0.7 / vec2(textureSize(map, 0));
    float sum = 0.0;
    for (int tap = 0; tap < 4; ++tap)
        sum += textureLod(map, vec3(at.xy + texel * vec2(2 * (tap % 2) - 1, 2 * (tap / 2) - 1), at.z), 0.0);
    return mix(sum / 4.0, beyond, smoothstep(0.38, 0.49, length(at.xy - 0.5)));
}
#endif

float sunlit(vec3 normal) {
#ifdef SHADOWS
    float far = sunlit(far_shadows, (to_far_shadows * vec4(place - driver + 0.5 * normal, 1.0)).xyz, 1.0);
    return sunlit(near_shadows, (to_near_shadows * vec4(place - driver + 0.1 * normal, 1.0)).xyz, far);
#else
    return 1.0;
#endif
}

// Dipped beams. What `reflects` sends the light back, and so shines in the little that strays above the cut-off.
vec3 headlight(float reflects) {
    vec3 at = (place - driver) * car_axes - vec3(2.2, 0.0, 0.7);
    float ahead = max(at.x, 0.01);
    float cone = falling(0.05, 0.75, abs(at.y) / (ahead + 2.5)) * smoothstep(0.0, 5.0, at.x);
    float dipped = mix(0.1 + 0.5 * reflects, 1.0, falling(-0.005, 0.04, at.z / ahead));
    float range = 34.0 + 70.0 * reflects;
    return headlights * cone * dipped / (1.0 + ahead * ahead / (range * range)) * vec3(1.25, 1.2, 1.05);
}

uniform int street_lamp_count;
uniform vec4 street_lamps[24]; // m from the driver, and the height of the pole
uniform vec3 street_lights[24];

// Each lamp shines downward, and lights the road under it alike whatever its height.
vec3 street_light(vec3 normal) {
    vec3 sum = vec3(0.0);
    for (int lamp = 0; lamp < street_lamp_count; ++lamp) {
        vec3 to_lamp = (street_lamps[lamp].xyz + driver - place) / street_lamps[lamp].w;
        float square = dot(to_lamp, to_lamp);
        float facing_it = 0.35 + 0.65 * max(dot(normal, to_lamp), 0.0) * inversesqrt(square + 1e-4);
        sum += facing_it * smoothstep(-0.6, 0.3, to_lamp.z) * falling(6.0, 16.0, square) / (0.9 + square) * street_lights[lamp];
    }
    return 1.5 * sum;
}
#endif

#ifdef TUNNELS
const vec3 tunnel_lamps = vec3(0.68, 0.62, 0.5);
const vec3 tunnel_air = 0.2 * tunnel_lamps;
const float tunnel_lamp_spacing = 10.0; // m

float tunnel_depth() {
    return min(in_tunnel.x, in_tunnel.y);
}

// The sun ends at the portal, and the sky's light fades behind it. The lamps' light spills out a little.
vec3 with_tunnel(vec3 outdoors) {
    float depth = tunnel_depth();
    float between_lamps = abs(fract(in_tunnel.x / tunnel_lamp_spacing) - 0.5) * 2.0;
    float finest = falling(0.2, 0.6, fwidth(in_tunnel.x) / tunnel_lamp_spacing); // or it would glitter
    float pools = 1.0 + 0.3 * finest * (0.5 - smoothstep(0.0, 1.0, between_lamps));
    vec3 lamps = pools * (0.8 + 0.3 * in_tunnel.z) * smoothstep(-12.0, 6.0, depth) * tunnel_lamps;
    vec3 daylight = mix(outdoors, 0.75 * exp(-max(depth, 0.0) / 14.0) * sky_light, smoothstep(0.0, 1.5, depth));
    return daylight + max(1.0 - daylight, 0.0) * lamps;
}
#endif

// `amount` of the way to the colour of the air, which is dark inside a tunnel.
vec3 hazed(vec3 colour, vec3 air, float amount) {
#ifdef TUNNELS
    float in_the_open = mix(amount, min(in_tunnel.w, amount), smoothstep(0.0, 10.0, tunnel_depth()));
    colour = mix(colour, tunnel_air, (amount - in_the_open) / max(1.0 - in_the_open, 1e-4));
    amount = in_the_open;
#endif
    return mix(colour, air, amount);
}

// `colour` is the surface's own, made from `tint`.
vec3 shaded(vec3 colour, float reflects, vec3 glow) {
#if defined(CASTING)
    return colour;
#elif defined(PER_PIXEL)
    vec3 normal = normalize(facing);
    vec3 light = sky_light_on(normal) + sunlit(normal) * sun_light_on(normal) + street_light(normal);
#ifdef TUNNELS
    light = with_tunnel(light);
#endif
    colour = colour * (light + max(1.0 - light, 0.0) * headlight(reflects)) + glow;
    float amount = min(haze_at(place), 1.0);
    vec3 air = sky_colour(place);
    if (amount > 0.85) // clouds must not show through a hill that can still be seen
        air = mix(air, whole_sky(place), smoothstep(0.85, 1.0, amount));
    return hazed(colour, air, amount);
#else
#ifdef TUNNELS
    colour *= with_tunnel(open_light) / open_light;
#endif
    return hazed(colour + glow, haze.rgb, min(haze.a, 1.0));
#endif
}

vec3 shaded(vec3 colour) {
    return shaded(colour, 0.0, vec3(0.0));
}

// Cuts a shape out along an alpha of 0.4. The result is the coverage for a multisampled picture.
float cut_out(float alpha) {
#if defined(PER_PIXEL) && !defined(CASTING)
    float coverage = (alpha - 0.4) / max(fwidth(alpha), 0.001) + 0.5;
    if (coverage < 0.2 || alpha < 0.1)
        discard;
    return min(coverage, 1.0);
#else
    if (alpha < 0.4)
        discard;
    return 1.0;
#endif
}
