in vec4 hide;
in vec3 patch_tint;

void main() {
    vec3 wave = sin(4.5 * hide.xyz + 1.7 * sin(3.7 * hide.zxy));
    float is_patch = hide.w * smoothstep(0.15, 0.25, wave.x + 0.6 * wave.y + 0.8 * wave.z);
    gl_FragColor = vec4(shaded(mix(tint, patch_tint, is_patch)), 1.0);
}
