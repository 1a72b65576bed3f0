// Trees and bushes, grown from cards of foliage.
#pragma once

#include "instantiation/mesh/plants.hpp"

#include <array>
#include <vector>

namespace roadloom {

enum class Foliage { leaves, small_leaves, spruce_bough, pine_needles, bark };
inline constexpr int foliage_count = 5;

/// A parallelogram with a picture of foliage on it.
struct Card {
    Vec3 centre;
    Vec3 right; ///< to the middle of an edge
    Vec3 up;    ///< likewise
    Foliage foliage = Foliage::leaves;
    Vec3 normal;      ///< of the crown or the trunk there, by which it is lit
    double shade = 1; ///< less than 1 inside the crown

    /// x and y are -1 or 1.
    Vec3 corner(double x, double y) const { return centre + x * right + y * up; }
};

inline constexpr int tree_count = 8;
inline constexpr std::size_t most_cards = 256;

/// Which of the trees stands for a plant.
int tree_of(const Plant& plant);

/// It is 1 wide and 1 high, and stands on the origin.
std::vector<Card> grow_tree(int tree);

} // namespace roadloom
