// One instance for each tree. The shapes of all kinds are in a texture, so that one call draws a whole wood.

uniform sampler2D tree_shapes; // a row for each kind; three texels for each vertex

in vec4 instance_place; // and the kind
in vec4 instance_shape; // the cosine and sine of its heading, its width and its height
in vec4 instance_colour;
in vec4 instance_trim;

centroid out vec2 in_atlas;
out vec3 trim;

void main() {
    ivec2 first = ivec2(3.0 * gl_Vertex.x, instance_place.w);
    vec4 vertex = texelFetch(tree_shapes, first, 0); // and its shade
    vec3 normal = turned(texelFetch(tree_shapes, first + ivec2(1, 0), 0).xyz, instance_shape.xy);
    in_atlas = texelFetch(tree_shapes, first + ivec2(2, 0), 0).xy;
    trim = lit(vertex.w * instance_trim.rgb, normal);
    vec3 offset = turned(instance_shape.zzw * vertex.xyz, instance_shape.xy);
    emit(from_eye(vec4(instance_place.xyz + offset, 1.0)), normal, vertex.w * instance_colour.rgb);
}
