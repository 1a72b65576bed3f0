// A lit lamp of a signal, with its halo. All four vertices lie in its middle, and gl_MultiTexCoord0 says
// towards which corner each goes, and how far.

out vec3 in_halo; // x and y from -1 to 1, and how much of it is seen
out vec2 mask;    // a SignalHead::Mask, and how plain it is: from afar, any lamp is a dot

void main() {
    vec3 position = from_eye(gl_Vertex);
    vec3 ray = ray_to(position);
    float away = length(position);
    float radius = max(0.26, 3.0 * pixel_size * (is_parallel ? 1.0 : away));
    mask = vec2(8.0 * gl_Color.a, falling(0.4, 0.8, radius));
    in_halo = vec3(sign(gl_MultiTexCoord0.xy), smoothstep(0.1, 0.5, -dot(ray, gl_Normal)) * max(1.0 - haze_at(position), 0.0));
    position += radius * (eye_to_world * vec3(gl_MultiTexCoord0.xy, 0.0)) - (0.15 + 0.002 * away) * ray;
    gl_Position = gl_ProjectionMatrix * vec4(position * eye_to_world, 1.0);
    tint = gl_Color.rgb;
}
