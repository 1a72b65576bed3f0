out vec4 in_maps; // the cover map, and the finishes

void main() {
    emit(from_eye(gl_Vertex), world_normal(), vec3(1.0));
    in_maps = gl_MultiTexCoord0;
}
