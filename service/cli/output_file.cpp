#include "service/cli/output_file.hpp"

#include "records/store/study.hpp"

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

void check_outputs(const std::string& scenario, const Network& network, std::span<const std::string> files,
                   const std::string& record) {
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
            throw InputError(is_database(file) ? "is the study, and would be overwritten"
                                               : "is the scenario, and would be overwritten",
                             {file});
        if (file != record && is_database(file))
            throw InputError("is a database, and would be overwritten", {file});
        for (const Node& node : network.nodes)
            if (node.map() != nullptr && fs::equivalent(file, std::get<MapNode>(node.shape).file, ignored))
                throw InputError("is a map of the scenario, and would be overwritten", {file});
        if (!taken.insert(path).second)
            throw InputError("is named for two outputs", {file});
    }
}

void write_whole_file(const std::string& file, std::string_view bytes) {
    write_whole_file(file, [&](std::ostream& stream) { stream << bytes; });
}

void write_whole_file(const std::string& file, const std::function<void(std::ostream&)>& write) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::path target = fs::weakly_canonical(file, error); // a link stays a link
    const bool is_in_place = error || (fs::exists(target, error) && !fs::is_regular_file(target, error));
    const std::string draft = is_in_place ? file : target.string() + "." + std::to_string(getpid()) + ".part";
    std::ofstream stream(draft, std::ios::binary);
    try {
        write(stream);
    } catch (...) {
        if (!is_in_place)
            fs::remove(draft, error);
        throw;
    }
    stream.close();
    if (stream && (is_in_place || std::rename(draft.c_str(), target.c_str()) == 0))
        return;
    const int cause = errno;
    if (!is_in_place)
        fs::remove(draft, error);
    fail(file, cause);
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
