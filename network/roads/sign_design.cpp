#include "network/roads/sign_design.hpp"

#include "base/key.hpp"

#include <algorithm>
#include <bit>

namespace roadloom {
namespace {

constexpr double arc_step = pi / 48;  // rad: a disc that fills a face is then round to a tenth of a pixel
constexpr double head_length = 0.866; // of its width, so that it is equilateral

Key with_point(Key key, Vec2 point) {
    return key.with(std::bit_cast<std::uint64_t>(point.x)).with(std::bit_cast<std::uint64_t>(point.y));
}

Key with_ink(Key key, Ink ink) {
    return key.with(ink[0]).with(ink[1]).with(ink[2]);
}

Key with_part(Key key, const FaceShape& shape) {
    for (const Contour& contour : shape.contours)
        for (const Vec2 point : contour)
            key = with_point(key, point);
    return with_ink(key, shape.ink);
}

Key with_part(Key key, const FaceText& text) {
    for (const Vec2 point : {text.middle, text.room, Vec2{text.size, text.long_size}})
        key = with_point(key, point);
    return with_ink(key.with(text.words).with(text.is_flush ? 1 : 0), text.ink);
}

Key with_part(Key key, const FacePicture& picture) {
    return key.with(*picture.bytes);
}

/// Takes the head's length off the line, of which it leaves the base.
Contour cut_arrowhead(std::vector<Vec2>& points, double width) {
    const Vec2 tip = points.back();
    const double length = head_length * width;
    while (points.size() > 2 && distance(points[points.size() - 2], tip) < length)
        points.pop_back();
    const Vec2 along = direction(heading_of(tip - points[points.size() - 2]));
    const Vec2 base = points.back() = tip - length * along;
    return {tip, base + width / 2 * left_of(along), base - width / 2 * left_of(along)};
}

} // namespace

bool SignDesign::takes_text() const {
    return std::ranges::any_of(parts, [](const FacePart& part) {
        const auto* text = std::get_if<FaceText>(&part);
        return text != nullptr && text->words.find(FaceText::own_text) != std::string::npos;
    });
}

std::uint64_t SignDesign::fingerprint() const {
    Key key = with_point(Key(), size);
    for (const FacePart& part : parts)
        key = std::visit([&](const auto& each) { return with_part(key, each); }, part);
    return key.bits();
}

Contour regular_contour(int corners, double inradius, double heading, Vec2 centre) {
    Contour contour;
    contour.reserve(static_cast<std::size_t>(corners));
    for (int corner = 0; corner < corners; ++corner)
        contour.push_back(centre +
                          inradius / std::cos(pi / corners) * direction(heading + pi * (2 * corner + 1) / corners));
    return contour;
}

Contour disc_contour(double radius, Vec2 centre) {
    Contour contour = arc_points(radius, 0, 2 * pi, centre);
    contour.pop_back();
    return contour;
}

Contour box_contour(Vec2 size, double corner_radius, Vec2 centre) {
    const double radius = std::min({corner_radius, size.x / 2, size.y / 2});
    const Vec2 half = size / 2 - Vec2{radius, radius};
    Contour contour;
    double from = 0;
    for (const Vec2 corner : {half, Vec2{-half.x, half.y}, -half, Vec2{half.x, -half.y}}) {
        const Contour bend = radius > 0 ? arc_points(radius, from, from + pi / 2, corner) : Contour{corner};
        for (const Vec2 point : bend)
            contour.push_back(centre + point);
        from += pi / 2;
    }
    return contour;
}

std::vector<Vec2> arc_points(double radius, double from, double to, Vec2 centre) {
    constexpr double small_radius = 0.2; // below it, a quarter of the points will do
    const double step = radius < small_radius ? 4 * arc_step : arc_step;
    const int steps = std::max(1, static_cast<int>(std::lround(std::abs(to - from) / step)));
    std::vector<Vec2> points;
    for (int index = 0; index <= steps; ++index)
        points.push_back(centre + radius * direction(std::lerp(from, to, 1.0 * index / steps)));
    return points;
}

std::vector<Contour> line_contours(std::vector<Vec2> points, double width, double head) {
    std::vector<Contour> contours;
    if (head > 0 && points.size() > 1)
        contours.push_back(cut_arrowhead(points, head));
    for (std::size_t index = 1; index < points.size(); ++index) {
        const Vec2 from = points[index - 1];
        const Vec2 to = points[index];
        const Vec2 aside = width / 2 * left_of(direction(heading_of(to - from)));
        contours.push_back({from - aside, to - aside, to + aside, from + aside});
        if (index > 1)
            contours.push_back(disc_contour(width / 2, from));
    }
    return contours;
}

} // namespace roadloom
