#include "osg_viewer/art/faces.hpp"

#include "osg_viewer/art/face.hpp"

namespace roadloom {
namespace {

constexpr Colour dial_white{246, 246, 242};

} // namespace

Picture dial_picture(Font& font, int pixels, int top) {
    Face face(pixels);
    face.disc({12, 14, 18}, 0.98, 0.72);
    for (int speed = 0; speed <= top; speed += 10) {
        const Vec2 out = direction(pi / 2 + dial_sweep * (0.5 - static_cast<double>(speed) / top));
        face.line(dial_white, (speed % 20 == 0 ? 0.83 : 0.87) * out, 0.93 * out, 0.02);
        if (speed % 20 == 0)
            face.text(font, dial_white, std::to_string(speed), 0.125, 0.67 * out);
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
