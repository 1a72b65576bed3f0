// What sets one figure apart from others of its kind. It is the same for the whole drive.
#pragma once

#include "osg_viewer/art/figure_mesh.hpp"

namespace roadloom {

/// A bird's body is its skin, its beak the hair, its wings the top and their tips the bottom. A fur is a top.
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
