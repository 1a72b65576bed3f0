#pragma once

#include "osg_viewer/art/lettering.hpp"

namespace roadloom {

/// Draws on a square whose sides run from -1 to 1, with y upward.
class Face {
public:
    explicit Face(int pixels) : picture(pixels, pixels, {{}, 0}) {}

    /// `outside(point)` is the distance from the shape's edge, negative inside.
    template <typename Outside>
    void fill(Colour ink, Outside outside, double opacity = 1) {
        const double half = picture.width() / 2.0;
        for (int y = 0; y < picture.height(); ++y)
            for (int x = 0; x < picture.width(); ++x)
                picture.paint(
                    x, y, ink,
                    to_byte(opacity *
                            std::min(1.0, 0.5 - half * outside(Vec2{x + 0.5 - half, half - y - 0.5} / half))));
    }

    void disc(Colour ink, double radius, double opacity = 1) {
        fill(
            ink, [&](Vec2 at) { return norm(at) - radius; }, opacity);
    }

    /// Regular, with a side's middle `inradius` from the centre towards `heading`.
    void polygon(Colour ink, int sides, double heading, double inradius, Vec2 centre = {}) {
        fill(ink, [&](Vec2 at) {
            const Vec2 offset = at - centre;
            return norm(offset) * std::cos(std::remainder(heading_of(offset) - heading, 2 * pi / sides)) - inradius;
        });
    }

    void line(Colour ink, Vec2 from, Vec2 to, double width) {
        const Vec2 along = (to - from) / distance(from, to);
        fill(ink, [&](Vec2 at) {
            return std::max(std::abs(cross(along, at - from)) - width / 2,
                            std::abs(dot(along, at - 0.5 * (from + to))) - distance(from, to) / 2);
        });
    }

    void text(Font& font, Colour ink, const std::string& words, double size, Vec2 centre = {}) {
        const double half = picture.width() / 2.0;
        draw_text(picture, font, words, std::max(1, static_cast<int>(size * half)), ink,
                  half * Vec2{centre.x, -centre.y});
    }

    Picture picture;
};

} // namespace roadloom
