// From keys and a wheel's buttons to a scenario's buttons.
#pragma once

#include "instantiation/presentation.hpp"
#include "scenario/model/protocol.hpp"

#include <chrono>

namespace roadloom {

/// The time of its press is not yet set.
struct TimedPress {
    Press press;
    std::chrono::steady_clock::time_point moment;
};

/// `key` is named as in Button::key. Nothing where it is no button's, nor a digit that is awaited in `seen`.
std::optional<Press> press_of_key(std::span<const Button> buttons, std::string_view key, const Presentation& seen);

} // namespace roadloom
