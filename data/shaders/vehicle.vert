// One instance for each vehicle. gl_MultiTexCoord0 says how much of a vertex is body, tail lamp, head lamp and
// indicator; the last is negative on the right.

in vec4 instance_place;  // and 1 while it brakes
in vec4 instance_shape;  // its forward axis, and 1 or -1 while an indicator is lit
in vec4 instance_colour;
in vec4 instance_trim;   // its left axis, and its m into a tunnel

uniform float headlights;

out vec3 glow;

void main() {
    mat3 axes = mat3(instance_shape.xyz, instance_trim.xyz, cross(instance_shape.xyz, instance_trim.xyz));
    vec4 part = gl_MultiTexCoord0;
    vec3 position = from_eye(vec4(instance_place.xyz + axes * gl_Vertex.xyz, 1.0));
    set_tunnel_depth(instance_trim.w);
    float lamps = max(headlights, step(0.0, instance_trim.w));
    emit_layer(position, axes * gl_Normal, mix(gl_Color.rgb, instance_colour.rgb, part.x), 255.0 * gl_Color.a);
    glow = part.y * max(instance_place.w, 0.35 * lamps) * vec3(1.0, 0.12, 0.08) +
           part.z * mix(0.3, 1.0, lamps) * vec3(1.0, 0.97, 0.85) +
           max(part.w * instance_shape.w, 0.0) * vec3(1.0, 0.5, 0.0);
}
