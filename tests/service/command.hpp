#pragma once

#include "service/cli/cli.hpp"

#include <sstream>

namespace roadloom {

struct Outcome {
    int status = 0;
    std::string out;
    std::string err;
};

/// Runs the command line in this process.
inline Outcome command(const std::vector<std::string>& arguments, const std::string& input = "") {
    std::istringstream in(input);
    std::ostringstream out;
    std::ostringstream err;
    const int status = run_command_line(arguments, {in, out, err});
    return {status, out.str(), err.str()};
}

} // namespace roadloom
