#include "osg_viewer/art/easel.hpp"

#include "osg_viewer/art/collage.hpp"
#include "osg_viewer/art/icons.hpp"
#include "osg_viewer/art/picture_file.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

Picture fitted_picture(const MediaFile& file, Room room) {
    try {
        const Picture whole = decoded_picture(*file.bytes);
        const double scale = std::min(1.0 * room.width / whole.width(), 1.0 * room.height / whole.height());
        const auto scaled_side = [&](int side) { return std::max(static_cast<int>(std::lround(scale * side)), 1); };
        return resized(whole, scaled_side(whole.width()), scaled_side(whole.height()));
    } catch (const InputError& error) {
        const std::string message = "cannot show the picture, so a cross is drawn: " + error.diagnostics()[0].message;
        fmt::print(stderr, "{}\n", to_string(Diagnostic{Severity::warning, {file.path.string()}, message}));
        return icon_picture(Icon::cross, {220, 60, 200}, std::min(room.width, room.height));
    }
}

} // namespace

const Picture& Easel::icon(Icon icon, DisplayColour colour, int pixels) {
    const auto [kept, is_new] = icons_.try_emplace({icon, colour, pixels}, 0, 0);
    if (is_new && icon != Icon::none)
        kept->second = icon_picture(icon, ink_of(colour), pixels);
    return kept->second;
}

const Picture& Easel::picture(const MediaFile& file, Room room) {
    const auto [kept, is_new] = pictures_.try_emplace({number_of(file), room.width, room.height}, 0, 0);
    if (is_new && file)
        kept->second = fitted_picture(file, room);
    return kept->second;
}

std::size_t Easel::number_of(const MediaFile& file) {
    if (!file)
        return 0;
    auto found = std::ranges::find(files_, file.bytes);
    if (found == files_.end())
        found = std::ranges::find_if(files_, [&](const auto& bytes) { return *bytes == *file.bytes; });
    if (found == files_.end())
        found = files_.emplace(found);
    *found = file.bytes; // so that the next search need not compare
    return static_cast<std::size_t>(found - files_.begin()) + 1;
}

void Easel::clear() {
    icons_.clear();
    pictures_.clear();
}

} // namespace roadloom
