#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

namespace roadloom {

Name read_name(const YamlValue& value) {
    const auto text = value.text();
    Name name{std::string(trimmed(text.value_or(""))), value.source()};
    if (text && name.value.empty())
        value.error("must not be empty");
    return name;
}

Dimension dimension_of(const YamlValue& value) {
    const std::string text = value.as_text().value_or("");
    const std::size_t after = text.find_first_not_of("0123456789.eE+-", text.find_first_of("0123456789"));
    const Unit* unit = after != std::string::npos ? find_unit(trimmed(text.substr(after))) : nullptr;
    return unit != nullptr ? unit->dimension : Dimension::any;
}

std::filesystem::path read_path(const YamlValue& value, const std::filesystem::path& folder) {
    const std::string name = replaced(read_name(value).value, "\\", "/");
    return name.empty() ? std::filesystem::path() : (folder / name).lexically_normal();
}

std::optional<std::vector<Vec2>> read_points(const YamlValue& value) {
    std::vector<Vec2> points;
    const std::vector<YamlValue> items = value.items();
    for (const YamlValue& item : items) {
        if (item.is_text()) {
            value.error("expected a list of points, as in [[200, 10], [400, -30]]");
            break;
        }
        const auto point = item.tuple({"x", "y"});
        const auto x = point[0].quantity(Dimension::length, limits::coordinate);
        const auto y = point[1].quantity(Dimension::length, limits::coordinate);
        if (x && y)
            points.push_back({*x, *y});
    }
    return value.is_list() && points.size() == items.size() ? std::optional(points) : std::nullopt;
}

} // namespace roadloom
