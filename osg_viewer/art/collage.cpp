#include "osg_viewer/art/collage.hpp"

#include <algorithm>

namespace roadloom {
namespace {

Pixel thinned(Pixel pixel, int share) {
    const auto part = [&](int value) { return static_cast<std::uint8_t>(value * share / 255); };
    return {{part(pixel.colour.red), part(pixel.colour.green), part(pixel.colour.blue)}, part(pixel.opacity)};
}

Pixel blended(Pixel under, Pixel over) {
    const Pixel rest = thinned(under, 255 - over.opacity);
    const auto sum = [](int a, int b) { return static_cast<std::uint8_t>(std::min(a + b, 255)); };
    return {{sum(rest.colour.red, over.colour.red), sum(rest.colour.green, over.colour.green),
             sum(rest.colour.blue, over.colour.blue)},
            sum(rest.opacity, over.opacity)};
}

Picture in_a_row(const std::vector<Picture>& parts, int gap, bool is_upright) {
    const auto along = [&](const Picture& part) { return is_upright ? part.height() : part.width(); };
    const auto across = [&](const Picture& part) { return is_upright ? part.width() : part.height(); };
    int length = 0;
    int breadth = 0;
    for (const Picture& part : parts) {
        length += along(part) > 0 ? along(part) + (length > 0 ? gap : 0) : 0;
        breadth = std::max(breadth, across(part));
    }
    Picture row(is_upright ? breadth : length, is_upright ? length : breadth, {{}, 0});
    int start = 0;
    for (const Picture& part : parts) {
        const int aside = (breadth - across(part)) / 2;
        lay_over(row, part, is_upright ? aside : start, is_upright ? start : aside);
        start += along(part) > 0 ? along(part) + gap : 0;
    }
    return row;
}

/// Each row, brought to a new length, becomes a column. Doing so twice resizes a picture.
Picture rows_as_columns(const Picture& picture, int length) {
    Picture turned(picture.height(), length);
    const double scale = static_cast<double>(picture.width()) / length;
    const double reach = std::max(scale, 1.0);
    for (int x = 0; x < length; ++x) {
        const double middle = (x + 0.5) * scale - 0.5;
        const int first = std::max(static_cast<int>(std::ceil(middle - reach)), 0);
        std::vector<double> weights;
        double total = 0;
        for (int from = first; from < picture.width() && from < middle + reach; ++from)
            total += weights.emplace_back(1 - std::abs(from - middle) / reach);
        const auto mean = [&](double sum) { return static_cast<std::uint8_t>(std::lround(sum / total)); };
        for (int y = 0; y < picture.height(); ++y) {
            double red = 0, green = 0, blue = 0, opacity = 0;
            const Pixel* pixel = &picture.at(first, y);
            for (const double weight : weights) {
                red += weight * pixel->colour.red;
                green += weight * pixel->colour.green;
                blue += weight * pixel->colour.blue;
                opacity += weight * (pixel++)->opacity;
            }
            turned.at(y, x) = {{mean(red), mean(green), mean(blue)}, mean(opacity)};
        }
    }
    return turned;
}

} // namespace

void lay_over(Picture& under, const Picture& over, int left, int top) {
    const int first = std::max(-left, 0);
    const int count = std::min(over.width(), under.width() - left) - first;
    for (int y = std::max(-top, 0); count > 0 && y < std::min(over.height(), under.height() - top); ++y) {
        const Pixel* from = &over.at(first, y);
        Pixel* to = &under.at(left + first, top + y);
        for (int x = 0; x < count; ++x)
            if (from[x].opacity > 0)
                to[x] = from[x].opacity == 255 || to[x].opacity == 0 ? from[x] : blended(to[x], from[x]);
    }
}

Picture stacked(const std::vector<Picture>& parts, int gap) {
    return in_a_row(parts, gap, true);
}

Picture abreast(const std::vector<Picture>& parts, int gap) {
    return in_a_row(parts, gap, false);
}

Picture rounded_plate(int width, int height, Pixel fill, int radius) {
    Picture picture(width, height, fill);
    radius = std::min({radius, width / 2, height / 2});
    for (int y = 0; y < radius; ++y)
        for (int x = 0; x < radius; ++x) {
            const Pixel edge = thinned(fill, to_byte(radius + 0.5 - std::hypot(radius - x - 0.5, radius - y - 0.5)));
            for (const int row : {y, height - 1 - y})
                picture.at(x, row) = picture.at(width - 1 - x, row) = edge;
        }
    return picture;
}

Picture on_plate(const Picture& content, int margin, std::uint8_t opacity) {
    Picture picture = rounded_plate(content.width() + 2 * margin, content.height() + 2 * margin, {{}, opacity}, margin);
    lay_over(picture, content, margin, margin);
    return picture;
}

Picture resized(const Picture& picture, int width, int height) {
    return rows_as_columns(rows_as_columns(picture, width), height);
}

} // namespace roadloom
