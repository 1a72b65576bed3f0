// Makes pieces: a node's geometry and landscape, put in its place.
#pragma once

#include "instantiation/pieces/piece.hpp"

#include <functional>
#include <map>
#include <optional>

namespace roadloom {

/// A port of a piece that exists already.
struct Neighbour {
    const Piece* piece = nullptr;
    std::size_t port = 0;

    const PortPose& pose() const { return piece->ports[port]; }
};

struct PieceOrder {
    PieceId id = 0;
    PortRef entry;
    Key road_key;
    Key land_key;
    std::vector<double> readings; ///< as in Piece
    TrialSlot trial = 0;          ///< likewise
};

/// Finds the piece, if any, whose port faces the given one.
using FacingPort = std::function<std::optional<Neighbour>(const PortPose&, const Port&)>;

/// Whether two ports meet, within the tolerances of a join.
bool face_each_other(const PortPose& a, const PortPose& b);

/// Whether gradient and cross slope would run on from one to the other.
bool slopes_agree(const Neighbour& a, const Neighbour& b);
/// Whether a piece of that node could be given the slopes of this end, or has them.
bool can_meet(const Neighbour& end, const Node& node, std::size_t port);

class Placer {
public:
    explicit Placer(std::shared_ptr<const Network> network);

    /// The piece that a drive starts on: at the origin, heading +x. A map keeps its own coordinates. Of
    /// the order's entry, only the node counts.
    std::shared_ptr<const Piece> first(PieceOrder order) const;

    /// A piece joined to `before`. A course takes over the slopes and the landscape there, and likewise at its
    /// far end if it closes a loop.
    std::shared_ptr<const Piece> after(const Neighbour& before, const PieceOrder& order,
                                       const FacingPort& facing) const;

    /// A piece whose entry faces a pose, where no other need stand.
    std::shared_ptr<const Piece> at(const PortPose& pose, const PieceOrder& order) const {
        return place(order, pose, std::nullopt, nullptr);
    }

    const std::shared_ptr<const Network>& network() const { return network_; }
    /// The greatest reach that any piece can have, m.
    double greatest_reach() const { return greatest_reach_; }

private:
    using Neighbours = std::array<std::optional<Neighbour>, 2>;

    Piece unplaced(const PieceOrder& order) const;
    std::shared_ptr<const Piece> place(const PieceOrder& order, const PortPose& facing_pose,
                                       std::optional<Neighbour> before, const FacingPort& facing) const;
    void meet_neighbours(Piece& piece, std::shared_ptr<const ReferenceLine> line, const Neighbours& neighbours) const;

    std::shared_ptr<const Network> network_;
    std::map<PortRef, EndSlopes>
        beside_rigid_; ///< of the area or map that a port may be joined to, looking out of that
    double greatest_reach_ = 0;
};

} // namespace roadloom
