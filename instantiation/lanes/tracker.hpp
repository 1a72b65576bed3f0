// Follows a driver from road to road.
#pragma once

#include "instantiation/ground/ground.hpp"

namespace roadloom {

/// What a driver did on one piece in one move.
struct Passage {
    std::shared_ptr<const Piece> piece;
    /// The port by which they left the piece before, if they came through a join.
    std::optional<PiecePort> through;
    bool entered = false; ///< they drove onto it, and were not just carried past it in a field
    double from_s = 0;    ///< m, on a course or a map; the same as `to_s` where they were not driving along it
    double to_s = 0;      ///< m
    std::size_t road = 0; ///< of a map, on which a move has one passage for each road
};

class Tracker {
public:
    /// A driver who is no further than this from a road's edge is still driving along it, m.
    static constexpr double roadside = 20;

    explicit Tracker(const RoadPosition& start) : position_(start), entered_(start.piece) {}

    /// Moves on to a nearby place. The passages are in order, and hold until the next call.
    std::span<const Passage> follow(Ground& ground, Vec3 place, double heading);

    /// On the road that the driver is on or beside; far out in the country, on the nearest.
    const RoadPosition& position() const { return position_; }
    /// Whether they are on that road, or at its side.
    bool is_by_road() const { return gap_ <= roadside && entered_ == position_.piece; }

private:
    void project(const LaidPiece& laid, Pose pose, double z);
    bool find_lane(const Piece& piece, Pose pose, double z);
    void note_passage(const LaidPiece& laid, const RoadPosition& from, std::optional<PiecePort> through, bool by_road);
    void cross_joins(const World& world, Pose pose, double z);
    void look_around(Ground& ground, Vec3 place, double heading);

    RoadPosition position_;
    double gap_ = 0;  // m from the road's edge
    PieceId entered_; // the last piece that they drove onto
    Vec2 looked_from_;
    std::vector<Passage> passages_;
    std::vector<LanePlace> places_; // kept for its memory
};

} // namespace roadloom
