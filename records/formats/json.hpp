// Results as JSON.
#pragma once

#include "experiment/events/event.hpp"
#include "experiment/step_times.hpp"

#include <nlohmann/json.hpp>

namespace roadloom {

/// Keys keep the order in which they were added.
using Json = nlohmann::ordered_json;

/// On one line.
std::string to_text(const Json& json);

/// To six decimals, and without a fraction where it is whole. Null where it is not finite.
Json rounded(double value);

/// Sixteen hexadecimal digits.
std::string hash_text(std::uint64_t hash);

Json json_of(const Event& event);
Json json_of(const Conflict& conflict);
Json json_of(const StepTimes& times);
/// The values of a network's variables, by name.
Json json_of(const Network& network, std::span<const double> values);

} // namespace roadloom
