// Which road follows which, through junctions and from piece to piece, whatever the lanes and their directions.
#pragma once

#include "instantiation/pieces/world.hpp"

#include <map>
#include <tuple>

namespace roadloom {

/// A road, taken in one direction.
struct RoadLeg {
    PieceId piece = 0;
    std::size_t road = 0;
    int way = 1; ///< 1 with s, -1 against it

    RoadLeg reversed() const { return {piece, road, -way}; }
    std::size_t entry() const { return way > 0 ? begin_port : end_port; }
    std::size_t exit() const { return way > 0 ? end_port : begin_port; }
    bool holds(const RoadPosition& place) const { return piece == place.piece && road == place.road; }

    friend auto operator<=>(const RoadLeg&, const RoadLeg&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// A leg that lies beyond another.
struct LegBeyond {
    RoadLeg leg;
    double between = 0; ///< m of s from the other's exit to its entry
    double turn = 0;    ///< rad to the left over those, outside junctions
    double penalty = 0; ///< m that the way counts longer for taking junctions against their traffic
};

/// It keeps its answers for as long as no road changes. A leg that is passed in must be of a piece that it has.
class RoadGraph {
public:
    void set_world(const World& world);

    bool has(PieceId id) const { return world_.pieces && world_.find(id) != nullptr; }
    const LaidPiece& laid(PieceId id) const { return *world_.find(id); }
    const Piece& piece(PieceId id) const { return *laid(id).piece; }
    const Road& road(RoadLeg leg) const { return piece(leg.piece).roads()[leg.road]; }
    bool is_in_junction(RoadLeg leg) const { return piece(leg.piece).is_in_junction(leg.road); }
    /// In the world: on the reference line at one end, heading along the leg.
    Pose pose_at(RoadLeg leg, std::size_t end) const;

    /// The legs that begin where this one ends.
    const std::vector<RoadLeg>& onward(RoadLeg leg);
    /// The legs of a road or a junction that the shortest way beyond `from` leads to. None where that is a detour.
    /// `sense` is 1 for the way on which one goes, and -1 for that on which one has come.
    const std::vector<LegBeyond>& beyond(RoadLeg from, RoadElement to, int sense);
    /// The legs after `from` up to that road, against no traffic where that can be helped. Empty where none lead there.
    std::vector<RoadLeg> shortest_way(RoadLeg from, const RoadPosition& to);

private:
    std::vector<RoadLeg> find_onward(RoadLeg leg) const;
    std::vector<RoadLeg> legs_through(const LaidPiece& from, std::size_t port) const;
    std::vector<LegBeyond> find_beyond(RoadLeg from, RoadElement to, int sense);

    World world_;
    std::map<RoadLeg, std::vector<RoadLeg>> onward_;
    std::map<std::tuple<RoadLeg, RoadElement, int>, std::vector<LegBeyond>> beyond_;
};

/// Whether a lane for driving runs in the leg's direction at that s.
bool carries_traffic(const Road& road, int way, double s);

} // namespace roadloom
