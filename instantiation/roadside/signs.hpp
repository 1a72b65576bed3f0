// The signs and arrows that follow from speed limits and from the areas' control.
#pragma once

#include "base/fields.hpp"
#include "instantiation/pieces/world.hpp"
#include "network/roads/road_sign.hpp"

#include <compare>
#include <string>

namespace roadloom {

/// What a sign shows in place of the face that it was built with.
struct SignFace {
    PieceId piece = 0;
    std::size_t stretch = 0;
    std::size_t board = 0; ///< index into that stretch's RoadPart::signs
    SignKind kind = SignKind::speed_limit;
    std::uint32_t number = 0; ///< written on it, unless it is 0

    RoadSign sign() const { return {kind, number > 0 ? std::to_string(number) : ""}; }

    friend bool operator==(const SignFace&, const SignFace&) = default;
};

inline Fields fields_of(SignFace& face) {
    return {{"piece", face.piece},
            {"stretch", face.stretch},
            {"board", face.board},
            {"kind", face.kind, Keywords{sign_kind_names}},
            {"number", face.number}};
}

struct SignPost {
    Vec3 foot;
    double heading = 0;          ///< rad, of the traffic that reads it
    std::vector<RoadSign> signs; ///< from the top down
};

/// The t where the asphalt ends on one side of a course.
double asphalt_edge(const CrossSection& section, Side side);

/// For traffic that enters a course by a port, if it may come from another limit.
std::optional<SignPost> limit_post(const World& world, const LaidPiece& course, std::size_t port);

/// At an area's entry. Without signs where its control needs none.
SignPost entry_post(const Piece& area, const AreaEntry& entry);
/// All those of a piece that have signs.
std::vector<SignPost> entry_posts(const Piece& piece);

/// Where a lane may go at the junction ahead.
struct LaneArrow {
    double t = 0; ///< m, of the lane's middle
    Sides<bool> turns;
    bool straight = false;
};

/// For the lanes that leave a course by a port. None unless a junction follows.
std::vector<LaneArrow> lane_arrows(const World& world, const LaidPiece& course, std::size_t port);

} // namespace roadloom
