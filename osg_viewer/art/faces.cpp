#include "osg_viewer/art/faces.hpp"

#include "osg_viewer/art/face.hpp"

namespace roadloom {
namespace {

constexpr Colour sign_red{200, 22, 30};
constexpr Colour sign_white{246, 246, 242};
constexpr Colour sign_black{16, 16, 16};

/// `towards` is the heading of its level side.
void draw_triangle(Face& face, double towards) {
    const Vec2 centre = 0.28 * direction(towards);
    face.polygon(sign_white, 3, towards, 0.57, centre);
    face.polygon(sign_red, 3, towards, 0.545, centre);
    face.polygon(sign_white, 3, towards, 0.36, centre);
}

void draw_roundabout(Face& face, double sense) {
    face.disc(sign_white, 0.98);
    face.disc({16, 84, 168}, 0.93);
    face.fill(sign_white, [&](Vec2 at) {
        const double along = sense * std::remainder(heading_of(at) - pi / 2, 2 * pi / 3);
        return std::max(std::abs(norm(at) - 0.58) - 0.07, 0.58 * (std::abs(along + 0.2) - 0.6));
    });
    for (const int arrow : {0, 1, 2}) {
        const double angle = pi / 2 + 2 * pi / 3 * arrow + sense * 0.5;
        face.polygon(sign_white, 3, angle - sense * pi / 2, 0.12, 0.58 * direction(angle));
    }
}

} // namespace

Picture face_of(Font& font, const RoadSign& sign) {
    Face face(256);
    switch (sign.kind) {
    case SignKind::text:
        return sign_picture(font, sign.text);
    case SignKind::speed_limit:
        face.disc(sign_white, 0.98);
        face.disc(sign_red, 0.95);
        face.disc(sign_white, 0.72);
        face.text(font, sign_black, sign.text, sign.text.size() > 2 ? 0.58 : 0.8);
        break;
    case SignKind::give_way:
        draw_triangle(face, pi / 2);
        break;
    case SignKind::crossroads:
        draw_triangle(face, -pi / 2);
        face.line(sign_black, {-0.2, -0.5}, {0.2, -0.1}, 0.09);
        face.line(sign_black, {0.2, -0.5}, {-0.2, -0.1}, 0.09);
        break;
    case SignKind::stop:
        face.polygon(sign_white, 8, 0, 0.96);
        face.polygon(sign_red, 8, 0, 0.89);
        face.text(font, sign_white, "STOP", 0.54);
        break;
    case SignKind::priority_road:
        face.polygon(sign_black, 4, pi / 4, 0.7);
        face.polygon(sign_white, 4, pi / 4, 0.675);
        face.polygon(sign_black, 4, pi / 4, 0.45);
        face.polygon({250, 200, 20}, 4, pi / 4, 0.43);
        break;
    case SignKind::anticlockwise:
    case SignKind::clockwise:
        draw_roundabout(face, sign.kind == SignKind::clockwise ? -1 : 1);
        break;
    }
    return face.picture;
}

Picture dial_picture(Font& font, int pixels, int top) {
    Face face(pixels);
    face.disc({12, 14, 18}, 0.98, 0.72);
    for (int speed = 0; speed <= top; speed += 10) {
        const Vec2 out = direction(pi / 2 + dial_sweep * (0.5 - static_cast<double>(speed) / top));
        face.line(sign_white, (speed % 20 == 0 ? 0.83 : 0.87) * out, 0.93 * out, 0.02);
        if (speed % 20 == 0)
            face.text(font, sign_white, std::to_string(speed), 0.125, 0.67 * out);
    }
    return face.picture;
}

Picture needle_picture(int pixels) {
    Face face(pixels);
    face.line({255, 96, 48}, {0, 0}, {0, 0.84}, 0.035);
    face.disc({70, 74, 80}, 0.08);
    return face.picture;
}

} // namespace roadloom
