#include "osg_viewer/art/icons.hpp"

#include "osg_viewer/art/face.hpp"

namespace roadloom {
namespace {

constexpr Colour icon_dark{14, 16, 20};

/// Through the points, with round ends and corners.
void draw_stroke(Face& face, Colour ink, const std::vector<Vec2>& points, double width) {
    face.fill(ink, [&](Vec2 at) {
        double nearest = HUGE_VAL;
        for (std::size_t index = 1; index < points.size(); ++index) {
            const Vec2 along = points[index] - points[index - 1];
            const Vec2 offset = at - points[index - 1];
            const double share = std::clamp(dot(offset, along) / std::max(dot(along, along), 1e-9), 0.0, 1.0);
            nearest = std::min(nearest, distance(offset, share * along));
        }
        return nearest - width / 2;
    });
}

void draw_rounded_box(Face& face, Colour ink, Vec2 centre, Vec2 half, double radius) {
    face.fill(ink, [&](Vec2 at) {
        const Vec2 beyond{std::abs(at.x - centre.x) - half.x + radius, std::abs(at.y - centre.y) - half.y + radius};
        return norm(Vec2{std::max(beyond.x, 0.0), std::max(beyond.y, 0.0)}) - radius;
    });
}

void draw_arrow(Face& face, Colour ink, double heading) {
    const Vec2 ahead = direction(heading);
    face.fill(ink, [&](Vec2 at) {
        const double along = dot(at, ahead);
        const double aside = std::abs(cross(ahead, at));
        const double head = std::max((along + 1.1 * aside - 0.92) / std::hypot(1, 1.1), 0.04 - along);
        return std::min(head, std::max({aside - 0.3, -0.86 - along, along - 0.3}));
    });
}

void draw_warning(Face& face, Colour ink) {
    const std::vector<Vec2> corners{{0, 0.76}, {0.86, -0.74}, {-0.86, -0.74}, {0, 0.76}};
    face.polygon(ink, 3, -pi / 2, 0.5, {0, -0.24});
    draw_stroke(face, ink, corners, 0.2);
    draw_stroke(face, icon_dark, {{0, 0.3}, {0, -0.2}}, 0.19);
    draw_stroke(face, icon_dark, {{0, -0.52}, {0, -0.52}}, 0.22);
}

/// A steering wheel, held at ten and two.
void draw_hands(Face& face, Colour ink) {
    face.fill(ink, [](Vec2 at) { return std::abs(norm(at) - 0.68) - 0.08; });
    draw_stroke(face, ink, {{-0.64, -0.14}, {0, -0.04}, {0.64, -0.14}}, 0.14);
    draw_stroke(face, ink, {{0, 0}, {0, -0.66}}, 0.16);
    draw_stroke(face, ink, {{0, -0.07}, {0, -0.07}}, 0.44);
    for (const double side : {-1.0, 1.0}) {
        const std::vector<Vec2> fist{{0.53 * side, 0.45}, {0.66 * side, 0.24}};
        draw_stroke(face, icon_dark, fist, 0.5);
        draw_stroke(face, icon_dark, {{0.74 * side, 0.2}, {0.84 * side, -0.42}}, 0.34);
        draw_stroke(face, ink, fist, 0.38);
        draw_stroke(face, ink, {{0.74 * side, 0.2}, {0.84 * side, -0.42}}, 0.23);
    }
}

void draw_phone(Face& face, Colour ink) {
    draw_rounded_box(face, ink, {}, {0.54, 0.92}, 0.16);
    draw_rounded_box(face, icon_dark, {0, 0.07}, {0.42, 0.66}, 0.05);
    draw_stroke(face, icon_dark, {{-0.1, -0.75}, {0.1, -0.75}}, 0.09);
}

} // namespace

Colour ink_of(DisplayColour colour) {
    constexpr std::array<Colour, display_colour_names.size()> inks{
        {{255, 255, 255}, {255, 48, 40}, {255, 184, 0}, {56, 220, 96}, {80, 168, 255}}};
    return inks.at(static_cast<std::size_t>(colour));
}

Picture icon_picture(Icon icon, Colour ink, int pixels) {
    Face face(pixels);
    switch (icon) {
    case Icon::none:
        break;
    case Icon::dot:
        face.disc(ink, 0.9);
        break;
    case Icon::warning:
        draw_warning(face, ink);
        break;
    case Icon::left:
        draw_arrow(face, ink, pi);
        break;
    case Icon::right:
        draw_arrow(face, ink, 0);
        break;
    case Icon::straight:
        draw_arrow(face, ink, pi / 2);
        break;
    case Icon::stop:
        face.polygon(ink, 8, 0, 0.9);
        draw_rounded_box(face, icon_dark, {}, {0.6, 0.15}, 0.05);
        break;
    case Icon::hands:
        draw_hands(face, ink);
        break;
    case Icon::phone:
        draw_phone(face, ink);
        break;
    case Icon::check:
        draw_stroke(face, ink, {{-0.72, -0.04}, {-0.24, -0.56}, {0.74, 0.6}}, 0.3);
        break;
    case Icon::cross:
        draw_stroke(face, ink, {{-0.62, -0.62}, {0.62, 0.62}, {0, 0}, {-0.62, 0.62}, {0.62, -0.62}}, 0.3);
        break;
    }
    return face.picture;
}

Picture next_picture(Colour ink, int pixels) {
    Face face(pixels);
    draw_rounded_box(face, ink, {}, {0.96, 0.8}, 0.22);
    draw_stroke(face, icon_dark, {{0.48, 0.38}, {0.48, -0.12}, {-0.5, -0.12}}, 0.16);
    draw_stroke(face, icon_dark, {{-0.22, 0.18}, {-0.52, -0.12}, {-0.22, -0.42}}, 0.16);
    return face.picture;
}

} // namespace roadloom
