#include "network/roads/direction_sign.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double roadside_letters = 0.38; // m, of the font
constexpr double overhead_letters = 0.62;

// In units of the font's size.
constexpr double board_line = 1.35;
constexpr double board_margin = 0.55;
constexpr double board_letter = 0.68; // wide; a line that needs more shrinks
constexpr double widest_line = 13;
constexpr double arrow_column = 1.9;
constexpr double least_row = 1.9;

double row_height(const Direction& direction) {
    return std::max(least_row, board_line * static_cast<double>(direction.places.size()) + 0.4);
}

double lines_width(const std::vector<Direction>& directions) {
    std::size_t longest = 3;
    for (const Direction& direction : directions)
        for (const std::string& place : direction.places)
            longest = std::max(longest, characters_of(place).size());
    return std::min(widest_line, board_letter * static_cast<double>(longest));
}

FaceShape board_arrow(DirectionArrow arrow, Vec2 middle, Ink ink) {
    constexpr std::array headings{pi / 2, pi, 0.0, 3 * pi / 4, pi / 4, -pi / 2}; // by DirectionArrow
    const Vec2 half = 0.72 * direction(headings.at(static_cast<std::size_t>(arrow)));
    return {line_contours({middle - half, middle + half}, 0.28, 0.9), ink};
}

/// `middle` and `width` are the row's, within the margins.
void add_board_row(std::vector<FacePart>& parts, const Direction& row, Vec2 middle, double width, Ink ink) {
    const bool has_arrow = row.arrow != DirectionArrow::none;
    const double side = row.arrow == DirectionArrow::right || row.arrow == DirectionArrow::bear_right ? 1 : -1;
    if (has_arrow)
        parts.emplace_back(board_arrow(row.arrow, middle + Vec2{side * (width / 2 - 0.75), 0}, ink));
    const double column = has_arrow ? arrow_column : 0;
    Vec2 at = middle + Vec2{-side * column / 2, board_line * (static_cast<double>(row.places.size()) - 1) / 2};
    for (const std::string& place : row.places) {
        parts.emplace_back(FaceText{place, at, 1, {width - column, board_line}, ink, true});
        at.y -= board_line;
    }
}

void scale_part(FacePart& part, double factor) {
    if (auto* shape = std::get_if<FaceShape>(&part))
        for (Contour& contour : shape->contours)
            for (Vec2& point : contour)
                point = factor * point;
    if (auto* text = std::get_if<FaceText>(&part)) {
        text->middle = factor * text->middle;
        text->room = factor * text->room;
        text->size *= factor;
    }
}

} // namespace

RoadSign direction_sign(const std::vector<Direction>& directions, const DirectionStyle& style, bool is_overhead) {
    const double width = lines_width(directions) + arrow_column;
    Vec2 size{width + 2 * board_margin, board_margin};
    for (const Direction& row : directions)
        size.y += row_height(row);
    SignDesign design{"direction", style.code, (is_overhead ? overhead_letters : roadside_letters) * size};
    for (const auto& [inset, ink] :
         {std::pair{0.0, style.ground}, std::pair{0.1, style.lettering}, std::pair{0.2, style.ground}})
        design.parts.emplace_back(FaceShape{{box_contour(size - 2 * Vec2{inset, inset}, 0.4 - inset)}, ink});
    std::string text;
    double top = (size.y - board_margin) / 2;
    for (const Direction& row : directions) {
        if (&row != &directions.front())
            design.parts.emplace_back(FaceShape{{box_contour({size.x - 0.3, 0.06}, 0, {0, top})}, style.lettering});
        add_board_row(design.parts, row, {0, top - row_height(row) / 2}, width, style.lettering);
        top -= row_height(row);
        for (const std::string& place : row.places)
            text += (text.empty() ? "" : ", ") + place;
    }
    for (FacePart& part : design.parts)
        scale_part(part, 2 / size.y);
    return {.kind = SignKind::direction, .text = text, .design = std::make_shared<const SignDesign>(std::move(design))};
}

} // namespace roadloom
