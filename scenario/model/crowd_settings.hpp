// What a scenario says of people and animals.
#pragma once

#include "base/range.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace roadloom {

/// Studies hold these numbers, so a new kind goes at the end. Only an actor is a `child`.
enum class FigureKind : std::uint8_t { person, deer, cow, sheep, crow, starling, gull, child };

/// The words of scenarios, snapshots and events, in the order of FigureKind.
inline constexpr std::array<std::string_view, 8> figure_names{"person", "deer",     "cow",  "sheep",
                                                              "crow",   "starling", "gull", "child"};

constexpr bool flies(FigureKind kind) {
    return kind >= FigureKind::crow && kind <= FigureKind::gull;
}

constexpr bool is_person(FigureKind kind) {
    return kind == FigureKind::person || kind == FigureKind::child;
}

/// m/s from a slow walk to a run.
inline Range speeds_of(FigureKind kind) {
    return {0.5, kind == FigureKind::deer ? 12.0 : 4.0};
}

/// On one node.
struct CrowdMix {
    double pedestrians = 0; ///< per km of pavement
    double birds = 0;       ///< in view, where all the land is fields and woods
    double herds = 0;       ///< per km of road
};

} // namespace roadloom
