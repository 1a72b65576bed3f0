in float across;

void main() {
    float pixel = max(length(vec2(dFdx(across), dFdy(across))), 1e-4);
    float share = (clamp(across + 0.6 * pixel, -1.0, 1.0) - clamp(across - 0.6 * pixel, -1.0, 1.0)) / (1.2 * pixel);
    dither();
    // Light is added up here as it is stored, not as it shines, which would leave thin lines too faint.
    gl_FragColor = vec4(shaded(tint, 0.6, vec3(0.0)), share * (1.5 - 0.5 * share));
}
