#include "scenario/parse/sign_faces.hpp"

#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <utility>

namespace roadloom {
namespace {

constexpr Range face_coordinates{-50, 50};
constexpr Range face_sizes{0.001, 100};
constexpr Range face_angles{-2 * pi, 2 * pi};
constexpr std::size_t most_face_steps = 500; // with those of its symbols
constexpr std::size_t most_face_points = 200;
constexpr int deepest_symbol = 8;
constexpr std::size_t most_face_megabytes = 16;
constexpr Ink usual_ink{16, 16, 16};

/// What a step may draw, and the further keys that each takes.
const std::map<std::string, Words>& face_steps() {
    static const std::map<std::string, Words> steps{{"disc", {}},
                                                    {"arc", {"from", "to", "width", "head"}},
                                                    {"polygon", {"radius", "round"}},
                                                    {"box", {"round"}},
                                                    {"shape", {"round"}},
                                                    {"line", {"width", "head"}},
                                                    {"text", {"size", "long_size", "room"}},
                                                    {"symbol", {}},
                                                    {"picture", {}}};
    return steps;
}

/// Empty, with an error, where it has no such key.
std::string what_it_draws(const YamlValue& step) {
    for (const YamlValue& entry : step.entries())
        if (face_steps().contains(lower_case(entry.key())))
            return lower_case(entry.key());
    if (step.is_map())
        step.error(fmt::format("a step draws one of {}", fmt::join(names_in(face_steps()), ", ")));
    return {};
}

Words keys_of_face_step(const std::string& drawn) {
    Words keys = face_steps().at(drawn);
    keys.push_back(drawn);
    if (drawn != "picture")
        keys.insert(keys.end(), {"colour", "at", "scale", "turn", "mirror"});
    return keys;
}

double face_size(const YamlValue& value, double otherwise) {
    return value.quantity(Dimension::number, face_sizes).value_or(otherwise);
}

Vec2 face_pair(const YamlValue& value, Range limits, Vec2 otherwise) {
    const std::vector<YamlValue> pair = value.tuple({"x", "y"});
    return {pair[0].quantity(Dimension::number, limits).value_or(otherwise.x),
            pair[1].quantity(Dimension::number, limits).value_or(otherwise.y)};
}

std::vector<Vec2> face_points(const YamlValue& value, std::size_t least) {
    std::vector<Vec2> points;
    for (const YamlValue& item : value.at_most(most_face_points, "points").items())
        points.push_back(face_pair(item, face_coordinates, {}));
    if (value.is_list() && points.size() < least)
        value.error(fmt::format("needs at least {} points", least));
    return points;
}

/// It grows by the radius of its corners.
std::vector<Contour> with_round_corners(const Contour& contour, const YamlValue& radius) {
    if (!radius || contour.size() < 3)
        return {contour};
    Contour closed = contour;
    closed.insert(closed.end(), {contour[0], contour[1]});
    std::vector<Contour> contours = line_contours(std::move(closed), 2 * face_size(radius, 0));
    contours.push_back(contour);
    return contours;
}

std::vector<Contour> contours_of_step(const std::string& drawn, const YamlMap& step) {
    const YamlValue value = step[drawn];
    if (drawn == "disc")
        return {disc_contour(face_size(value, 1))};
    if (drawn == "box")
        return {box_contour(face_pair(value, face_sizes, {1, 1}), face_size(step["round"], 0))};
    if (drawn == "shape")
        return with_round_corners(face_points(value, 3), step["round"]);
    if (drawn == "polygon")
        return with_round_corners(regular_contour(static_cast<int>(value.integer(3, 64).value_or(3)),
                                                  face_size(step.required("radius"), 1), -pi / 2),
                                  step["round"]);
    std::vector<Vec2> points =
        drawn == "line"
            ? face_points(value, 2)
            : arc_points(face_size(value, 1), step["from"].quantity(Dimension::angle, face_angles).value_or(0),
                         step["to"].quantity(Dimension::angle, face_angles).value_or(2 * pi));
    if (drawn == "arc" && !step["from"] && !step["to"])
        points.push_back(points.at(1)); // so that the ring has no seam
    return line_contours(std::move(points), face_size(step["width"], 0.1), face_size(step["head"], 0));
}

std::optional<Ink> hexadecimal_ink(std::string_view digits) {
    digits.remove_prefix(digits.starts_with('#') ? 1 : 0);
    std::uint32_t rgb = 0;
    const char* const end = digits.data() + digits.size();
    if (digits.size() != 6 || std::from_chars(digits.data(), end, rgb, 16).ptr != end)
        return std::nullopt;
    return Ink{static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
               static_cast<std::uint8_t>(rgb)};
}

} // namespace

std::optional<Ink> FaceReader::ink(const YamlValue& value) const {
    const auto named = colours_.find(value.as_text().value_or(""));
    const YamlValue& given = named != colours_.end() ? named->second.value : value;
    const std::optional<std::string> text = given.text();
    const std::optional<Ink> found = text ? hexadecimal_ink(trimmed(*text)) : std::nullopt;
    if (text && !found)
        given.error(fmt::format("{} is neither six hexadecimal digits, such as c8161e, nor a colour's name{}",
                                in_quotes(*text), spelling_hint(*text, names_in(colours_))));
    return found;
}

std::vector<FacePart> FaceReader::parts(const YamlValue& steps, const std::filesystem::path& file) {
    steps_ = 0;
    draw(steps, file, {.ink = usual_ink});
    return std::exchange(parts_, {});
}

FaceReader::Pen FaceReader::moved(Pen pen, const YamlMap& step) const {
    const Vec2 along =
        face_size(step["scale"], 1) * direction(step["turn"].quantity(Dimension::angle, face_angles).value_or(0));
    const double sense = step["mirror"].flag().value_or(false) ? -1 : 1;
    const auto turned = [&](Vec2 way) { return pen.at(way) - pen.origin; };
    return {pen.at(face_pair(step["at"], face_coordinates, {})), turned(sense * along), turned(left_of(along)),
            ink(step["colour"]).value_or(pen.ink), pen.depth};
}

void FaceReader::draw(const YamlValue& steps, const std::filesystem::path& file, const Pen& pen) {
    for (const YamlValue& item : steps.one_or_more()) {
        if (++steps_ == most_face_steps + 1)
            item.error(fmt::format("a face may have {} steps at most, with those of its symbols", most_face_steps));
        const std::string drawn = steps_ <= most_face_steps ? what_it_draws(item) : "";
        if (drawn.empty())
            continue;
        const YamlMap step = item.map(keys_of_face_step(drawn));
        const Pen own = moved(pen, step);
        if (drawn == "symbol") {
            draw_symbol(step[drawn], own);
        } else if (drawn == "text") {
            draw_text(step, own);
        } else if (drawn == "picture") {
            draw_picture(step[drawn], file);
        } else {
            FaceShape shape{contours_of_step(drawn, step), own.ink};
            for (Contour& contour : shape.contours)
                std::ranges::transform(contour, contour.begin(), [&](Vec2 point) { return own.at(point); });
            parts_.emplace_back(std::move(shape));
        }
    }
}

void FaceReader::draw_symbol(const YamlValue& name, Pen pen) {
    const std::optional<std::string> text = name.text();
    if (!text)
        return;
    const auto symbol = symbols_.find(*text);
    if (symbol == symbols_.end())
        name.error(fmt::format("unknown symbol {}{}", in_quotes(*text), spelling_hint(*text, names_in(symbols_))));
    else if (++pen.depth > deepest_symbol)
        name.error(fmt::format("symbols may lie {} deep in each other; does {} draw itself?", deepest_symbol,
                               in_quotes(*text)));
    else
        draw(symbol->second.value, symbol->second.file, pen);
}

void FaceReader::draw_text(const YamlMap& step, const Pen& pen) {
    const double scale = norm(pen.x);
    parts_.emplace_back(FaceText{step["text"].text().value_or(""), pen.origin, scale * face_size(step["size"], 0.5),
                                 scale * face_pair(step["room"], face_sizes, {1.8, 1.8}), pen.ink, false,
                                 scale * face_size(step["long_size"], 0)});
}

void FaceReader::draw_picture(const YamlValue& name, const std::filesystem::path& file) {
    const std::filesystem::path path = read_path(name, file.parent_path());
    if (path.empty())
        return;
    try {
        files_.bytes(path, most_face_megabytes);
        parts_.emplace_back(FacePicture{path, files_.used().at(path), name.source()});
    } catch (const InputError& error) {
        name.error(error.diagnostics().front().message);
    }
}

} // namespace roadloom
