void main() {
#ifdef PER_PIXEL
    gl_FragColor = vec4(whole_sky(place), 1.0);
#else
    gl_FragColor = vec4(tint, 1.0);
#endif
}
