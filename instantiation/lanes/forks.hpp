// The ways on where lanes part. `entry` and the exits count as for an ExitChooser.
#pragma once

#include "instantiation/pieces/world.hpp"

#include <map>

namespace roadloom {

/// One of the ways on from a fork.
struct Exit {
    std::size_t index = 0;
    std::vector<std::string> names; ///< its port's; or its road's and, in a junction, that of the road beyond
    double bearing = 0;             ///< rad to the left: its change of heading, and among parallel ways its place
    bool turns_back = false;
    bool is_endless = false;  ///< it leads into a loop within the piece
    bool forks_again = false; ///< the lanes part again before they leave the piece or end
};

struct Fork {
    std::string name; ///< of the way that leads to it, for messages
    std::vector<Exit> exits;
    bool leaves_piece = false; ///< each exit is the port with its index
};

Fork fork_at(const Piece& piece, std::size_t entry, std::span<const std::size_t> exits);

/// As Exit::bearing.
double bearing(Pose from, Pose to);
/// rad by which the way turns within the junction.
double turn_towards(const Piece& piece, std::size_t entry, std::size_t exit);
std::size_t straightest_exit(const LaidPiece& laid, std::size_t entry, std::span<const std::size_t> exits);

/// The shortest ways to ports, from forks that do not leave their piece. It holds for one revision.
class PortRoutes {
public:
    /// The exit that starts such a way. Null where none leads there.
    const Exit* exit_towards(const Piece& piece, std::size_t port, const Fork& fork);

private:
    std::map<std::pair<const Map*, std::size_t>, std::vector<double>> distances_;
};

} // namespace roadloom
