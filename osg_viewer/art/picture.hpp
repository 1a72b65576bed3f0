#pragma once

#include "base/vector.hpp"
#include "network/land/land_type.hpp"

#include <cstdint>
#include <filesystem>
#include <vector>

namespace roadloom {

struct Pixel {
    Colour colour; ///< already multiplied by the opacity
    std::uint8_t opacity = 255;

    friend bool operator==(Pixel, Pixel) = default;
};

class Picture {
public:
    /// In pixels.
    Picture(int width, int height, Pixel fill = {}) : width_(width), height_(height), pixels_(index(0, height), fill) {}

    int width() const { return width_; }
    int height() const { return height_; }

    /// From the top left corner. Rows follow each other with no gap, at four bytes a pixel.
    Pixel& at(int x, int y) { return pixels_[index(x, y)]; }
    const Pixel& at(int x, int y) const { return pixels_[index(x, y)]; }

    /// Lays ink over a pixel. Does nothing outside the picture.
    void paint(int x, int y, Colour ink, std::uint8_t coverage = 255);

    friend bool operator==(const Picture&, const Picture&) = default;

private:
    std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * width_ + x; }

    int width_;
    int height_;
    std::vector<Pixel> pixels_;
};

/// `pixel_at` takes shares of the width and the height.
template <typename PixelAt>
Picture drawn(int width, int height, PixelAt pixel_at) {
    Picture picture(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            picture.at(x, y) = pixel_at(Vec2{(x + 0.5) / width, (y + 0.5) / height});
    return picture;
}

/// Without its opacity. Throws InputError where the file cannot be written.
void save_png(const Picture& picture, const std::filesystem::path& file);

} // namespace roadloom
