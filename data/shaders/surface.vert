// One of PAINTED, TERRAIN and MODEL is defined.

uniform float pixel_size; // m, at a distance of 1 m unless the projection is parallel

varying vec4 haze;
varying vec3 shade;
varying vec2 in_texture;

const float asphalt_over_paint = 0.35; // in brightness

void main() {
    vec4 seen = gl_ModelViewMatrix * gl_Vertex;
    vec3 position = (eye_to_world * seen).xyz;
    vec3 normal = gl_NormalMatrix * gl_Normal;
    haze = haze_at(position);
    shade = vec3(light_on(normalize(mat3(eye_to_world) * normal)));
    gl_Position = gl_ProjectionMatrix * seen;

#ifdef PAINTED
    shade *= gl_Color.rgb;

    // A marking thinner than a pixel would flicker, so it is drawn wider and fainter.
    vec3 spread = mat3(gl_ModelViewMatrix) * gl_MultiTexCoord0.xyz;
    float width = 2.0 * length(spread);
    float widening = width > 0.0 ? clamp(1.2 * pixel_size * gl_Position.w / width, 1.0, 8.0) : 1.0;
    seen.xyz += (widening - 1.0) * spread;
    shade *= mix(asphalt_over_paint, 1.0, 1.0 / widening);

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
