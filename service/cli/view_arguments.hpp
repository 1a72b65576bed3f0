#pragma once

#include "osg_viewer/viewer.hpp"

#include <iosfwd>

namespace roadloom {

struct ViewArguments {
    ViewOptions options;
    bool has_size = false; ///< the view's size was given
    std::string rig;       ///< a name or a file, if not empty
};

/// With the rig loaded, and a size that suits it.
ViewOptions settled_view(const ViewArguments& arguments, std::ostream& warnings);

/// Never in a build without the viewer.
bool has_display();

std::string window_title(const Network& network);

} // namespace roadloom
