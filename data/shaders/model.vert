// A user's model, one instance for each object.

in vec4 instance_place;
in vec4 instance_shape; // the cosine and sine of its heading

out vec2 in_map;

void main() {
    vec3 position = from_eye(vec4(instance_place.xyz + turned(gl_Vertex.xyz, instance_shape.xy), 1.0));
    emit(position, turned(gl_Normal, instance_shape.xy), gl_Color.rgb);
    in_map = gl_MultiTexCoord0.xy;
}
