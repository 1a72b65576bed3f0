// Which way the automatic driver goes at junctions.
#pragma once

#include "instantiation/lanes/forks.hpp"
#include "instantiation/lanes/group_fork.hpp"

#include <map>
#include <set>

namespace roadloom {

class Navigator {
public:
    /// `turns` are "left", "right", "straight", port names or the ids of a map's roads. Throws InputError for any other
    /// word.
    Navigator(const Network& network, std::vector<std::string> turns, std::uint64_t seed);

    /// Like a person, it no longer knows where a road ends before the barrier is at the junction itself.
    void forget_the_way() { knows_the_way_ = false; }
    /// The turn to take at the fork with this number, if it has one such and the given turns are used up.
    void advise(std::size_t number, std::string turn);

    /// The network has been edited.
    void revise(const Network& network);

    /// The exit at the fork that has this number, counted from 0 along the drive. Past the
    /// given turns it is drawn from those that lead on. Once its piece is fixed, the answer stays the same.
    std::size_t exit_at(std::size_t number, const World& world, const LaidPiece& laid, std::size_t entry,
                        std::span<const std::size_t> exits);

    /// The driver has reached so many of those forks. Throws InputError if one did not have the turn asked for.
    void reach(std::size_t count);

    /// Of the given turns, those that the driver has not reached yet.
    std::size_t turns_left() const { return turns_.size() - turns_taken_; }

private:
    struct Decision {
        PiecePort entry;
        std::size_t exit = 0;
        std::size_t turns_taken = 0; ///< with this one
        bool is_final = false;
        std::string fault;
        std::optional<PiecePort> goal{}; ///< the port of a group, where the way to it forks again
    };

    /// Takes the next of the given turns, or the advice, if there is either.
    void follow_wish(std::size_t number, const Piece& piece, const Fork& fork, Decision& decision);
    /// `goal` is the port that an earlier fork of the group has made for.
    void cross_group(std::size_t number, const World& world, const GroupFork& group, std::optional<PiecePort> goal,
                     Decision& decision);
    /// Takes the next of the given turns.
    void follow_turn(const Piece& piece, const Fork& fork, Decision& decision);
    /// At a fork within a street network, the driver makes for a port that leads on, or else roams.
    std::size_t drawn_street(std::size_t number, const World& world, const Piece& piece, const Fork& fork);
    /// `port_of` gives the port that an exit's index stands for.
    std::size_t drawn_port(std::size_t number, const World& world, const Fork& fork,
                           const std::function<PiecePort(std::size_t)>& port_of) const;

    std::vector<std::string> turns_;
    Key key_;
    std::set<std::string> dead_ends_; // "node.PORT"
    std::map<std::size_t, Decision> decisions_;
    std::size_t turns_taken_ = 0;   // before the first of the decisions
    std::optional<PiecePort> goal_; // likewise
    PortRoutes routes_;
    bool knows_the_way_ = true;
    std::optional<std::pair<std::size_t, std::string>> advice_;
};

} // namespace roadloom
