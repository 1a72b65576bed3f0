// Files that a command writes. Every failure is an InputError that names the file and the cause.
#pragma once

#include "records/formats/whole_file.hpp"
#include "scenario/model/network.hpp"

#include <fstream>
#include <span>
#include <string>

namespace roadloom {

/// Checks, without changing them, that the files can be written, and that none is another, the scenario or a part of
/// it. Empty names are passed over. Only `record` may be a database.
void check_outputs(const std::string& scenario, const Network& network, std::span<const std::string> files,
                   const std::string& record = "");

/// Each line is in the file by the time that `write` returns.
class LineFile {
public:
    explicit LineFile(std::string name);

    void write(std::string_view line);

private:
    std::string name_;
    std::ofstream stream_;
};

} // namespace roadloom
