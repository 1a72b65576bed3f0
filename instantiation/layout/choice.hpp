// The five ways to choose among a port's alternatives.
#pragma once

#include "scenario/model/network.hpp"

#include <functional>
#include <map>

namespace roadloom {

/// How far each port's sequence has advanced along one chain of pieces.
class SequenceCounts {
public:
    std::uint64_t at(PortRef port) const;
    /// A sequence never goes back.
    void advance(PortRef port, std::uint64_t position);
    void catch_up(const SequenceCounts& other);

private:
    std::map<PortRef, std::uint64_t> positions_;
};

struct ChoiceInputs {
    Key seed;  ///< of the drive
    Key chain; ///< of the piece
    std::uint64_t participant = 1;
    std::uint64_t position = 0;                    ///< in the port's sequence
    std::function<bool(const Alternative&)> holds; ///< its condition
};

struct Choice {
    std::size_t alternative = 0;
    std::uint64_t position = 0; ///< in the sequence, once those that do not hold are passed over
    std::uint64_t force = 0;    ///< the number of the Force that made it, if one did
};

/// Nothing where no alternative holds.
std::optional<Choice> choose(const Port& port, PortRef ref, const ChoiceInputs& inputs);

/// Why the choice was made, such as "load >= 2" or "cycle, turn 3".
std::string reason_for(const Port& port, const Choice& choice, std::uint64_t participant);

/// Whether a condition or a sequence can make the port lead to one place or another.
bool offers_choice(const Port& port);
bool has_conditions(const Port& port);

/// One row of a balanced Latin square (Williams, 1949), counting from participant 1. An odd size has twice the rows.
std::vector<std::size_t> williams_row(std::size_t size, std::uint64_t participant);

} // namespace roadloom
