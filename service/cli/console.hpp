// What all commands share.
#pragma once

#include "network/network.hpp"

#include <iosfwd>

namespace roadloom {

struct Console {
    std::istream& in;
    std::ostream& out; ///< results
    std::ostream& err; ///< progress, warnings and errors
};

namespace exit_status {
inline constexpr int done = 0;
inline constexpr int bad_input = 1;
inline constexpr int wrong_usage = 2;
} // namespace exit_status

/// Loads a scenario and prints its warnings. Throws InputError.
std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console);

} // namespace roadloom
