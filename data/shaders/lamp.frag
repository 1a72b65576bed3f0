in vec3 in_halo;

void main() {
    float out_from_middle = length(in_halo.xy);
    float halo = (0.25 + 0.4 * darkness) * falling(0.3, 1.0, out_from_middle);
    gl_FragColor = vec4(tint, in_halo.z * max(falling(0.4, 0.5, out_from_middle), halo));
}
