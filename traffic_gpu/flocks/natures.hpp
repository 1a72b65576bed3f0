// How each kind of animal behaves.
#pragma once

#include "instantiation/crowd.hpp"
#include "traffic_gpu/flocks/kernels/boid.hpp"

namespace roadloom {

inline traffic::Species nature_of(FigureKind kind) {
    const auto length = static_cast<float>(build_of(kind).length);
    const auto grazer = [length](float pace, float space, float rest) -> traffic::Species {
        return {.sight = 9,
                .view = -0.9F,
                .space = space,
                .cohesion = 0.02F,
                .alignment = 0.15F,
                .separation = space * space / 4,
                .shyness = 2,
                .leading = 0.25F,
                .homing = 0.06F,
                .avoidance = 0.8F,
                .berth = 2.5F,
                .body = length / 2,
                .wander = 0.15F,
                .spell = 9,
                .rest = rest,
                .least_speed = 0.02F,
                .cruise = pace,
                .most_speed = 1.6F * pace,
                .turn = 0.6F,
                .climb = 0};
    };
    const auto flier = [](float cruise, float space, float alignment, float wander) -> traffic::Species {
        return {.sight = 2 * space,
                .space = space,
                .cohesion = 0.35F,
                .alignment = alignment,
                .separation = 5,
                .shyness = 10,
                .leading = 8,
                .homing = 6,
                .avoidance = 16,
                .berth = 20,
                .wander = wander,
                .spell = 2.5F,
                .least_speed = 0.7F * cruise,
                .cruise = cruise,
                .most_speed = 1.35F * cruise,
                .turn = 1.5F,
                .climb = 0.3F};
    };
    switch (kind) {
    case FigureKind::cow:
        return grazer(0.5F, 5, 0.7F);
    case FigureKind::sheep:
        return grazer(0.45F, 2.8F, 0.6F);
    case FigureKind::starling:
        return flier(12, 2.5F, 1.5F, 2.5F);
    case FigureKind::crow:
        return flier(9, 4, 0.6F, 3);
    case FigureKind::gull:
        return flier(8, 4, 0.3F, 3);
    default:
        return grazer(0.7F, 3.5F, 0.6F);
    }
}

} // namespace roadloom
