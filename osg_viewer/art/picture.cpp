#include "osg_viewer/art/picture.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>
#include <png.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace roadloom {

static_assert(sizeof(Colour) == 3 && sizeof(Pixel) == 4);

void Picture::paint(int x, int y, Colour ink, std::uint8_t coverage) {
    if (x < 0 || y < 0 || x >= width_ || y >= height_)
        return;
    const auto mix = [&](std::uint8_t under, std::uint8_t over) {
        return static_cast<std::uint8_t>((under * (255 - coverage) + over * coverage) / 255);
    };
    auto& [colour, opacity] = at(x, y);
    colour = {mix(colour.red, ink.red), mix(colour.green, ink.green), mix(colour.blue, ink.blue)};
    opacity = mix(opacity, 255);
}

void save_png(const Picture& picture, const std::filesystem::path& file) {
    std::vector<Colour> colours;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            colours.push_back(picture.at(x, y).colour);

    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(picture.width()),
                    .height = static_cast<png_uint_32>(picture.height()),
                    .format = PNG_FORMAT_RGB};
    const auto fail = [&](const char* cause) {
        throw InputError(fmt::format("cannot write the picture: {}", cause), {file.string()});
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::vector<char> bytes(size);
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, colours.data(), 0, nullptr) == 0)
        fail(image.message);
    std::ofstream stream(file, std::ios::binary);
    if (!stream.write(bytes.data(), static_cast<std::streamsize>(size)).flush())
        fail(std::strerror(errno));
}

} // namespace roadloom
