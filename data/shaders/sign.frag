uniform sampler2D own_map;
uniform float glows; // 1 for a face that shines by its own light

in vec2 in_map;
in float is_front;

void main() {
    vec4 texel = texture(own_map, in_map);
    float coverage = cut_out(texel.a);
    dither();
    vec3 paint = mix(vec3(0.55), 1.1 * texel.rgb / texel.a, is_front);
    float shine = glows * is_front;
#ifdef PER_PIXEL
    gl_FragColor = vec4(shaded((1.0 - shine) * tint * paint, is_front, shine * paint), coverage);
#else
    gl_FragColor = vec4(shaded(mix(tint, vec3(1.0), shine) * paint), coverage);
#endif
}
