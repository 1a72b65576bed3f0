#include "service/cli/view_arguments.hpp"

#include "osg_viewer/presence.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <ostream>

namespace roadloom {

ViewOptions settled_view(const ViewArguments& arguments, std::ostream& warnings) {
    ViewOptions view = arguments.options;
    if (arguments.rig.empty())
        return view;
    set_rig(view, load_rig(arguments.rig), arguments.has_size);
    if (const double fitting = view.width / view.rig.aspect(); std::abs(fitting - view.height) > 1 + 0.02 * fitting)
        warnings << fmt::format("warning: at {0}x{1} the rig's screens are distorted; {0}x{2:.0f} would fit\n",
                                view.width, view.height, fitting);
    return view;
}

bool has_display() {
    return has_viewer() &&
           std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"}, [](const char* name) {
               const char* value = std::getenv(name);
               return value != nullptr && *value != '\0';
           });
}

std::string window_title(const Network& network) {
    return network.name.empty() ? "Roadloom" : "Roadloom: " + network.name;
}

} // namespace roadloom
