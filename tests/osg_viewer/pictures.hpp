// Looking at pictures by counting pixels.
#pragma once

#include "osg_viewer/viewer.hpp"

namespace roadloom::pictures {

inline constexpr int width = 480;
inline constexpr int height = 270;
inline constexpr double top_width = 160; ///< m

/// Small, and with nothing over the picture.
inline ViewOptions options_for(Camera camera, Quality quality = Quality::low) {
    return {width, height, camera, quality, 1, "", top_width, {.speedometer = Speedometer::none}};
}

inline Picture picture_of(const Frame& frame, Camera camera, Quality quality = Quality::low) {
    return take_picture(frame, options_for(camera, quality));
}

inline bool is_sky(Colour colour) {
    return colour.blue > 200 && colour.blue > colour.red + 20;
}

/// Asphalt or a marking.
inline bool is_road(Colour colour) {
    return std::abs(colour.green - colour.blue) < 12 && std::abs(colour.green - colour.red) < 12;
}

inline bool is_red(Colour colour) {
    return colour.red > 2 * colour.green && colour.red > 100;
}

template <typename Test>
int count_pixels(const Picture& picture, Test test) {
    int count = 0;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            count += test(x, y, picture.at(x, y).colour) ? 1 : 0;
    return count;
}

inline int count_colour(const Picture& picture, bool (*test)(Colour)) {
    return count_pixels(picture, [&](int, int, Colour colour) { return test(colour); });
}

/// Pixels whose green differs by more than `tolerance`.
inline int differences(const Picture& a, const Picture& b, int tolerance) {
    return count_pixels(
        a, [&](int x, int y, Colour colour) { return std::abs(colour.green - b.at(x, y).colour.green) > tolerance; });
}

} // namespace roadloom::pictures
