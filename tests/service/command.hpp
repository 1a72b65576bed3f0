#pragma once

#include "records/formats/json.hpp"
#include "service/cli/cli.hpp"
#include "tests/support/catch.hpp"

#include <sstream>

namespace roadloom {

struct CommandResult {
    int status = 0;
    std::string out;
    std::string err;
};

/// Runs the command line in this process.
inline CommandResult command(const std::vector<std::string>& arguments, const std::string& input = "") {
    std::istringstream in(input);
    std::ostringstream out;
    std::ostringstream err;
    const int status = run_command_line(arguments, {in, out, err});
    return {status, out.str(), err.str()};
}

/// The JSON of a command that must succeed.
inline Json result_of(std::vector<std::string> arguments) {
    arguments.emplace_back("--json");
    const CommandResult outcome = command(arguments);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return Json::parse(outcome.out);
}

} // namespace roadloom
