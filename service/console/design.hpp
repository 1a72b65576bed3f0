// What the console shows of a text that is being edited.
#pragma once

#include "instantiation/frame.hpp"
#include "records/formats/json.hpp"
#include "service/console/design_file.hpp"

namespace roadloom {

/// Its tree, its diagnostics with the keys that lead to each, each node's line, and the ports of its maps.
Json analysis_of(const DesignFile& file, const std::string& text);

/// One node by itself, so errors elsewhere do not matter: plan, heights, cross sections and guideline breaches.
/// Throws InputError.
Json preview_of(const DesignFile& file, const std::string& text, const std::string& node);

/// Likewise, as it is seen from a share of the way along it.
Frame scene_of(const DesignFile& file, const std::string& text, const std::string& node, double share);

/// The names of what is built in.
Json catalogue();

} // namespace roadloom
