uniform sampler2D own_map;

in vec2 in_map;

void main() {
    vec4 texel = texture(own_map, in_map);
    float coverage = cut_out(texel.a);
    dither();
    gl_FragColor = vec4(shaded(tint * texel.rgb), coverage);
}
