#include "base/data_folder.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>

#include <dlfcn.h>
#include <link.h>

#include <cstdlib>

namespace roadloom {
namespace {

/// The library that holds this code, or else the program.
std::filesystem::path own_binary() {
    Dl_info symbol{};
    link_map* binary = nullptr;
    dladdr1(reinterpret_cast<void*>(&data_folder), &symbol, reinterpret_cast<void**>(&binary), RTLD_DL_LINKMAP);
    std::error_code ignored;
    return std::filesystem::canonical(binary != nullptr && *binary->l_name != '\0' ? binary->l_name : "/proc/self/exe",
                                      ignored);
}

} // namespace

std::filesystem::path data_folder() {
    std::error_code error;
    if (const char* given = std::getenv("ROADLOOM_DATA"); given != nullptr && *given != '\0') {
        if (!std::filesystem::is_directory(given, error))
            throw InputError(fmt::format("ROADLOOM_DATA names '{}', which is not a folder", given));
        return std::filesystem::absolute(given);
    }
    const std::filesystem::path prefix = own_binary().parent_path().parent_path();
    // The second is for a library in a folder such as lib/x86_64-linux-gnu.
    for (const std::filesystem::path& each : {prefix, prefix.parent_path()})
        if (std::filesystem::is_directory(each / "share/roadloom", error))
            return each / "share/roadloom";
    throw InputError(fmt::format("the data folder '{}' is missing; set ROADLOOM_DATA to its place",
                                 (prefix / "share/roadloom").string()));
}

} // namespace roadloom
