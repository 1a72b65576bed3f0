#include "instantiation/mesh/coachwork.hpp"

namespace roadloom {

void add_body_walls(Mesh& mesh, const BodyDeck& low, const BodyDeck& high, Paint paint, bool has_top) {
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

void add_body_panel(Mesh& mesh, Vec3 middle, Vec2 size, Paint paint) {
    const Vec3 across{0, std::copysign(size.x / 2, middle.x), 0};
    const Vec3 up{0, 0, size.y / 2};
    add_face(mesh, {middle - across - up, middle + across - up, middle + across + up, middle - across + up}, paint);
}

void add_side_panel(Mesh& mesh, Range x, double y, Range z, Paint paint) {
    const auto [left, right] = y > 0 ? std::pair(x.high, x.low) : std::pair(x.low, x.high); // as seen from outside
    add_face(mesh, {{left, y, z.low}, {right, y, z.low}, {right, y, z.high}, {left, y, z.high}}, paint);
}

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

} // namespace roadloom
