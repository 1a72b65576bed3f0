out vec2 in_map;
out float is_front;

void main() {
    vec3 position = from_eye(gl_Vertex);
    vec3 normal = world_normal();
    is_front = float(dot(normal, position) < 0.0);
    // Lit partly from above, so that it can be read against the sun.
    emit(position, normalize((2.0 * is_front - 1.0) * normal + vec3(0.0, 0.0, 1.0)), vec3(1.0));
    in_map = gl_MultiTexCoord0.xy;
}
