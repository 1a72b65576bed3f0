// People and four-legged animals. The gait places each foot, and the leg bends to reach it. All joints turn in the
// plane of x and z, where a positive angle swings a hanging limb forward.

uniform bool is_person;
uniform vec4 gaits[4]; // stride, duty, lift and bob
uniform vec4 leg;      // the heights of hip, knee and ankle, and the length of the foot
uniform vec2 arm;      // the heights of shoulder and elbow
uniform vec2 withers;
uniform vec2 poll;
uniform vec2 grazing;

const int RUN = 3;

struct Step {
    vec2 ankle;  // from below the hip, on the ground
    float pitch; // of the foot
    float rise;  // of the trunk
    float swing; // -1 to 1: how far the limbs of this side are ahead
};

// Of a stride, by which a foot follows the left hind one.
float lag(int gait) {
    bool is_right = gl_Vertex.y < 0.0;
    bool is_fore = gl_MultiTexCoord0.w > 0.0;
    if (!is_person && gait == RUN)
        return (is_right ? 0.1 : 0.0) + (is_fore ? 0.45 : 0.0);
    return (is_right ? 0.5 : 0.0) + (is_fore ? 0.25 : 0.0);
}

Step step_in(int gait, float phase) {
    if (gait == 0)
        return Step(vec2(0.0, leg.z), 0.0, 0.0, 0.0);
    float stride = gaits[gait].x, duty = gaits[gait].y, lift = gaits[gait].z, bob = gaits[gait].w;
    float own = fract(phase - lag(gait));
    float down = min(own / duty, 1.0);                 // of the time on the ground
    float up = max(own - duty, 0.0) / (1.0 - duty);    // and in the air
    float reach = is_person ? 0.4 : 0.5;               // of the way on the ground, ahead of the hip
    vec2 foot = vec2(stride * duty * (reach - down + smoothstep(0.0, 1.0, up)),
                     lift * sin(PI * up) * (1.35 - 0.7 * up));
    foot.x -= 0.5 * stride * (1.0 - duty) * up * (1.0 - up) * (1.0 - 2.0 * up); // it leaves and lands gently

    // It lands on the heel, and rolls off over the toes.
    float heel = is_person && gait != RUN ? 0.22 * stride : 0.0;
    float pitch = up > 0.0 ? mix(-0.62 * min(stride, 1.6), heel, smoothstep(0.1, 0.95, up))
                           : heel * falling(0.0, 0.2, down) - 0.62 * min(stride, 1.6) * pow(max(down - 0.55, 0.0) / 0.45, 2.0);
    vec2 pivot = vec2(pitch < 0.0 ? leg.w : -0.3 * leg.w, 0.0);
    vec2 ankle = foot + pivot + rotated(vec2(0.0, leg.z) - pivot, pitch);

    float beats = is_person || gait != RUN ? 2.0 : 1.0;
    float wave = 0.5 + 0.5 * cos(2.0 * PI * beats * (phase - 0.5 * duty));
    float rise = gait != RUN ? bob * (wave - 1.0) - 0.003 : is_person ? -bob * wave : bob * (0.7 - wave);
    return Step(ankle, pitch, rise, min(stride / 1.4, 1.5) * cos(2.0 * PI * (own + (gait == RUN ? 0.12 : 0.02))));
}

// Moves a joint from `from` to `to`, and turns the vertex about it.
void follow(inout vec3 at, inout vec3 normal, vec2 from, vec2 to, float angle) {
    at.xz = to + rotated(at.xz - from, angle);
    normal.xz = rotated(normal.xz, angle);
}

void bend_leg(inout vec3 at, inout vec3 normal, Step now) {
    float x = gl_MultiTexCoord0.w;
    float thigh = leg.x - leg.y, shin = leg.y - leg.z, whole = thigh + shin;
    // The hip gives within the trunk, so that the foot is always reached.
    vec2 hip = vec2((is_person ? 0.06 : 0.22) * now.ankle.x, leg.x + now.rise);
    float ahead = now.ankle.x - hip.x;
    hip.y = max(min(hip.y, now.ankle.y + sqrt(max(whole * whole - ahead * ahead, 0.0))), hip.y - 0.12);
    vec2 line = now.ankle - hip;
    float span = min(length(line), whole);
    float aim = atan(line.x, -line.y);
    float way = x < 0.0 ? -1.0 : 1.0; // a hock bends backward
    float upper = aim + way * acos(min((thigh * thigh + span * span - shin * shin) / (2.0 * thigh * span), 1.0));
    float lower = aim - way * acos(min((shin * shin + span * span - thigh * thigh) / (2.0 * shin * span), 1.0));
    vec2 knee = hip + rotated(vec2(0.0, -thigh), upper);
    if (at.z > 2.5 * leg.z)
        follow(at, normal, vec2(x, leg.y), knee + vec2(x, 0.0), mix(lower, upper, smoothstep(-0.07, 0.07, at.z - leg.y)));
    else
        follow(at, normal, vec2(x, leg.z), knee + rotated(vec2(0.0, -shin), lower) + vec2(x, 0.0),
               mix(now.pitch, lower, smoothstep(1.2 * leg.z, 1.9 * leg.z, at.z)));
}

void main() {
    int slower = min(int(instance_shape.z), RUN - 1);
    float share = instance_shape.z - float(slower);
    Step a = step_in(slower, instance_shape.x);
    Step b = step_in(slower + 1, instance_shape.y);
    Step now = Step(mix(a.ankle, b.ankle, share), mix(a.pitch, b.pitch, share), mix(a.rise, b.rise, share),
                    mix(a.swing, b.swing, share));
    float running = max(instance_shape.z - 2.0, 0.0);

    vec3 at = gl_Vertex.xyz;
    vec3 normal = gl_Normal;
    int limb = int(gl_MultiTexCoord0.x);
    if (limb == LEG) {
        bend_leg(at, normal, now);
    } else if (limb == ARM) {
        float upper = -0.36 * now.swing - 0.05 - 0.2 * running;
        float bend = mix(0.24 + 0.25 * max(-now.swing, 0.0), 1.5, running);
        follow(at, normal, vec2(0.0, arm.y), vec2(0.0, arm.x) + rotated(vec2(0.0, arm.y - arm.x), upper),
               upper + bend * falling(-0.06, 0.06, at.z - arm.y));
    } else if (limb == NECK || limb == HEAD) {
        vec2 down = -instance_shape.w * grazing - running * vec2(0.16, 0.03) * grazing.x;
        vec2 neck = poll - withers;
        if (limb == HEAD)
            follow(at, normal, poll, withers + rotated(neck, down.x), down.y);
        else
            follow(at, normal, withers, withers, down.x * smoothstep(-0.1, 0.6, dot(at.xz - withers, neck) / dot(neck, neck)));
    }
    if (limb != LEG) {
        if (is_person)
            at.x += (0.015 * instance_shape.z + 0.12 * running) * max(at.z - leg.x, 0.0);
        at.z += now.rise;
    }
    emit_figure(at, normal, is_person ? 7.0 : 4.0);
}
