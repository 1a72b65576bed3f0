// The kinds of entity, as the traffic and the crowds have them.
#pragma once

#include "scenario/model/crowd_settings.hpp"
#include "scenario/model/entity_kind.hpp"

namespace roadloom {

/// Such a one has to steer and to speed up. Any other can turn on the spot.
constexpr bool is_wheeled(EntityKind kind) {
    return kind < EntityKind::object;
}

/// Of one that walks.
constexpr FigureKind figure_kind_of(EntityKind kind) {
    constexpr std::array figures{FigureKind::person, FigureKind::child, FigureKind::deer, FigureKind::cow,
                                 FigureKind::sheep};
    return figures.at(static_cast<std::size_t>(kind) - static_cast<std::size_t>(EntityKind::adult));
}

constexpr BoxSize size_of_kind(EntityKind kind) {
    // clang-format off
    constexpr std::array<BoxSize, entity_names.size()> sizes{{
        {4.1, 1.75, 1.47}, {4.5, 1.8, 1.43}, {4.7, 1.85, 1.6}, {5.4, 2, 2.3}, {10, 2.5, 3.6}, {10, 2.5, 3.1},
        {2.2, 0.8, 1.5}, {1.8, 0.6, 1.75}, {0.5, 0.5, 0.5},
        {0.3, 0.5, 1.75}, {0.25, 0.35, 1.2}, {1.5, 0.45, 1.4}, {2.4, 0.8, 1.5}, {1.2, 0.55, 0.85}}};
    // clang-format on
    return sizes.at(static_cast<std::size_t>(kind));
}

} // namespace roadloom
