in vec3 glow;

void main() {
#ifdef PER_PIXEL
    gl_FragColor = vec4(shaded(tint, 0.0, glow), 1.0);
#else
    gl_FragColor = vec4(shaded(tint + glow), 1.0);
#endif
}
