#pragma once

#include "osg_viewer/art/lettering.hpp"
#include "scenario/model/stimulus.hpp"

#include <map>
#include <tuple>

namespace roadloom {

/// What displays and pages are made of. It keeps all that is slow to make.
class Easel {
public:
    Font bold;
    Font regular{FontWeight::regular};

    /// `pixels` along a side. That of Icon::none has no pixels.
    const Picture& icon(Icon icon, DisplayColour colour, int pixels);

    /// As large as fits. It has no pixels where there is no file, and is a cross, with a warning, for a faulty one.
    const Picture& picture(const MediaFile& file, Room room);

    /// The same for files of the same content, and 0 for none.
    std::size_t number_of(const MediaFile& file);

    /// Lets go of the icons and pictures, as when the screen's size has changed.
    void clear();

private:
    std::map<std::tuple<Icon, DisplayColour, int>, Picture> icons_;
    std::vector<std::shared_ptr<const std::string>> files_;
    std::map<std::tuple<std::size_t, int, int>, Picture> pictures_;
};

} // namespace roadloom
