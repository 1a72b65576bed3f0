// Which of a collection's old entries each wanted entry continues.
#pragma once

#include "scenario/editing/comparison.hpp"

namespace roadloom::editing {

struct Match {
    YamlChild wanted;
    std::optional<std::size_t> old; ///< none for a new entry
    bool moved = false;             ///< the others keep their old order

    bool stays() const { return old && !moved; }
};

/// Equal items are kept or moved. Between those that are kept, the most alike continue each other.
std::vector<Match> match_items(std::span<const YamlChild> old, std::span<const YamlChild> wanted);

/// In the order of the old keys. A new key continues a lost one with an equal value, or with a like one in its place.
std::vector<Match> match_keys(std::span<const YamlChild> old, std::span<const YamlChild> wanted);

} // namespace roadloom::editing
