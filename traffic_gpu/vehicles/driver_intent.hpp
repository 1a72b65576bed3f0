#pragma once

#include "base/vector.hpp"

#include <functional>
#include <optional>

namespace roadloom {

/// What the automatic driver means to do. Nothing of the kind is known of a human.
struct DriverIntent {
    /// The point of its line so many m ahead of the car's middle; nothing beyond the line's end.
    std::function<std::optional<Vec2>(double)> line;
    double sideways = 0;  ///< m to the left that its next change of lane still takes it
    double change_in = 0; ///< m until that begins; negative once it has
};

} // namespace roadloom
