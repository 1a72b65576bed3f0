// A marking is drawn a pixel wider than it is, so that each pixel can take the share of it that it holds.

out float across; // from -1 to 1 on the paint

void main() {
    from_portals = gl_MultiTexCoord2.xy;
    vec3 position = from_eye(gl_Vertex);
    vec3 normal = world_normal();
    vec3 spread = gl_MultiTexCoord1.xyz;
    float widening = 1.0;
    if (spread != vec3(0.0)) { // an arrow's head has none
        vec3 sideways = normalize(cross(ray_to(position), cross(normal, spread)));
        float pixels = abs(dot(spread, sideways)) / (pixel_size * (is_parallel ? 1.0 : length(position)));
        widening += 0.8 / max(pixels, 0.06);
    }
    across = widening * gl_MultiTexCoord0.w;
    emit_layer(position + (widening - 1.0) * spread, normal, gl_Color.rgb, 255.0 * gl_Color.a);
}
