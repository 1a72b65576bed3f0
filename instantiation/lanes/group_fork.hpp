// A group counts as one junction, whose exits are its ports.
#pragma once

#include "instantiation/lanes/forks.hpp"

namespace roadloom {

struct GroupFork {
    /// The shortest way to one of the group's ports.
    struct Way {
        PiecePort goal;
        std::size_t first_exit = 0; ///< of the fork's own piece
        bool forks_again = false;
    };
    Fork fork;                  ///< each exit's index is that of its way
    std::vector<Way> ways;      ///< none outside groups, and where no lane leads out
    bool has_other_way = false; ///< a longer one, by another exit, joins one of these
};

/// For a driver who enters an area by `entry`, and can leave it by the `exits`.
GroupFork group_fork(const World& world, const LaidPiece& laid, std::size_t entry, std::span<const std::size_t> exits);

} // namespace roadloom
