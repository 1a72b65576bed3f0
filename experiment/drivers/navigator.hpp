// Which way the automatic driver goes at junctions.
#pragma once

#include "experiment/drivers/map_guide.hpp"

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
    /// The turn to take at the area with this number, if it has one such and the given turns are used up.
    void advise(std::size_t number, std::string turn);

    /// The network has been edited.
    void revise(const Network& network);

    /// The exit at the area or carriageway with several that has this number, counted from 0 along the drive. Past the
    /// given turns it is drawn from those that lead on. Once the area is fixed, the answer stays the same.
    std::size_t exit_at(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                        std::span<const std::size_t> exits);

    /// The driver has reached so many of those areas. Throws InputError if one did not have the turn asked for.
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
    };

    /// Takes the next of the given turns.
    void follow_turn(const Piece& piece, std::span<const std::size_t> exits, Decision& decision);
    /// The port of a map that the driver makes for when left to themselves.
    std::optional<std::size_t> way_out(const World& world, const Piece& piece, std::size_t carriageway);

    std::size_t drawn_exit(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                           std::span<const std::size_t> exits);

    std::vector<std::string> turns_;
    Key key_;
    std::set<std::string> dead_ends_; // "node.PORT"
    std::map<std::size_t, Decision> decisions_;
    std::size_t turns_taken_ = 0; // before the first of the decisions
    MapGuide guide_;
    bool knows_the_way_ = true;
    std::optional<std::pair<std::size_t, std::string>> advice_;
};

/// The ports from which every way out of a node ends at a barrier, with no rule on it that stops the drive.
std::set<PortRef> dead_end_exits(const Network& network);

} // namespace roadloom
