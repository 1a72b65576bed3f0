// A plant as one flat picture that faces the eye. All four vertices lie at its foot.

centroid out vec2 in_atlas;
out vec3 trim;

void main() {
    vec2 corner = gl_MultiTexCoord0.xy; // x is from -1 to 1, y is 0 or 1
    vec2 size = gl_MultiTexCoord0.zw;   // m; a negative width mirrors it
    vec3 cell = vec3(gl_MultiTexCoord1.xy, gl_MultiTexCoord1.y == SIDE_ROW ? 2.0 : 1.0); // column, row, height
    bool is_tuft = cell.y == TUFT_ROW;

    vec3 position = from_eye(gl_Vertex);
    vec3 ray = ray_to(position);
    vec3 normal = vec3(0.0, 0.0, 1.0);
    if (ray.z < -0.999 && is_parallel) {
        corner.x = sign(corner.x);
        vec2 offset = vec2(corner.x, 2.0 * corner.y - 1.0);
        position += vec3(0.5 * abs(size.x) * offset, 0.7 * size.y) * float(!is_tuft);
        normal = normalize(vec3(0.7 * offset, 1.0));
        cell.yz = vec2(TOP_ROW, 1.0);
    } else {
        vec3 right = normalize(vec3(ray.y, -ray.x, 0.0));
        if (is_tuft) // it is gone before its tile can change
            size.y *= falling(35.0, 100.0, distance(position, driver));
        else
            normal = normalize(0.8 * sign(corner.x) * right - 0.6 * ray + vec3(0.0, 0.0, 0.2 + 0.6 * corner.y));
        position += 0.5 * abs(size.x) * corner.x * right + vec3(0.0, 0.0, size.y * corner.y);
    }
    in_atlas = (cell.xy + vec2(0.5 + 0.5 * sign(size.x) * corner.x, mix(0.02, cell.z - 0.02, corner.y))) / ATLAS_CELLS;
    trim = lit(gl_Normal, normal);
    emit(position, normal, gl_Color.rgb);
#ifdef SHADOWS
    if (!is_tuft) // out of the shadow that it casts itself
        place += 0.6 * abs(size.x) * to_sun;
#endif
}
