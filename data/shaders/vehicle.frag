in vec3 glow;

void main() {
    gl_FragColor = vec4(shaded(tint, 0.0, glow), 1.0);
}
