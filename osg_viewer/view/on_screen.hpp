// Which parts of a presentation are on the rig's screens.
#pragma once

#include "instantiation/presentation.hpp"
#include "scenario/model/network.hpp"

namespace roadloom {

/// Whether a page takes the place of the road and the displays. One on the second display does if the car stands.
inline bool is_covered_by_page(const Presentation& presentation) {
    const std::optional<ShownPage>& page = presentation.page;
    return page && (page->is_on_second_display ? presentation.holds_car : page->covers_road);
}

/// An occlusion's shutter hides the road, and no display.
inline bool is_on_screen(const ShownDisplay& shown, const Presentation& presentation) {
    return shown.display.place != DisplayPlace::second && !is_covered_by_page(presentation);
}

/// Those that the network may put on the rig's screens, before the variables' values are in their texts.
std::vector<Display> screen_displays_of(const Network& network);
std::vector<SessionStep> screen_steps_of(const Network& network);

} // namespace roadloom
