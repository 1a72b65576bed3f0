// From ASAM OpenDRIVE, versions 1.4 to 1.8, to a Map.
#pragma once

#include "base/diagnostic.hpp"
#include "network/maps/map.hpp"

#include <filesystem>

namespace roadloom {

inline constexpr std::size_t most_map_megabytes = 1000;

struct LoadedMap {
    std::shared_ptr<const Map> map;
    std::vector<Diagnostic> warnings;
};

/// Throws an InputError that holds the first error of every faulty road.
LoadedMap load_map(const std::filesystem::path& file);

/// The same for a file's bytes. `file` names it in messages.
LoadedMap parse_map(std::string_view bytes, const std::filesystem::path& file = "map.xodr");

} // namespace roadloom
