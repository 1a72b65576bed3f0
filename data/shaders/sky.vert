// A quad that fills the screen at the greatest depth.

out vec3 towards;

void main() {
    gl_Position = vec4(gl_Vertex.xy, 1.0, 1.0);
    towards = eye_to_world * (gl_ProjectionMatrixInverse * vec4(gl_Vertex.xy, 0.0, 1.0)).xyz;
}
