in vec3 towards;

void main() {
#ifdef PER_PIXEL
    gl_FragColor = vec4(whole_sky(towards), 1.0);
#else
    gl_FragColor = vec4(sky_colour(towards) + step(0.99991, dot(normalize(towards), to_sun)) * clearness * sun_light, 1.0);
#endif
}
