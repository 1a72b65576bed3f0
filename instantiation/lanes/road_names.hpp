// The names that queries give roads: a course's own, NODE.ID for a road in an area or a map, and the id alone in an
// OpenDRIVE file that stands for a scenario. There, a name that is no id finds the first road that has it.
#pragma once

#include "instantiation/pieces/world.hpp"

#include <map>

namespace roadloom {

std::string road_name(const Piece& piece, std::size_t road);

struct LaidRoad {
    const LaidPiece* laid = nullptr;
    std::size_t index = 0; ///< into Piece::roads()

    const Road& road() const { return laid->piece->roads()[index]; }
    /// The s itself, or the road's end for one that was rounded past it. Nothing where the road does not stand.
    std::optional<double> standing_at(double s) const;
};

std::optional<LaidRoad> laid_road(const World& world, PieceId piece, std::size_t road);
/// Throws an InputError where no such road is laid.
std::string road_name(const World& world, PieceId piece, std::size_t road);

/// Finds a world's roads by name. It holds for as long as the world's pieces do.
class RoadNames {
public:
    RoadNames(const Network& network, const World& world, const RoadPosition& start);

    /// In the given piece, or else in the nearest to the start along the roads.
    std::optional<LaidRoad> find(std::string_view name, std::optional<PieceId> piece) const;

    /// Why no piece has a road of that name. Nothing where one has.
    std::optional<std::string> why_missing(std::string_view name) const;

private:
    std::map<std::string, std::vector<LaidRoad>, std::less<>> roads_; // nearest first; of every node, laid or not
};

} // namespace roadloom
