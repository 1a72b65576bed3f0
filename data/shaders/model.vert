// A user's model, one instance for each object.

in vec4 instance_place;
in vec4 instance_shape; // the cosine and sine of its heading

uniform float own_tunnel_depth; // of an actor

out vec2 in_map;

void main() {
    vec3 position = from_eye(vec4(instance_place.xyz + turned(gl_Vertex.xyz, instance_shape.xy), 1.0));
    if (own_tunnel_depth >= 0.0)
        set_tunnel_depth(own_tunnel_depth);
    emit(position, eye_to_world * (mat3(gl_ModelViewMatrix) * turned(gl_Normal, instance_shape.xy)), gl_Color.rgb);
    in_map = gl_MultiTexCoord0.xy;
}
