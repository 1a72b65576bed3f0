uniform sampler2D own_map; // the cover: its colour, and how bare the ground is
uniform sampler2DArray finishes;

in vec4 in_maps;

void main() {
    vec4 cover = texture(own_map, in_maps.xy);
    vec3 colour = tint * cover.rgb;
#if defined(PER_PIXEL)
    vec3 grass = texture(finishes, vec3(in_maps.zw, GRASS)).rgb;
    vec3 soil = texture(finishes, vec3(in_maps.zw, SOIL)).rgb;
    vec3 patches = texture(finishes, vec3(in_maps.wz / 8.0, GRASS)).rgb;
    colour *= 2.0 * mix(grass, soil, cover.a) * (0.6 + 0.8 * patches);
#elif defined(NEAR)
    colour *= grain(in_maps.zw, 0.45);
#endif
#ifdef WIREFRAME
    colour = vec3(0.05, 0.25, 0.05);
#endif
    dither();
    gl_FragColor = vec4(shaded(colour), 1.0);
}
