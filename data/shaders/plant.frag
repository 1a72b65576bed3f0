uniform sampler2D plant_atlas;

in vec2 in_atlas;
in vec3 trim;

void main() {
#ifdef WIREFRAME
    discard;
#endif
    vec4 texel = texture(plant_atlas, in_atlas);
    float coverage = cut_out(texel.a);
    dither();
    gl_FragColor = vec4(shaded((2.0 / texel.a) * (texel.r * tint + texel.g * trim)), coverage);
}
