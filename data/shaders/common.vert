uniform vec4 tunnel_spans; // m from the driver at which the nearest tunnel begins and ends: ahead, and behind

// A shader sets this before it emits a vertex that may lie in a tunnel.
vec2 from_portals = vec2(-50.0);

// For what moves, and so is lit evenly: its place is half-way between the lamps' brightest and darkest.
void set_tunnel_depth(float depth) {
    from_portals = vec2(1002.5, depth);
}

// How much of the haze at a place lies in the open, where it has the sky's colour.
float haze_before_tunnel(vec3 position) {
    vec2 offset = position.xy - driver.xy;
    vec2 span = dot(offset, car_axes[0].xy) > 0.0 ? tunnel_spans.xy : tunnel_spans.zw;
    return length(offset) > span.y ? 1.0 : haze_at(driver + vec3(span.x, 0.0, 0.0));
}

vec3 from_eye(vec4 vertex) {
    return eye_to_world * (gl_ModelViewMatrix * vertex).xyz;
}

vec3 world_normal() {
    return eye_to_world * (mat3(gl_ModelViewMatrix) * gl_Normal);
}

// The direction in which a point is seen.
vec3 ray_to(vec3 position) {
    return is_parallel ? -eye_to_world[2] : normalize(position);
}

// What a colour becomes on its way to the fragment shader.
vec3 lit(vec3 colour, vec3 normal) {
#ifdef PER_PIXEL
    return colour;
#else
    return colour * (sky_light_on(normal) + sun_light_on(normal));
#endif
}

void emit(vec3 position, vec3 normal, vec3 colour) {
    gl_Position = gl_ProjectionMatrix * vec4(position * eye_to_world, 1.0);
    tint = lit(colour, normal);
#ifdef TUNNELS
    in_tunnel = vec4(from_portals, normal.z, haze_before_tunnel(position));
#ifndef PER_PIXEL
    open_light = lit(vec3(1.0), normal);
#endif
#endif
#ifdef PER_PIXEL
    place = position;
    facing = normal;
#else
    haze = vec4(sky_colour(position), haze_at(position));
#endif
}

// Each layer lies a fraction of a pixel above the one before, and a few steps of the depth buffer nearer.
void emit_layer(vec3 position, vec3 normal, vec3 colour, float layer) {
    emit(position + layer * (0.0005 + 0.00003 * distance(position, driver)) * normal, normal, colour);
    gl_Position.z -= layer * 5e-7 * gl_Position.w;
}

// `pose` is the cosine and the sine of a heading.
vec3 turned(vec3 a, vec2 pose) {
    return vec3(pose.x * a.x - pose.y * a.y, pose.y * a.x + pose.x * a.y, a.z);
}
