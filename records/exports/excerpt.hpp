// The part of an endless network that is exported.
#pragma once

#include "experiment/run.hpp"

#include <functional>
#include <map>

namespace roadloom {

/// What had been laid when the driver was at one place.
struct ExcerptView {
    Vec2 place;
    World world;
};

struct Excerpt {
    /// Sorted by id. Joins lead only to these pieces, and each has its reverse.
    std::vector<LaidPiece> pieces;
    /// The start, and then some tens of metres apart.
    std::vector<ExcerptView> viewpoints;
    double start_heading = 0; ///< rad
    double visibility = 0;    ///< m

    World world() const { return {std::make_shared<const std::vector<LaidPiece>>(pieces), nullptr}; }
};

/// All that is laid in a frame.
Excerpt excerpt_of(const Frame& frame);

/// Of a road that the driver passes by, this much is in a route's excerpt, m.
inline constexpr double side_road_length = 200;

/// Gathers each piece that the driver enters, whole, and the start of each side road, before the layout forgets them.
class RouteExcerpt {
public:
    explicit RouteExcerpt(const Frame& start);

    void enter(const Frame& frame, PieceId piece);
    /// For every step, after its entries.
    void pass(const Frame& frame);
    Excerpt ending_at(const Frame& last) &&;

private:
    void note(const World& world, PieceId id);
    bool shorten(LaidPiece& course) const;

    Excerpt excerpt_;
    PieceId current_;
    std::map<PieceId, LaidPiece> driven_;
    std::map<PieceId, LaidPiece> passed_;
};

/// Drives a run to its end.
Excerpt excerpt_along(Run& run, const std::function<bool()>& goes_on);

} // namespace roadloom
