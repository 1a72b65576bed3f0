#pragma once

#include <string>
#include <vector>

namespace roadloom {

struct ProgramOutput {
    bool has_failed = false;
    std::string bytes;     ///< of its standard output
    std::string complaint; ///< the first line of its standard error
};

/// Runs a program to its end, without a shell. `words` begin with its name, and `settings` go before the environment's
/// own, as NAME=VALUE. Throws InputError where it cannot be started.
ProgramOutput output_of_program(std::vector<std::string> words, std::string_view input,
                                std::vector<std::string> settings = {});

} // namespace roadloom
