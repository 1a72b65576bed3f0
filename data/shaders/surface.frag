uniform sampler2DArray finishes;

in vec4 in_finish;
#ifdef PER_PIXEL
const vec3 plain_light = vec3(1.0);
#else
in vec3 plain_light;
#endif

void main() {
#if defined(ROAD) && !defined(PER_PIXEL)
    vec3 colour = tint * grain(in_finish.xy, 0.2);
#else
    vec4 texel = texture(finishes, in_finish.xyz);
    vec3 colour = texel.rgb * mix(plain_light, 2.0 * tint, max(2.0 * texel.a - 1.0, 0.0));
#endif
#ifdef ROAD
    float track = max(1.0 - 3.0 * abs(abs(in_finish.w) - 0.48), 0.0); // where wheels run
    colour *= 1.0 - 0.09 * track * track * (3.0 - 2.0 * track);
#endif

    float reflects = 0.0;
    vec3 glow = vec3(0.0);
#ifdef PER_PIXEL
    reflects = float(abs(in_finish.z - REFLECTOR) < 0.5);
    float is_at_home = step(0.55, scatter(floor(vec3(in_finish.xy, 250.0 * tint.g + 0.3))));
    glow = darkness * is_at_home * max(1.0 - 2.0 * texel.a, 0.0) * vec3(0.95, 0.7, 0.36) +
           headlights * float(abs(in_finish.z - LAMP) < 0.5) * tint;
#endif
#ifdef TUNNELS
    if (abs(in_finish.z - LAMP) < 0.5 && tunnel_depth() > 0.0)
        glow = tint / plain_light;
#endif
#if defined(WIREFRAME) && defined(ROAD)
    colour = vec3(0.6, 0.05, 0.05);
#elif defined(WIREFRAME)
    discard;
#endif
    dither();
    gl_FragColor = vec4(shaded(colour, reflects, glow), 1.0);
}
