#pragma once

#include "base/quantity.hpp"
#include "scenario/model/network.hpp"

#include <fmt/format.h>

namespace roadloom {

/// Such as "gap 1.5 s, load high". `levels` go with the factors.
inline std::string cell_text(const Network& network, const std::vector<Factor>& factors,
                             std::span<const double> levels) {
    std::string text;
    for (std::size_t index = 0; index < factors.size(); ++index) {
        const Factor& factor = factors[index];
        const Dimension dimension = network.variables[factor.variable].dimension;
        const bool has_unit = dimension != Dimension::any && dimension != Dimension::number;
        text += fmt::format(
            "{}{} {}", index > 0 ? ", " : "", factor.name,
            factor.word_of(levels[index])
                .value_or(has_unit ? quantity_text(levels[index], dimension) : fmt::format("{:g}", levels[index])));
    }
    return text;
}

} // namespace roadloom
