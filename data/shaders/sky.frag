varying vec3 towards;

void main() {
    gl_FragColor = vec4(sky_colour(towards), 1.0);
}
