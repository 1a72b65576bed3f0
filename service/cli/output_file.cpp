#include "service/cli/output_file.hpp"

#include "network/basics/diagnostic.hpp"

#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <set>

namespace roadloom {
namespace {

[[noreturn]] void fail(const std::string& file, int error_number) {
    throw InputError(std::string("cannot be written: ") + std::strerror(error_number), {file});
}

} // namespace

void check_outputs(const std::string& scenario, std::span<const std::string> files) {
    namespace fs = std::filesystem;
    std::set<fs::path> taken;
    std::error_code ignored;
    for (const std::string& file : files) {
        if (file.empty())
            continue;
        if (fs::is_directory(file, ignored))
            fail(file, EISDIR);
        const bool exists = fs::exists(file, ignored);
        const fs::path path = fs::weakly_canonical(fs::absolute(file), ignored);
        if (access(exists ? file.c_str() : path.parent_path().c_str(), W_OK) != 0)
            fail(file, errno);
        if (exists && !fs::is_regular_file(file, ignored))
            continue; // a pipe or a device
        if (fs::equivalent(file, scenario, ignored))
            throw InputError("is the scenario, and would be overwritten", {file});
        if (!taken.insert(path).second)
            throw InputError("is named for two outputs", {file});
    }
}

LineFile::LineFile(std::string name) : name_(std::move(name)), stream_(name_, std::ios::binary) {
    if (!stream_)
        fail(name_, errno);
}

void LineFile::write(std::string_view line) {
    if (!(stream_ << line << '\n').flush())
        fail(name_, errno);
}

} // namespace roadloom
