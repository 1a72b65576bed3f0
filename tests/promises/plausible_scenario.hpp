#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace roadloom::promises {

/// The text of a scenario such as an experimenter might write: an endless round through country, town and motorway,
/// with junctions, roundabouts, interchanges, alternatives, hills, traffic, pedestrians and actors. Every side road
/// leads back into the round. `village` is the shipped map.
std::string plausible_scenario(std::uint64_t seed, const std::filesystem::path& village);

/// The same without actors, and with what road_features.hpp draws, cloverleaves, diamonds, ramps that fit themselves,
/// cities and countries.
std::string furnished_scenario(std::uint64_t seed, const std::filesystem::path& village);

} // namespace roadloom::promises
