// One of PAINTED, TERRAIN and MODEL is defined.

varying vec3 position;
varying vec3 shade;
varying vec2 in_texture;

void main() {
    vec4 seen = gl_ModelViewMatrix * gl_Vertex;
    position = (eye_to_world * seen).xyz;
    vec3 normal = gl_NormalMatrix * gl_Normal;
    shade = vec3(light_on(normalize(mat3(eye_to_world) * normal)));
    gl_Position = gl_ProjectionMatrix * seen;

#ifdef PAINTED
    shade *= gl_Color.rgb;
    // Each layer lies a fraction of a pixel above the one before, and a few steps of the depth buffer nearer.
    float layer = 255.0 * gl_Color.a;
    seen.xyz += layer * (0.0005 + 0.00003 * distance(position, driver)) * normal;
    gl_Position = gl_ProjectionMatrix * seen;
    gl_Position.z -= layer * 5e-7 * gl_Position.w;
#else
    in_texture = gl_MultiTexCoord0.xy;
#endif
#ifdef MODEL
    shade *= gl_FrontMaterial.diffuse.rgb;
#endif
}
