#include "instantiation/mesh/vehicle_mesh.hpp"

#include "base/key.hpp"

namespace roadloom {
namespace {

constexpr Paint tyre_rubber{{26, 26, 28}};
constexpr Paint wheel_hub{{168, 170, 174}};
constexpr Paint underside{{30, 31, 33}};
constexpr Paint number_plate{{225, 225, 215}};
constexpr Paint tarpaulin{{214, 216, 212}};

/// A level cut through a body: from `back` to `front` along x, and `half` to either side.
struct BodyCut {
    double z = 0;
    double back = 0;
    double front = 0;
    double half = 0;

    Vec3 corner(bool at_front, double side) const { return {at_front ? front : back, side * half, z}; }
    BodyCut towards(const BodyCut& other, double share) const {
        return {std::lerp(z, other.z, share), std::lerp(back, other.back, share), std::lerp(front, other.front, share),
                std::lerp(half, other.half, share)};
    }
};

/// The body's outline from the side.
struct Styling {
    double sill = 0; ///< m of z, like the next two
    double lamps = 0;
    double belt = 0;
    Range cabin;       ///< m of x at the belt
    Range roof;        ///< and at the top
    double wheel = 0;  ///< m, the radius
    double glazed = 0; ///< m of x behind which the cabin's sides have no windows
};

Styling styling_of(VehicleKind kind) {
    switch (kind) {
    case VehicleKind::hatchback:
        return {0.2, 0.7, 0.93, {-1.95, 1.1}, {-1.5, 0.25}, 0.31, -1.5};
    case VehicleKind::saloon:
        return {0.2, 0.68, 0.92, {-1.65, 1.05}, {-0.95, 0.25}, 0.32, -1.2};
    case VehicleKind::estate:
        return {0.26, 0.8, 1.03, {-2.27, 1.15}, {-2, 0.4}, 0.35, -2};
    case VehicleKind::van:
        return {0.28, 0.85, 1.25, {-2.66, 2}, {-2.62, 1.2}, 0.35, 0.4};
    default:
        break;
    }
    return {0.45, 0.85, 1.9, {2.9, 4.96}, {2.9, 4.75}, 0.5, 3.6};
}

void add_body_walls(Mesh& mesh, const BodyCut& low, const BodyCut& high, Paint paint, bool has_top) {
    constexpr std::array<std::pair<bool, double>, 5> around{
        {{false, -1}, {true, -1}, {true, 1}, {false, 1}, {false, -1}}};
    for (std::size_t i = 0; i < 4; ++i) {
        const auto [first, first_side] = around.at(i);
        const auto [next, next_side] = around.at(i + 1);
        add_face(mesh,
                 {low.corner(first, first_side), low.corner(next, next_side), high.corner(next, next_side),
                  high.corner(first, first_side)},
                 paint);
    }
    if (has_top)
        add_face(mesh, {high.corner(false, -1), high.corner(true, -1), high.corner(true, 1), high.corner(false, 1)},
                 paint);
}

/// An upright rectangle across the vehicle, facing away from its middle.
void add_body_panel(Mesh& mesh, Vec3 middle, Vec2 size, Paint paint) {
    const Vec3 across{0, std::copysign(size.x / 2, middle.x), 0};
    const Vec3 up{0, 0, size.y / 2};
    add_face(mesh, {middle - across - up, middle + across - up, middle + across + up, middle - across + up}, paint);
}

void add_cabin_windows(Mesh& mesh, const BodyCut& belt, const BodyCut& roof, double glazed, bool has_rear_window) {
    constexpr double proud = 0.012; // m
    constexpr double pillar = 0.09; // m
    const auto lifted = [](BodyCut deck) {
        return BodyCut{deck.z + proud, deck.back - proud, deck.front + proud, deck.half + proud};
    };
    const BodyCut low = lifted(belt.towards(roof, 0.06));
    const BodyCut high = lifted(belt.towards(roof, std::min(0.93, 0.8 / (roof.z - belt.z))));
    for (const double side : {-1.0, 1.0}) {
        if (side > 0 || has_rear_window) {
            const auto at = [&](const BodyCut& deck, double y) {
                return Vec3{side > 0 ? deck.front : deck.back, side * y * (deck.half - pillar), deck.z};
            };
            add_face(mesh, {at(low, -1), at(low, 1), at(high, 1), at(high, -1)}, vehicle_paint::glass);
        }
        const double post = has_rear_window ? (low.front + std::max(glazed, low.back)) / 2 - 0.25 : glazed;
        for (const Range x : {Range{glazed, post - pillar / 2}, Range{post + pillar / 2, low.front}}) {
            const auto at = [&](const BodyCut& deck, bool is_right) {
                return Vec3{
                    std::clamp(is_right == (side < 0) ? x.high : x.low, deck.back + pillar, deck.front - pillar),
                    side * deck.half, deck.z};
            };
            if (x.size() > 0)
                add_face(mesh, {at(low, false), at(low, true), at(high, true), at(high, false)}, vehicle_paint::glass);
        }
    }
}

/// `place` is the middle of its outer face.
void add_road_wheel(Mesh& mesh, Vec3 place, double radius) {
    constexpr int sides = 10;
    const double side = std::copysign(1.0, place.y);
    const Vec3 inward{0, -side * 0.8 * radius, 0};
    const Vec3 proud{0, side * 0.01, 0};
    const auto rim = [&](int i, double share) {
        const Vec2 at = share * radius * direction(-side * 2 * pi * i / sides);
        return place + Vec3{at.x, 0, at.y};
    };
    for (int i = 0; i < sides; ++i) {
        add_face(mesh, {rim(i, 1) + inward, rim(i + 1, 1) + inward, rim(i + 1, 1), rim(i, 1)}, tyre_rubber);
        if (i % 2 == 0) {
            add_face(mesh, {place, rim(i, 1), rim(i + 1, 1), rim(i + 2, 1)}, tyre_rubber);
            add_face(mesh, {place + proud, rim(i, 0.6) + proud, rim(i + 1, 0.6) + proud, rim(i + 2, 0.6) + proud},
                     wheel_hub);
        }
    }
}

void add_vehicle_lamps(Mesh& mesh, VehicleKind kind) {
    for (const double side : {-1.0, 1.0})
        for (const auto& [left, paint] : {std::pair(head_lamp_place(kind), vehicle_paint::head_lamp),
                                          {tail_lamp_place(kind), vehicle_paint::tail_lamp}}) {
            add_body_panel(mesh, {left.x, side * left.y, left.z}, {0.34, 0.15}, paint);
            add_body_panel(mesh, {left.x, side * (left.y + 0.25), left.z}, {0.16, 0.15},
                           side > 0 ? vehicle_paint::left_indicator : vehicle_paint::right_indicator);
        }
}

} // namespace

Vec3 head_lamp_place(VehicleKind kind) {
    return {build_of(kind).length / 2, build_of(kind).width / 2 - 0.39, styling_of(kind).lamps - 0.08};
}

Vec3 tail_lamp_place(VehicleKind kind) {
    return {-build_of(kind).length / 2, build_of(kind).width / 2 - 0.39, styling_of(kind).lamps + 0.06};
}

Vec3 seat_place(VehicleKind kind) {
    const Styling style = styling_of(kind);
    return {style.roof.high - 0.4, 0.22 * build_of(kind).width, style.belt + (kind >= VehicleKind::van ? 0.5 : 0.3)};
}

Colour vehicle_colour(std::uint32_t id) {
    constexpr std::array<Colour, 14> colours{{{232, 233, 232},
                                              {232, 233, 232},
                                              {176, 180, 186},
                                              {176, 180, 186},
                                              {104, 108, 114},
                                              {104, 108, 114},
                                              {40, 42, 46},
                                              {40, 42, 46},
                                              {34, 66, 132},
                                              {70, 120, 176},
                                              {150, 34, 36},
                                              {44, 88, 62},
                                              {196, 176, 136},
                                              {222, 164, 40}}};
    return colours.at(Key(id).below(colours.size()));
}

Mesh vehicle_mesh(VehicleKind kind, bool is_coarse, Paint body) {
    const VehicleBuild build = build_of(kind);
    const Styling style = styling_of(kind);
    const bool is_truck = kind == VehicleKind::truck;
    const double x = build.length / 2 - 0.015;
    const double y = build.width / 2 - 0.02;
    const double back = is_truck ? style.cabin.low : -x;
    const BodyCut sill{style.sill, back + 0.06, x - 0.08, y - 0.04};
    const BodyCut bumper{style.sill + 0.2, back, x, y};
    const BodyCut waist{style.lamps, back, x, y};
    const BodyCut belt{style.belt, back + 0.02, is_truck ? x : style.cabin.high + 0.1, y - 0.04};
    const BodyCut cabin{style.belt, style.cabin.low, style.cabin.high, y - 0.05};
    const BodyCut roof{is_truck ? 3.1 : build.height, style.roof.low, style.roof.high,
                       y - (kind >= VehicleKind::van ? 0.12 : 0.25)};

    Mesh mesh;
    add_vehicle_lamps(mesh, kind);
    if (is_truck) {
        add_body_walls(mesh, {1.1, -x, back - 0.15, y}, {build.height, -x, back - 0.15, y}, tarpaulin, true);
        add_body_walls(mesh, {is_coarse ? 0 : 0.55, -x, back, y - 0.05}, {1.1, -x, back, y - 0.05}, tyre_rubber, false);
    }
    if (is_coarse) {
        add_body_walls(mesh, {0.1, back, x, y}, {belt.z, back, x, y}, body, true);
        add_body_walls(mesh, cabin, roof, kind >= VehicleKind::van ? body : vehicle_paint::glass, false);
        add_body_walls(mesh, roof, roof, body, true);
        return mesh;
    }
    add_body_walls(mesh, {0.02, -x + 0.1, x - 0.1, y - 0.08}, {0.02, -x + 0.1, x - 0.1, y - 0.08}, underside, true);
    add_body_walls(mesh, sill, bumper, tyre_rubber, false);
    add_body_walls(mesh, bumper, waist, body, false);
    add_body_walls(mesh, waist, belt, body, true);
    add_body_walls(mesh, cabin, roof, body, true);
    add_cabin_windows(mesh, cabin, roof, style.glazed, kind < VehicleKind::van);
    add_body_panel(mesh, {x + 0.01, 0, style.lamps - 0.09}, {2 * y - 1.2, 0.14}, tyre_rubber);
    for (const double end : {-1.0, 1.0})
        add_body_panel(mesh, {end * (x + 0.012), 0, is_truck ? 0.66 : bumper.z + 0.06}, {0.52, 0.11}, number_plate);
    for (const double side : {-1.0, 1.0})
        for (const double axle : is_truck ? std::vector{-3.2, -2.0, 3.6} : std::vector{-0.6 * x, 0.62 * x})
            add_road_wheel(mesh, {axle, side * (y + 0.01), style.wheel}, style.wheel);
    return mesh;
}

} // namespace roadloom
