// For walker.vert and bird.vert: one instance for each figure. gl_MultiTexCoord0 holds a vertex's BodyPart: its limb,
// dye, feature and hip.

in vec4 instance_place;  // and its heading
in vec4 instance_shape;  // its Stance or WingBeat
in vec4 instance_colour; // skin, hair, top and bottom, of 24 bits each
in vec4 instance_trim;   // size, stoutness, features with 65536 for each m into a tunnel, and the slope under it

uniform float figure_width; // m

out vec4 hide;      // a place in the pattern of patches, and 1 where there are any
out vec3 patch_tint;

const float PI = 3.14159265;
const int LEG = 1, ARM = 2, NECK = 3, HEAD = 4, WING = 5;
const int BARE_ARMS = 1, BARE_LEGS = 2, PATCHES = 4;

bool has(int features) {
    return (int(instance_trim.z) & features) == features;
}

vec2 rotated(vec2 a, float angle) {
    return cos(angle) * a + sin(angle) * vec2(-a.y, a.x);
}

vec3 dyed(int dye) {
    int slot = dye == 5 ? (has(BARE_ARMS) ? 0 : 2) : dye == 6 ? (has(BARE_LEGS) ? 0 : 3) : max(dye - 1, 0);
    int bits = int(instance_colour[slot]);
    return dye == 0 ? gl_Color.rgb : gl_Color.rgb * vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0;
}

// Both are in the figure's own axes. From above, it is kept some pixels wide.
void emit_figure(vec3 at, vec3 normal, float least_pixels) {
    vec4 part = gl_MultiTexCoord0;
    at *= has(int(part.z)) ? instance_trim.x : 0.0;
    at.y *= instance_trim.y;
    at.z += instance_trim.w * at.x;
#ifndef CASTING
    if (is_parallel)
        at.xy *= clamp(least_pixels * pixel_size / figure_width, 1.0, 4.0);
#endif
    vec2 pose = vec2(cos(instance_place.w), sin(instance_place.w));
    normal = turned(normal, pose);
    if (instance_trim.z >= 65536.0)
        set_tunnel_depth(floor(instance_trim.z / 65536.0));
    emit(from_eye(vec4(instance_place.xyz + turned(at, pose), 1.0)), normal, dyed(int(part.y)));
    hide = vec4(gl_Vertex.xyz + 400.0 * (instance_trim.x - 1.0), has(PATCHES) && part.y > 0.0 ? 1.0 : 0.0);
    patch_tint = lit(vec3(0.9, 0.88, 0.84), normal);
}
