#pragma once

#include "network/land_type.hpp"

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

    friend bool operator==(const Picture&, const Picture&) = default;

private:
    std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * width_ + x; }

    int width_;
    int height_;
    std::vector<Pixel> pixels_;
};

/// Without its opacity. Throws InputError where the file cannot be written.
void save_png(const Picture& picture, const std::filesystem::path& file);

} // namespace roadloom
