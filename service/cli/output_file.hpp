// Files that a command writes. Every failure is an InputError that names the file and the cause.
#pragma once

#include "network/network.hpp"

#include <fstream>
#include <functional>
#include <span>
#include <string>

namespace roadloom {

/// Checks, without changing them, that the files can be written, and that none is another, the scenario or a map.
/// Empty names are passed over.
/// Only `record` may be a database.
void check_outputs(const std::string& scenario, const Network& network, std::span<const std::string> files,
                   const std::string& record = "");

/// A file that was there stays as it is unless all the bytes are written.
void write_whole_file(const std::string& file, std::string_view bytes);
void write_whole_file(const std::string& file, const std::function<void(std::ostream&)>& write);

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
