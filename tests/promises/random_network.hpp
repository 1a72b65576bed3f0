#pragma once

#include <cstdint>
#include <string>

namespace roadloom::promises {

/// The text of a valid scenario that is hard to lay: courses from 2 m to 20 km, hairpins, loops, steep and banked
/// roads, every kind of area, and ports that are joined at random, to their own node too, in all five ways to choose.
std::string random_network(std::uint64_t seed);

/// Such a network, in which a few nodes and connections come, go or change from each revision to the next.
std::string random_revision(std::uint64_t seed, std::uint64_t revision);

} // namespace roadloom::promises
