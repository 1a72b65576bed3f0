uniform sampler2D plant_atlas;

centroid in vec2 in_atlas; // within the card, even where it only grazes a pixel
in vec3 trim;

void main() {
#ifdef WIREFRAME
    discard;
#endif
    vec4 texel = texture(plant_atlas, in_atlas);
    float alpha = texel.a;
#ifdef PER_PIXEL
    vec2 at = in_atlas * ATLAS_CELLS;
    if (at.y > TOP_ROW + 0.9 && at.y < TUFT_ROW) { // a card seen edge-on would show bits of the cells around its own
        vec2 from_middle = abs(fract(at) - 0.5);
        alpha *= falling(0.4, 0.5, max(from_middle.x, from_middle.y));
    }
#endif
    float coverage = cut_out(alpha);
    dither();
    gl_FragColor = vec4(shaded((2.0 / texel.a) * (texel.r * tint + texel.g * trim)), coverage);
}
