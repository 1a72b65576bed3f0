// A dome about the eye, at the greatest depth.

void main() {
    vec3 seen = gl_Vertex.xyz * eye_to_world;
    gl_Position = is_parallel ? vec4(2.0 * seen.xy, 1.0, 1.0) : (gl_ProjectionMatrix * vec4(seen, 0.0)).xyww;
    vec3 towards = is_parallel ? -eye_to_world[2] : gl_Vertex.xyz;
#ifdef PER_PIXEL
    place = towards;
#else
    tint = sky_colour(towards);
#endif
}
