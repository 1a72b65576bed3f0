#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double usual_change_time = 10; // s
constexpr Range fog_ranges{5, 100000};   // m

std::optional<double> read_time_of_day(const YamlValue& value) {
    const std::optional<std::string> text = value.text();
    if (!text)
        return std::nullopt;
    std::string clock(trimmed(*text));
    clock.insert(0, clock.size() == 4 ? "0" : "");
    if (clock.size() == 5 && clock[2] == ':' && std::ranges::count_if(clock, is_digit) == 4) {
        const int minutes = std::stoi(clock.substr(3));
        if (const double seconds = 3600.0 * std::stoi(clock) + 60.0 * minutes; minutes < 60 && seconds <= seconds_a_day)
            return seconds;
    }
    value.error(fmt::format("expected a time from 0:00 to 24:00, such as 21:30, but found {}", in_quotes(*text)));
    return std::nullopt;
}

} // namespace

std::optional<NodeParameter> read_node_fog(const YamlValue& value, NumberReader& numbers) {
    const auto range = value.is_word("none") ? Parameter{} : numbers.parameter(value, Dimension::length, fog_ranges);
    return range ? std::optional(NodeParameter{NodeParameter::Target::fog, 0, *range}) : std::nullopt;
}

WeatherChange read_weather(const YamlValue& value, bool in_rule) {
    Words keys{"time_of_day", "fog", "headlights"};
    if (in_rule)
        keys.emplace_back("over");
    const YamlMap map = value.map(keys);
    WeatherChange change{.time_of_day = read_time_of_day(map["time_of_day"]),
                         .headlights = map["headlights"].keyword<Headlights>({"auto", "on", "off"}),
                         .over = map["over"].quantity(Dimension::time, {0, seconds_a_day}).value_or(usual_change_time)};
    if (map["fog"].is_word("none"))
        change.fog = 0;
    else if (const auto range = map["fog"].quantity(Dimension::length, fog_ranges))
        change.fog = 1 / *range;
    if (in_rule && map && !map["time_of_day"] && !map["fog"] && !map["headlights"] && !map.has_stray_key())
        value.error("needs a time_of_day, fog or headlights");
    return change;
}

} // namespace roadloom
