// What gantries show, and what that asks of the lanes.
#pragma once

#include "base/fields.hpp"
#include "instantiation/pieces/world.hpp"

#include <span>

namespace roadloom {

/// What a gantry shows in place of its first face.
struct SignFace {
    PieceId piece = 0;
    std::size_t road = 0;
    std::size_t gantry = 0; ///< index into RoadFacts::gantries
    GantryFace shown;
    std::size_t stretch = 0; // until WorldState::show is gone
    std::size_t board = 0;

    friend bool operator==(const SignFace&, const SignFace&) = default;
};

inline Fields fields_of(SignFace& face) {
    return {{"piece", face.piece},
            {"road", face.road},
            {"gantry", face.gantry},
            {"limit", face.shown.limit, "m/s", "0 for none", 1e-9},
            {"closed", face.shown.closed, "", "A bit for each lane, from the innermost"},
            {"warning", face.shown.warning},
            {"text", face.shown.text},
            {"arrow", face.shown.arrow, "", "The lane that it asks for, from 1 for the innermost"}};
}

/// The frame's. Those of other pieces do no harm.
using SignFaces = std::span<const SignFace>;

const GantryFace& face_on(const Piece& piece, std::size_t road, std::size_t gantry, SignFaces faces);

/// What a gantry asks of one driving lane, in one lane section. It lasts to the next gantry, or to the road's end.
struct LaneOrder {
    PieceId piece = 0;
    std::size_t road = 0;
    int lane = 0;
    Range s;                       ///< m
    double speed_limit = HUGE_VAL; ///< m/s
    bool is_closed = false;

    friend bool operator==(const LaneOrder&, const LaneOrder&) = default;
};

/// Only those that ask anything. They follow from the pieces and the faces alone.
std::vector<LaneOrder> lane_orders(const Piece& piece, SignFaces faces);
std::vector<LaneOrder> lane_orders(const World& world, SignFaces faces);

/// m/s: the lane's own, or a gantry's where that is lower. Infinite where there is none.
double limit_in_force(const Piece& piece, std::size_t road, const Lane& lane, double s, SignFaces faces);

} // namespace roadloom
