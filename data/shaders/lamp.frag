in vec3 in_halo;
in vec2 mask;

float to_stroke(vec2 at, vec2 from, vec2 to) {
    vec2 along = to - from;
    return length(at - from - along * clamp(dot(at - from, along) / dot(along, along), 0.0, 1.0));
}

// It points up.
float to_arrow(vec2 at) {
    vec2 tip = vec2(0.0, 0.38);
    return min(to_stroke(at, vec2(0.0, -0.38), tip), to_stroke(vec2(abs(at.x), at.y), vec2(0.3, 0.06), tip));
}

// A red one stands, and a green one strides.
float to_person(vec2 at) {
    float stride = tint.g > tint.r ? 0.2 : 0.04;
    vec2 side = vec2(abs(at.x), at.y);
    return min(min(length(at - vec2(0.0, 0.36)), to_stroke(side, vec2(0.0, 0.18), vec2(0.06 + 0.7 * stride, -0.04))),
               min(to_stroke(at, vec2(0.0, 0.18), vec2(0.0, -0.08)), to_stroke(side, vec2(0.0, -0.08), vec2(stride, -0.4))));
}

void main() {
    vec2 at = in_halo.xy;
    float out_from_middle = length(at);
    float halo = (0.25 + 0.4 * darkness) * falling(0.3, 1.0, out_from_middle);
    float lamp = max(falling(0.4, 0.5, out_from_middle), halo);
    if (mask.x > 0.5) {
        float apart = mask.x > 3.5 ? to_person(at)
                                   : to_arrow(mask.x < 1.5 ? vec2(at.y, -at.x) : mask.x < 2.5 ? at : at.yx);
        lamp = mix(lamp, max(falling(0.06, 0.12, apart), 0.3 * halo), mask.y);
    }
    gl_FragColor = vec4(tint, in_halo.z * lamp);
}
