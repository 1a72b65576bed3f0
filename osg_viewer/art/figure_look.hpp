// What sets one figure apart from others of its kind. It is the same for the whole drive.
#pragma once

#include "instantiation/actor_view.hpp"
#include "osg_viewer/art/figure_mesh.hpp"

namespace roadloom {

/// Animals reuse the colour slots: `top` for fur and wings, `skin` for a bird's body, `hair` its beak,
/// and `bottom` its wing tips.
struct FigureLook {
    Colour skin;
    Colour hair;
    Colour top;
    Colour bottom;
    double size = 1;      ///< by which its mesh is scaled
    double stoutness = 1; ///< and its width again
    unsigned features = 0;
};

FigureLook look_of(FigureKind kind, std::uint32_t id);
/// An actor has the height and the width of its box, and its own colour as clothes or fur.
FigureLook look_of(const Figure& figure, const ActorView& actor);

/// From 0xRRGGBB.
inline Colour colour_from_bits(std::uint32_t bits) {
    return {static_cast<std::uint8_t>(bits >> 16), static_cast<std::uint8_t>(bits >> 8),
            static_cast<std::uint8_t>(bits)};
}

} // namespace roadloom
