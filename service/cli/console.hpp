// What all commands share.
#pragma once

#include "scenario/model/network.hpp"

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

/// Such as "1 road" or "2 roads".
std::string counted(std::size_t count, std::string_view noun);

/// Such as "1:02:03", or "2:03" below an hour.
std::string clock_text(double seconds);

/// Loads a scenario and prints its warnings. Throws InputError.
std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console);

struct DriveOptions;

/// The same for a drive. A word that --set gives to anything but a factor is wrong usage, which only now can be told.
std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console,
                                             const DriveOptions& drive);

} // namespace roadloom
