#pragma once

#include "base/key.hpp"
#include "base/vector.hpp"
#include "network/land/land_type.hpp"

namespace roadloom {

/// One object's draw from the sizes and colours of its kind.
struct ObjectLook {
    const ObjectKind* kind = nullptr;
    double length = 0;  ///< m along its heading
    double width = 0;   ///< m
    double height = 0;  ///< m above the ground, to its very top
    Colour colour;      ///< of leaves or walls
    Colour trim_colour; ///< of the trunk or roof
    /// Of a terrace's house: the corners of its walls in its own frame, anticlockwise.
    std::vector<Vec2> footprint{};

    friend bool operator==(const ObjectLook&, const ObjectLook&) = default;
};

inline ObjectLook draw_look(const ObjectKind& kind, Key key) {
    // One draw for width and height, so that a tall tree is also a broad one.
    const Key size = key.with("size");
    const double width = size.within(kind.width);
    return {.kind = &kind,
            .length = is_round(kind.shape) ? width : key.with("length").within(kind.length),
            .width = width,
            .height = size.within(kind.height),
            .colour = kind.colours[key.with("colour").below(kind.colours.size())],
            .trim_colour = kind.trim_colours[key.with("trim").below(kind.trim_colours.size())]};
}

} // namespace roadloom
