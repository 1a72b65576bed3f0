// The command line. docs/commands.md is its reference.
#pragma once

#include "service/cli/console.hpp"

#include <vector>

namespace roadloom {

/// `arguments` are without the program's name. Returns the exit status.
int run_command_line(std::vector<std::string> arguments, const Console& console);

} // namespace roadloom
