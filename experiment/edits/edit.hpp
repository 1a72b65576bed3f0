// What an experimenter changes between two steps, and what came of it.
#pragma once

#include "instantiation/layout/layout_edit.hpp"
#include "instantiation/vehicle_state.hpp"

namespace roadloom {

/// It holds whole or not at all. Its names are those of its own network, if it has one.
struct Edit {
    std::shared_ptr<const Network> network; ///< the next revision, or null
    /// By "node.PORT", the alternative to take next. Nothing lifts a force.
    std::map<std::string, std::optional<std::string>> forces;
    std::map<std::string, double> variables;
    std::optional<std::string> say;
    std::optional<std::string> mark;
    std::optional<bool> pause;
    std::optional<PersonalitySet> personality;

    bool concerns_roads() const { return network || !forces.empty() || !variables.empty(); }
};

struct EditOutcome {
    /// Pieces with this id or a higher one are laid after the edit.
    PieceId from_piece = 0;
    /// Those that were too near to change.
    std::vector<std::shared_ptr<const Piece>> fixed;
    /// Where the forces take hold, as far as that is laid.
    std::vector<ComingChoice> forced;
    std::vector<std::string> warnings;
};

} // namespace roadloom
