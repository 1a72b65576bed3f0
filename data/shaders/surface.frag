varying vec4 haze;
varying vec3 shade;
varying vec2 in_texture;

uniform sampler2D colours;

void main() {
    vec4 colour = vec4(shade, 1.0);
#ifndef PAINTED
    colour *= texture2D(colours, in_texture);
#endif
#ifdef MODEL
    if (colour.a < 0.5)
        discard;
#endif
    gl_FragColor = vec4(mix(colour.rgb, haze.rgb, min(haze.a, 1.0)), 1.0);
}
