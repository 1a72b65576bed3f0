#include "osg_viewer/art/sign_face.hpp"

#include "base/text.hpp"
#include "osg_viewer/art/lettering.hpp"
#include "osg_viewer/art/picture_file.hpp"

namespace roadloom {
namespace {

constexpr double least_face_pixels = 256; // of its longer side
constexpr double most_face_pixels = 1024;
constexpr double face_pixels_per_metre = 160;
constexpr int scans_per_row = 4;
constexpr int smallest_letters = 6; // pixels

Colour colour_of_ink(Ink ink) {
    return {ink[0], ink[1], ink[2]};
}

/// The stretches of x that the contours cover at one y. Sorted and apart.
std::vector<Range> covered_at(const std::vector<Contour>& contours, double y) {
    std::vector<Range> covered;
    std::vector<double> crossings;
    for (const Contour& contour : contours) {
        crossings.clear();
        for (std::size_t index = 0; index < contour.size(); ++index) {
            const Vec2 from = contour[index];
            const Vec2 to = contour[(index + 1) % contour.size()];
            if ((from.y <= y) != (to.y <= y))
                crossings.push_back(std::lerp(from.x, to.x, (y - from.y) / (to.y - from.y)));
        }
        std::ranges::sort(crossings);
        for (std::size_t index = 1; index < crossings.size(); index += 2)
            covered.push_back({crossings[index - 1], crossings[index]});
    }
    std::ranges::sort(covered, {}, &Range::low);
    std::vector<Range> apart;
    for (const Range range : covered)
        if (apart.empty() || range.low > apart.back().high)
            apart.push_back(range);
        else
            apart.back() = apart.back().including(range.high);
    return apart;
}

/// Draws the parts of a design.
struct FacePainter {
    Picture& picture;
    Font& font;
    const std::string& own_text;

    double half() const { return picture.height() / 2.0; }

    void operator()(const FaceShape& shape) const {
        Range heights{HUGE_VAL, -HUGE_VAL};
        for (const Contour& contour : shape.contours)
            for (const Vec2 point : contour)
                heights = heights.including(half() * (1 - point.y));
        for (int row = 0; row < picture.height(); ++row)
            if (heights.widened(1).contains(row))
                paint_row(shape, row);
    }

    void paint_row(const FaceShape& shape, int row) const {
        const double width = picture.width();
        std::vector<double> shares(static_cast<std::size_t>(picture.width()));
        for (int scan = 0; scan < scans_per_row; ++scan)
            for (const Range x : covered_at(shape.contours, 1 - (row + (scan + 0.5) / scans_per_row) / half())) {
                const Range pixels = Range{width / 2 + half() * x.low, width / 2 + half() * x.high}.within({0, width});
                for (double column = std::floor(pixels.low); column < pixels.high; ++column)
                    shares[static_cast<std::size_t>(column)] += pixels.within({column, column + 1}).size();
            }
        for (int column = 0; const double share : shares)
            picture.paint(column++, row, colour_of_ink(shape.ink), to_byte(share / scans_per_row));
    }

    void operator()(const FaceText& text) const {
        const auto pixels = [&](double length) {
            return static_cast<int>(std::clamp(half() * length, 1.0, 2 * most_face_pixels));
        };
        const bool is_long = text.long_size > 0 && characters_of(own_text).size() > 2;
        const TextBlock block(font, replaced(text.words, FaceText::own_text, own_text),
                              pixels(is_long ? text.long_size : text.size), {pixels(text.room.x), pixels(text.room.y)},
                              smallest_letters);
        const double slack = text.is_flush ? pixels(text.room.x) - block.width() : 0;
        const Range near{-4 * most_face_pixels, 4 * most_face_pixels};
        block.draw(picture, colour_of_ink(text.ink),
                   {near.clamp(half() * text.middle.x - slack / 2), near.clamp(-half() * text.middle.y)});
    }

    /// One that cannot be read is left out: `check` and the start of a drive report it.
    void operator()(const FacePicture& given) const {
        try {
            lay_over(decoded_picture(*given.bytes));
        } catch (const InputError&) {
        }
    }

    /// Each pixel takes the mean of those that it covers.
    void lay_over(const Picture& source) const {
        const auto covered = [](int at, int own, int other) {
            const int first = at * other / own;
            return std::pair(first, std::max(first + 1, (at + 1) * other / own));
        };
        for (int y = 0; y < picture.height(); ++y)
            for (int x = 0; x < picture.width(); ++x) {
                const auto [left, right] = covered(x, picture.width(), source.width());
                const auto [top, bottom] = covered(y, picture.height(), source.height());
                std::array<double, 4> sum{};
                for (int row = top; row < bottom; ++row)
                    for (int column = left; column < right; ++column) {
                        const auto [colour, opacity] = source.at(column, row);
                        sum = {sum[0] + colour.red, sum[1] + colour.green, sum[2] + colour.blue, sum[3] + opacity};
                    }
                if (sum[3] > 0)
                    picture.paint(x, y, {to_byte(sum[0] / sum[3]), to_byte(sum[1] / sum[3]), to_byte(sum[2] / sum[3])},
                                  to_byte(sum[3] / (255.0 * (right - left) * (bottom - top))));
            }
    }
};

} // namespace

Picture face_of(Font& font, const RoadSign& sign) {
    if (!sign.design)
        return sign_picture(font, sign.text);
    const Vec2 size = sign.design->size;
    const double longer = std::max(size.x, size.y);
    const Vec2 pixels = std::clamp(face_pixels_per_metre * longer, least_face_pixels, most_face_pixels) / longer * size;
    Picture picture(static_cast<int>(std::lround(pixels.x)), static_cast<int>(std::lround(pixels.y)), {{}, 0});
    for (const FacePart& part : sign.design->parts)
        std::visit(FacePainter{picture, font, sign.text}, part);
    return picture;
}

} // namespace roadloom
