#pragma once

#include <cstdlib>
#include <filesystem>

namespace roadloom {

/// Roadloom's folder in the place that an XDG variable names, or else in the usual one below the home folder.
inline std::filesystem::path user_folder(const char* xdg_variable, const std::filesystem::path& usual) {
    const auto variable = [](const char* name) -> std::filesystem::path {
        const char* value = std::getenv(name);
        return value != nullptr ? value : "";
    };
    const std::filesystem::path given = variable(xdg_variable);
    return (given.empty() ? variable("HOME") / usual : given) / "roadloom";
}

} // namespace roadloom
