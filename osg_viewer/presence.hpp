#pragma once

#include "osg_viewer/viewer.hpp"

namespace roadloom {

/// False in a build with ROADLOOM_VIEWER off. There, whatever would draw or read a wheel throws DisplayError.
bool has_viewer();

/// Throws DisplayError in a build without one. `purpose` is such as "--video".
inline void require_viewer(const std::string& purpose) {
    if (!has_viewer())
        throw DisplayError(purpose + " needs the viewer, and this roadloom was built without it (ROADLOOM_VIEWER=OFF)");
}

} // namespace roadloom
