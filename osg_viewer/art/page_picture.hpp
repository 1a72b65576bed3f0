// Pages, breaks and questions. They add symbols and numbers to the scenario's words, and no word of their own.
#pragma once

#include "instantiation/presentation.hpp"
#include "osg_viewer/art/easel.hpp"
#include "osg_viewer/art/screen_scale.hpp"

namespace roadloom {

/// What changes on a page as time goes by.
struct PageProgress {
    std::optional<int> countdown; ///< s
    bool can_be_turned = false;

    /// At that time of the drive, s.
    PageProgress(const ShownPage& page, double time);
};

/// One that covers the road is transparent between its parts. Any other is small, and lies on a plate.
Picture page_picture(Easel& easel, const ShownPage& page, const PageProgress& progress, ScreenScale scale);

} // namespace roadloom
