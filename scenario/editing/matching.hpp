// Matches the entries of an edited list or map to those of the old one, so that each keeps its comments and spelling.
#pragma once

#include "scenario/editing/comparison.hpp"

namespace roadloom::editing {

struct Match {
    YamlChild wanted;
    std::optional<std::size_t> old; ///< none for a new entry
    bool moved = false;             ///< the others keep their old order

    bool stays() const { return old && !moved; }
};

/// Equal items match, also where they have moved. The other items are matched by similarity, in their order.
std::vector<Match> match_items(std::span<const YamlChild> old, std::span<const YamlChild> wanted);

/// In the order of the old keys. A new key matches a removed one that had an equal value, or a similar value at the
/// same place.
std::vector<Match> match_keys(std::span<const YamlChild> old, std::span<const YamlChild> wanted);

} // namespace roadloom::editing
