#include "network/basics/data_folder.hpp"

#include "network/basics/diagnostic.hpp"

#include <fmt/format.h>

#include <cstdlib>

namespace roadloom {

std::filesystem::path data_folder() {
    std::error_code error;
    if (const char* given = std::getenv("ROADLOOM_DATA"); given != nullptr && *given != '\0') {
        if (!std::filesystem::is_directory(given, error))
            throw InputError(fmt::format("ROADLOOM_DATA names '{}', which is not a folder", given));
        return std::filesystem::absolute(given);
    }
    const auto program = std::filesystem::read_symlink("/proc/self/exe", error);
    auto folder = program.parent_path().parent_path() / "share" / "roadloom";
    if (!std::filesystem::is_directory(folder, error))
        throw InputError(
            fmt::format("the data folder '{}' is missing; set ROADLOOM_DATA to its place", folder.string()));
    return folder;
}

} // namespace roadloom
