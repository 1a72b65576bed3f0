#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// From H:MM or HH:MM.
void read_time_of_day(const KeyValue& value, WeatherChange& change) {
    const std::optional<std::string> text = value.text();
    if (!text)
        return;
    std::string clock(trimmed(*text));
    clock.insert(0, clock.size() == 4 ? "0" : "");
    if (clock.size() == 5 && clock[2] == ':' && std::ranges::count_if(clock, is_digit) == 4) {
        const int minutes = std::stoi(clock.substr(3));
        change.time_of_day = 3600.0 * std::stoi(clock) + 60.0 * minutes;
        if (minutes < 60 && change.time_of_day <= seconds_a_day)
            return;
    }
    value.error(fmt::format("expected a time from 0:00 to 24:00, such as 21:30, but found {}", in_quotes(*text)));
}

void read_fog(const KeyValue& value, WeatherChange& change) {
    if (value.is_word("none"))
        change.fog = 0;
    else if (const auto range = value.as<double>())
        change.fog = 1 / *range;
}

} // namespace

const KeyTable<WeatherChange> weather_keys{{"time_of_day", a_text, read_time_of_day, "", "Such as 17:30"},
                                           {"fog", a_fog_range, read_fog, "", "The distance that can be seen, or none"},
                                           {"headlights", one_of({"auto", "on", "off"}), &WeatherChange::headlights, "",
                                            "Whether vehicles have their lights on"}};

const KeyTable<WeatherChange> weather_change_keys{
    {"over", a_time({0, seconds_a_day}), &WeatherChange::over, "10 s", "The time that the change takes"}};

} // namespace roadloom
