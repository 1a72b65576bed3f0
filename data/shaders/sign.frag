uniform sampler2D own_map;

in vec2 in_map;
in float is_front;

void main() {
    vec4 texel = texture(own_map, in_map);
    float coverage = cut_out(texel.a);
    dither();
    gl_FragColor = vec4(shaded(tint * mix(vec3(0.55), 1.1 * texel.rgb / texel.a, is_front), is_front, vec3(0.0)), coverage);
}
