// A wing turns about the shoulder, and its hand follows a little later about the wrist.

void main() {
    vec3 at = gl_Vertex.xyz;
    vec3 normal = gl_Normal;
    float beat = 2.0 * PI * instance_shape.x;
    float strength = instance_shape.y;
    if (int(gl_MultiTexCoord0.x) == WING) {
        float side = at.y < 0.0 ? -1.0 : 1.0;
        float arm = min(abs(at.y), 0.225 * figure_width);
        float hand = abs(at.y) - arm;
        float inner = side * mix(0.2, 0.15 + 0.7 * sin(beat), strength);
        float outer = side * mix(-0.12, 0.85 * sin(beat - 0.7), strength);
        at.yz = rotated(vec2(side * arm, at.z), inner) + rotated(vec2(side * hand, 0.0), outer);
        at.x -= 0.3 * hand * strength * max(cos(beat), 0.0);
        normal.yz = rotated(normal.yz, hand > 0.001 ? outer : inner);
    }
    at.z -= 0.015 * figure_width * strength * sin(beat);
    at.yz = rotated(at.yz, instance_shape.z);
    normal.yz = rotated(normal.yz, instance_shape.z);
    emit_figure(at, normal, 3.0);
}
