#include "service/cli/output_file.hpp"

#include "records/store/study.hpp"

#include <unistd.h>

#include <filesystem>
#include <set>

namespace roadloom {

void check_outputs(const std::string& scenario, const Network& network, std::span<const std::string> files,
                   const std::string& record) {
    namespace fs = std::filesystem;
    std::set<fs::path> taken;
    std::error_code ignored;
    for (const std::string& file : files) {
        if (file.empty())
            continue;
        if (fs::is_directory(file, ignored))
            fail_to_write(file, EISDIR);
        const bool exists = fs::exists(file, ignored);
        const fs::path path = fs::weakly_canonical(fs::absolute(file), ignored);
        if (access(exists ? file.c_str() : path.parent_path().c_str(), W_OK) != 0)
            fail_to_write(file, errno);
        if (exists && !fs::is_regular_file(file, ignored))
            continue; // a pipe or a device
        if (fs::equivalent(file, scenario, ignored) || fs::equivalent(file, network.source.file, ignored))
            throw InputError(is_database(file) ? "is the study, and would be overwritten"
                                               : "is the scenario, and would be overwritten",
                             {file});
        if (file != record)
            protect_database(file);
        for (const auto& [part, bytes] : network.source.files)
            if (fs::equivalent(file, place_of(part), ignored))
                throw InputError("is a map or another part of the scenario, and would be overwritten", {file});
        if (!taken.insert(path).second)
            throw InputError("is named for two outputs", {file});
    }
}

LineFile::LineFile(std::string name) : name_(std::move(name)), stream_(name_, std::ios::binary) {
    if (!stream_)
        fail_to_write(name_, errno);
}

void LineFile::write(std::string_view line) {
    if (!(stream_ << line << '\n').flush())
        fail_to_write(name_, errno);
}

} // namespace roadloom
