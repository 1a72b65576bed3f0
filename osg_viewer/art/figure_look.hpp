// What sets one figure apart from others of its kind. It is the same for the whole drive.
#pragma once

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

} // namespace roadloom
