#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr double standard_width = 0.12; // m
constexpr double bold_width = 0.25;     // m
constexpr double shortest_period = 0.2; // m, of a dash and its gap
constexpr Range mark_widths{0, 10};     // m

MarkColour colour_of(const Element& mark) {
    const auto found = std::ranges::find(mark_colour_names, mark.text("color"));
    return found == mark_colour_names.end() ? MarkColour::white
                                            : static_cast<MarkColour>(found - mark_colour_names.begin());
}

/// What a type stands for where the file gives no lines. Two lines count outward, and on the centre line from the left.
std::vector<Stroke> usual_strokes(std::string_view type, int lane_id, double width, double start) {
    const auto stroke = [&](std::string_view kind, double t) {
        return kind == "solid" ? Stroke{t, width, start} : Stroke{t, width, start, 3, 6};
    };
    if (type == "solid" || type == "broken")
        return {stroke(type, 0)};
    if (type == "botts dots")
        return {{0, 0.1, start, 0.1, 1.1}};
    if (type != "solid solid" && type != "solid broken" && type != "broken solid" && type != "broken broken")
        return {};
    const double outward = lane_id > 0 ? width : -width;
    const std::size_t space = type.find(' ');
    return {stroke(type.substr(0, space), -outward), stroke(type.substr(space + 1), outward)};
}

std::vector<Stroke> given_strokes(const Element& mark, double width, Range s) {
    std::vector<Stroke> strokes;
    const auto add = [&](const Element& line, double gap) {
        const double own_width = line.lenient_number("width", 0, mark_widths);
        Stroke stroke{line.lenient_number("tOffset", 0, {-50, 50}), own_width > 0 ? own_width : width,
                      s.low + line.lenient_number("sOffset", 0, most::offset),
                      line.lenient_number("length", 0, most::length), gap};
        if (stroke.dash + gap < shortest_period &&
            (mark.text("type") == "broken" || mark.text("type") == "broken broken"))
            line.warn("dash", "a broken line's dashes and gaps have no length, so it is drawn solid");
        if (stroke.dash + gap < shortest_period)
            stroke.gap = 0;
        if (stroke.gap == 0 || stroke.dash > 0)
            strokes.push_back(stroke);
    };
    for (const Element& line : mark.child("type").children("line"))
        if (line.has("length") || line.has("space"))
            add(line, line.lenient_number("space", 0, most::length));
    for (const Element& line : mark.child("explicit").children("line"))
        add(line, s.size() + shortest_period); // it does not repeat
    return strokes;
}

} // namespace

std::vector<RoadMark> read_marks(const Element& lane, int lane_id, Range section) {
    std::vector<std::pair<double, Element>> listed;
    for (const Element& each : lane.children("roadMark"))
        listed.emplace_back(section.low + std::max(0.0, each.lenient_number("sOffset", 0, most::offset)), each);
    if (listed.size() > 1)
        std::ranges::stable_sort(listed, {}, &std::pair<double, Element>::first);
    std::vector<RoadMark> marks;
    for (std::size_t i = 0; i < listed.size(); ++i) {
        const auto& [start, element] = listed[i];
        const std::string_view type = element.text("type");
        if (type == "none" || type.empty())
            continue;
        if (start > section.high + length_tolerance)
            element.warn("mark",
                         fmt::format("a <roadMark> of lane {} starts beyond its section, and is left out", lane_id));
        const Range s = section.within({start, i + 1 < listed.size() ? listed[i + 1].first : section.high});
        if (s.size() <= 0)
            continue;
        double width = element.lenient_number("width", 0, mark_widths);
        if (width == 0)
            width = element.text("weight") == "bold" ? bold_width : standard_width;
        RoadMark mark{s, std::string(type), colour_of(element)};
        if (type != "curb" && type != "grass" && type != "edge")
            mark.strokes = given_strokes(element, width, s);
        if (mark.strokes.empty())
            mark.strokes = usual_strokes(type, lane_id, width, s.low);
        marks.push_back(std::move(mark));
    }
    return marks;
}

} // namespace roadloom::opendrive
