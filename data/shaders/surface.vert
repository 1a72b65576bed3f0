// Roads, buildings and all else that has a finish.

out vec4 in_finish; // x and y, the finish, and from -1 to 1 across a lane
#ifndef PER_PIXEL
out vec3 plain_light;
#endif

uniform float own_tunnel_depth; // of the driver's car

void main() {
    from_portals = gl_MultiTexCoord2.xy;
    if (own_tunnel_depth >= 0.0)
        set_tunnel_depth(own_tunnel_depth);
    vec3 normal = world_normal();
    emit_layer(from_eye(gl_Vertex), normal, gl_Color.rgb, 255.0 * gl_Color.a);
    in_finish = gl_MultiTexCoord0;
#ifndef PER_PIXEL
    plain_light = lit(vec3(1.0), normal);
#endif
}
