#include "instantiation/mesh/two_wheeler_mesh.hpp"

#include "instantiation/mesh/round_shapes.hpp"
#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {
namespace {

constexpr Paint black_part{{28, 28, 30}};
constexpr Paint bright_metal{{176, 178, 182}};
constexpr Paint dull_metal{{84, 86, 90}};
constexpr Paint rider_leathers{{46, 48, 54}};
constexpr Paint rider_jeans{{48, 62, 94}};
constexpr Paint rider_skin{{226, 180, 150}};
constexpr Paint rider_hair{{70, 48, 34}};
constexpr Paint pale_helmet{{232, 232, 226}};

/// The point on that side of the middle: 1 is the left.
Vec3 on_side(double side, Vec3 left) {
    return {left.x, side * left.y, left.z};
}

/// Where a leg with two parts of that length bends, forward.
Vec3 knee_between(Vec3 hip, Vec3 ankle, double part) {
    const Vec3 line = ankle - hip;
    const double out = std::sqrt(std::max(part * part - dot(line, line) / 4, 0.0));
    return lerp(hip, ankle, 0.5) + out / norm(line) * Vec3{-line.z, 0, line.x};
}

void add_spokes(Mesh& mesh, Vec3 axle, double length, int count, double girth) {
    for (int spoke = 0; spoke < count; ++spoke) {
        const Vec2 end = length * direction(2 * pi * (spoke + 0.3) / count);
        add_limb(mesh, {{axle, girth}, {axle + Vec3{end.x, 0, end.y}, girth}}, bright_metal);
    }
}

// clang-format off
void add_rider_trunk(Mesh& mesh, Vec3 hips, Vec3 shoulders, Paint top, Paint bottom) {
    add_ellipsoid(mesh, hips, {0.14, 0.175, 0.12}, bottom);
    for (const double side : {-1.0, 1.0})
        add_limb(mesh, {{hips + Vec3{0.02, side * 0.05, 0.09}, 0.115}, {shoulders + Vec3{-0.03, side * 0.075, -0.06}, 0.12}}, top);
}

void add_motorcycle_frame(Mesh& mesh, Paint body) {
    for (const auto& [axle, girth] : {std::pair(Vec3{0.78, 0, 0.32}, 0.06), {Vec3{-0.7, 0, 0.32}, 0.085}}) {
        add_hoop(mesh, axle, axle.z, girth, black_part);
        add_spokes(mesh, axle, 0.22, 5, 0.014);
        add_ellipsoid(mesh, axle, {0.1, 0.05, 0.1}, dull_metal);
    }
    add_box(mesh, {}, {-0.25, -0.15, 0.2}, {0.36, 0.15, 0.62}, dull_metal);                 // the engine
    add_ellipsoid(mesh, {0.2, 0, 0.78}, {0.34, 0.19, 0.17}, body);                          // the tank
    add_ellipsoid(mesh, {0.58, 0, 0.85}, {0.22, 0.18, 0.19}, body);                         // the fairing
    add_ellipsoid(mesh, {0.56, 0, 1.04}, {0.07, 0.14, 0.15}, vehicle_paint::glass);
    add_ellipsoid(mesh, {0.8, 0, 0.62}, {0.24, 0.075, 0.055}, body);                        // the mudguard
    add_limb(mesh, {{{-0.15, 0, 0.66}, 0.14}, {{-0.96, 0, 0.84}, 0.07}}, body);             // the tail
    add_ellipsoid(mesh, {-0.42, 0, 0.81}, {0.38, 0.15, 0.065}, black_part);                 // the seat
    add_box(mesh, {}, {-1.1, -0.1, 0.58}, {-1.08, 0.1, 0.74}, pale_helmet);                 // the number plate
    add_limb(mesh, {{{-0.98, 0, 0.8}, 0.02}, {{-1.08, 0, 0.7}, 0.02}}, black_part);
    add_limb(mesh, {{{0.1, -0.17, 0.24}, 0.03}, {{-0.4, -0.2, 0.3}, 0.05}, {{-0.88, -0.2, 0.46}, 0.06}}, bright_metal);
    for (const double side : {-1.0, 1.0}) {
        add_limb(mesh, {{on_side(side, {0.78, 0.09, 0.32}), 0.022}, {on_side(side, {0.46, 0.09, 0.98}), 0.028}}, bright_metal);
        add_limb(mesh, {{on_side(side, {-0.7, 0.11, 0.32}), 0.028}, {on_side(side, {-0.2, 0.12, 0.4}), 0.029}}, dull_metal);
        add_limb(mesh, {{{0.46, 0, 0.99}, 0.016}, {on_side(side, {0.38, 0.36, 1.01}), 0.016}}, black_part);
        add_limb(mesh, {{on_side(side, {0.43, 0.22, 1}), 0.008}, {on_side(side, {0.45, 0.33, 1.15}), 0.008}}, black_part);
        add_ellipsoid(mesh, on_side(side, {0.45, 0.34, 1.17}), {0.02, 0.06, 0.04}, black_part); // a mirror
    }
}

void add_motorcycle_lamps(Mesh& mesh) {
    add_ellipsoid(mesh, motorcycle_places.head_lamp - Vec3{0.03, 0, 0}, {0.05, 0.095, 0.08}, vehicle_paint::head_lamp);
    add_ellipsoid(mesh, motorcycle_places.tail_lamp + Vec3{0.02, 0, 0}, {0.04, 0.09, 0.045}, vehicle_paint::tail_lamp);
    for (const Vec3 lamp : {motorcycle_places.head_lamp, motorcycle_places.tail_lamp})
        for (const double side : {-1.0, 1.0}) {
            const Vec3 stem{0.95 * lamp.x, 0, lamp.z};
            const Vec3 place = stem + Vec3{0, side * motorcycle_indicator_offset, 0};
            add_limb(mesh, {{stem - Vec3{0.05 * lamp.x, 0, 0}, 0.01}, {place, 0.01}}, black_part);
            add_ellipsoid(mesh, place, {0.04, 0.045, 0.035}, side > 0 ? vehicle_paint::left_indicator : vehicle_paint::right_indicator);
        }
}

void add_motorcyclist(Mesh& mesh, Paint helmet) {
    add_rider_trunk(mesh, {-0.32, 0, 0.9}, {-0.04, 0, 1.22}, rider_leathers, rider_leathers);
    add_ellipsoid(mesh, {0.03, 0, 1.37}, {0.145, 0.125, 0.13}, helmet);
    add_ellipsoid(mesh, {0.1, 0, 1.37}, {0.09, 0.105, 0.055}, vehicle_paint::glass);
    for (const double side : {-1.0, 1.0}) {
        add_limb(mesh, {{on_side(side, {-0.05, 0.19, 1.19}), 0.062}, {on_side(side, {0.12, 0.29, 1.03}), 0.05}, {on_side(side, {0.38, 0.31, 1.02}), 0.042}}, rider_leathers);
        add_limb(mesh, {{on_side(side, {-0.3, 0.11, 0.88}), 0.095}, {on_side(side, {0.08, 0.24, 0.74}), 0.07}, {on_side(side, {-0.16, 0.23, 0.42}), 0.052}}, rider_leathers);
        add_ellipsoid(mesh, on_side(side, {-0.1, 0.23, 0.36}), {0.14, 0.05, 0.05}, black_part);
    }
}

constexpr Vec3 crank_axle{-0.12, 0, 0.29};
constexpr Vec3 left_grip{0.33, 0.27, 1.07};

void add_bicycle_frame(Mesh& mesh, Paint body) {
    constexpr Vec3 front{0.55, 0, 0.35};
    constexpr Vec3 rear{-0.55, 0, 0.35};
    constexpr Vec3 seat_top{-0.28, 0, 0.8};
    constexpr Vec3 head_top{0.37, 0, 0.88};
    constexpr Vec3 head_foot{0.41, 0, 0.75};
    for (const Vec3 axle : {front, rear}) {
        add_hoop(mesh, axle, axle.z, 0.022, black_part);
        add_hoop(mesh, axle, axle.z - 0.035, 0.011, bright_metal);
        add_spokes(mesh, axle, 0.3, 12, 0.002);
    }
    add_limb(mesh, {{crank_axle, 0.02}, {seat_top, 0.018}, {head_top, 0.02}, {head_foot, 0.024}, {crank_axle, 0.022}}, body);
    add_limb(mesh, {{seat_top, 0.013}, {{-0.32, 0, 0.93}, 0.013}}, bright_metal);
    add_limb(mesh, {{head_top, 0.014}, {{0.34, 0, 1.02}, 0.014}, {{0.4, 0, 1.05}, 0.014}}, bright_metal);
    add_ellipsoid(mesh, {-0.32, 0, 0.94}, {0.13, 0.08, 0.03}, black_part);                      // the saddle
    add_ellipsoid(mesh, crank_axle - Vec3{0, 0.04, 0}, {0.095, 0.01, 0.095}, dull_metal);       // the chainring
    add_box(mesh, {}, {-0.79, -0.06, 0.73}, {-0.36, 0.06, 0.745}, black_part);                  // the carrier
    for (const double side : {-1.0, 1.0}) {
        const Vec3 apart{0, side * 0.05, 0};
        add_limb(mesh, {{crank_axle, 0.012}, {rear + apart, 0.01}, {seat_top, 0.01}}, body);
        add_limb(mesh, {{head_foot + 0.6 * apart, 0.015}, {front + apart, 0.011}}, body);
        add_limb(mesh, {{rear + apart, 0.005}, {Vec3{-0.72, 0, 0.73} + apart, 0.005}}, black_part);
        add_limb(mesh, {{{0.4, 0, 1.05}, 0.012}, {on_side(side, left_grip), 0.015}}, black_part);
    }
    add_ellipsoid(mesh, bicycle_places.head_lamp - Vec3{0.04, 0, 0}, {0.05, 0.04, 0.04}, vehicle_paint::head_lamp);
    add_ellipsoid(mesh, bicycle_places.tail_lamp, {0.02, 0.055, 0.03}, vehicle_paint::tail_lamp);
}

void add_cyclist_leg(Mesh& mesh, Vec3 hips, double side, std::optional<double> crank) {
    constexpr double crank_length = 0.17; // m
    constexpr double leg_part = 0.43;     // m, of thigh and shin alike
    const Vec2 arm = side * crank_length * direction(-crank.value_or(0.6));
    const Vec3 pedal = crank_axle + Vec3{arm.x, side * 0.13, arm.y};
    const Vec3 sole = crank || side > 0 ? pedal : Vec3{hips.x + 0.05, -0.24, 0.02};
    const Vec3 hip = hips + Vec3{0, side * 0.09, -0.02};
    const Vec3 ankle = sole + Vec3{-0.07, 0, 0.1};
    add_limb(mesh, {{crank_axle + Vec3{0, side * 0.06, 0}, 0.012}, {pedal - Vec3{0, side * 0.05, 0}, 0.012}}, bright_metal);
    add_limb(mesh, {{hip, 0.088}, {knee_between(hip, ankle, leg_part), 0.06}, {ankle, 0.04}}, rider_jeans);
    add_ellipsoid(mesh, sole + Vec3{-0.01, 0, 0.035}, {0.125, 0.045, 0.045}, black_part);
}

void add_cyclist(Mesh& mesh, const CyclistPose& pose, Paint jacket) {
    const Vec3 hips = pose.crank ? Vec3{-0.3, 0, 1.02} : Vec3{-0.14, 0, 0.96};
    const Vec3 shoulders{0.03, 0, 1.44};
    add_rider_trunk(mesh, hips, shoulders, jacket, rider_jeans);
    add_limb(mesh, {{shoulders, 0.052}, {{0.08, 0, 1.56}, 0.048}}, rider_skin);
    add_ellipsoid(mesh, {0.11, 0, 1.6}, {0.092, 0.075, 0.105}, rider_skin);
    add_ellipsoid(mesh, {0.075, 0, 1.62}, {0.085, 0.08, 0.08}, rider_hair);
    add_ellipsoid(mesh, {0.09, 0, 1.68}, {0.135, 0.1, 0.07}, pale_helmet);
    for (const int side : {-1, 1}) {
        const bool is_out = pose.signal == side;
        const Vec3 hand = on_side(side, is_out ? Vec3{0.04, 0.8, 1.36} : left_grip + Vec3{-0.01, -0.03, 0.02});
        const Vec3 elbow = on_side(side, is_out ? Vec3{0.02, 0.48, 1.37} : Vec3{0.12, 0.245, 1.2});
        add_limb(mesh, {{on_side(side, {0.02, 0.18, 1.41}), 0.056}, {elbow, 0.044}, {lerp(elbow, hand, 0.8), 0.034}}, jacket);
        add_ellipsoid(mesh, hand, {0.045, 0.045, 0.035}, rider_skin);
        add_cyclist_leg(mesh, hips, side, pose.crank);
    }
}
// clang-format on

} // namespace

Mesh motorcycle_mesh(Paint body) {
    Mesh mesh;
    add_motorcycle_frame(mesh, body);
    add_motorcycle_lamps(mesh);
    add_motorcyclist(mesh, body);
    return mesh;
}

Mesh bicycle_mesh(const CyclistPose& pose, Paint body) {
    Mesh mesh;
    add_bicycle_frame(mesh, body);
    add_cyclist(mesh, pose, body);
    return mesh;
}

} // namespace roadloom
