// One instance for each vehicle. gl_MultiTexCoord0 says how much of a vertex is body, tail lamp, head lamp and
// indicator; the last is negative on the right.

in vec4 instance_place;  // and the bits of the lamps that are lit
in vec4 instance_shape;  // its forward axis, and its stretch along that
in vec4 instance_colour; // and its stretch upward
in vec4 instance_trim;   // its left axis times its stretch along that, and its m into a tunnel

uniform float headlights;

out vec3 glow;

const int BRAKE = 1, LEFT = 2, RIGHT = 4, BEAM = 8, BEACON = 16; // a beacon's lenses are lit by side

float is_lit(int lamp) {
    return (int(instance_place.w) & lamp) != 0 ? 1.0 : 0.0;
}

void main() {
    vec3 stretch = vec3(instance_shape.w, length(instance_trim.xyz), instance_colour.a);
    vec3 left = instance_trim.xyz / stretch.y;
    mat3 axes = mat3(instance_shape.xyz, left, cross(instance_shape.xyz, left));
    vec4 part = gl_MultiTexCoord0;
    vec3 position = from_eye(vec4(instance_place.xyz + axes * (stretch * gl_Vertex.xyz), 1.0));
    set_tunnel_depth(instance_trim.w);
    float lamps = max(max(headlights, is_lit(BEAM)), step(0.0, instance_trim.w));
    emit_layer(position, axes * normalize(gl_Normal / stretch), mix(gl_Color.rgb, instance_colour.rgb, part.x),
               255.0 * gl_Color.a);
    glow = part.x * is_lit(BEACON) * is_lit(gl_Vertex.y > 0.0 ? LEFT : RIGHT) * vec3(0.1, 0.3, 1.0) +
           part.y * max(is_lit(BRAKE), 0.35 * lamps) * vec3(1.0, 0.12, 0.08) +
           part.z * mix(0.3, 1.0, lamps) * vec3(1.0, 0.97, 0.85) +
           abs(part.w) * is_lit(part.w > 0.0 ? LEFT : RIGHT) * vec3(1.0, 0.5, 0.0);
}
