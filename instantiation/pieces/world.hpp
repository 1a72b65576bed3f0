// The layout at one moment. Immutable, and shared between threads.
#pragma once

#include "base/ranges.hpp"
#include "instantiation/pieces/far_ground.hpp"
#include "instantiation/pieces/piece.hpp"

#include <optional>

namespace roadloom {

/// A port of a piece.
struct PiecePort {
    PieceId piece = 0;
    std::size_t port = 0;

    friend auto operator<=>(const PiecePort&,
                            const PiecePort&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// A piece, how much of it is there, and how it is joined.
struct LaidPiece {
    std::shared_ptr<const Piece> piece;
    bool fixed = false;
    /// The ranges of a course's s that exist: all of it, unless a closure cuts it short. Sorted; never empty.
    /// An area or a map exists whole.
    std::vector<Range> standing;
    /// The ranges of a course's s that pass over another road and leave the terrain below. Sorted and apart.
    /// An area that does so has its whole extent here.
    std::vector<Range> bridges;
    /// By port. Nothing where the road ends there, or before.
    std::vector<std::optional<PiecePort>> joins;

    /// Whether the road exists at that port.
    bool reaches(std::size_t port) const;
    /// Like `standing` and `bridges`, for any of the piece's roads.
    std::vector<Range> standing_on(std::size_t road) const;
    std::vector<Range> bridges_on(std::size_t road) const;
    /// Whether any of it does.
    bool stands(const Stretch& stretch) const { return piece->model().is_rigid || meets(standing, stretch.s); }
    /// What stands of the stretch with that index. That of an area is all of its roads.
    std::vector<Stretch> standing_parts(std::size_t stretch) const;
    /// What stands and is no bridge: where the terrain meets the road.
    std::vector<Range> grounded(std::size_t road = 0) const;

    friend bool operator==(const LaidPiece&, const LaidPiece&) = default;
};

/// Where a road ends at a barrier: a dead end or a closure.
struct RoadEnd {
    PortPose pose;        ///< on the reference line, heading off the road
    Range across;         ///< m to the left of the pose that the road covers
    std::size_t road = 0; ///< of a map
};

/// All that has been laid. Whatever lies in the view stays as it is in later worlds for as long as it is in view;
/// all else may change.
struct World {
    /// Sorted by id. The same pointer for as long as no road changes.
    std::shared_ptr<const std::vector<LaidPiece>> pieces;
    std::shared_ptr<const FarGround> far_ground;
    /// The exits ahead of the driver beyond which every way ends at a closure. Sorted. Only a live layout knows them.
    std::shared_ptr<const std::vector<PiecePort>> closed_exits{};

    /// Null where there is no such piece.
    const LaidPiece* find(PieceId id) const;
    bool is_closed_beyond(PiecePort exit) const;
};

std::vector<RoadEnd> road_ends(const LaidPiece& laid);

} // namespace roadloom
