// The time of day and the fog.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

#include <chrono>
#include <sstream>

namespace roadloom::openscenario {
namespace {

constexpr double clear_sight = 20000; // m, from which on there is no fog
constexpr double least_sight = 5;     // m
constexpr double night_light = 10;    // lx
constexpr double full_day = 1000;     // lx

/// Without a time of day, the sun's light tells night from day.
void read_sun(const Tag& sun, WeatherChange& change) {
    sun.pass_over();
    if (change.time_of_day || !sun)
        return;
    const double light = sun.number_or("illuminance", full_day, allowed::limit);
    const bool is_night = light < night_light || sun.number_or("elevation", 1, allowed::angle) < 0;
    change.time_of_day = is_night ? 0 : Weather().time_of_day;
}

void read_weather(const Tag& weather, WeatherChange& change) {
    weather.pass_over();
    read_sun(weather.child("Sun"), change);
    if (const Tag fog = weather.child("Fog")) {
        const double sight = fog.number("visualRange", allowed::limit);
        change.fog = sight > 0 && sight < clear_sight ? 1 / std::max(sight, least_sight) : 0;
    }
    if (const Tag rain = weather.child("Precipitation"); rain.text_or("precipitationType", "dry") != "dry")
        rain.omit();
    if (const Tag wind = weather.child("Wind"); wind.number_or("speed", 0, allowed::any) != 0)
        wind.omit();
    if (weather.text_or("cloudState", "free") != "free" ||
        weather.text_or("fractionalCloudCover", "zeroOktas") != "zeroOktas")
        weather.omit("clouds");
    weather.child("DomeImage").omit();
}

} // namespace

double read_date_time(const Tag& tag) {
    const std::string text = tag.text("dateTime");
    std::istringstream parts(text);
    int year = 0;
    unsigned month = 0;
    unsigned day = 0;
    int hour = 0;
    int minute = 0;
    double second = 0;
    std::string marks(5, ' ');
    parts >> year >> marks[0] >> month >> marks[1] >> day >> marks[2] >> hour >> marks[3] >> minute >> marks[4] >>
        second;
    if (!parts || marks != "--T::" || year < 0 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 ||
        hour < 0 || hour > 24 || minute < 0 || minute > 59 || second < 0 || second > 60)
        tag.fail(fmt::format("'dateTime' is {}, and must be like 2024-06-21T17:30:00", in_quotes(text)));
    const std::chrono::sys_days date = std::chrono::year(year) / std::chrono::month(month) / std::chrono::day(day);
    return static_cast<double>(date.time_since_epoch().count()) * seconds_a_day + 3600 * hour + 60 * minute + second;
}

std::optional<WeatherChange> read_environment(const Tag& action, StoryReading& reading) {
    const Tag environment = inline_or_called_up(action, "Environment", reading);
    environment.pass_over();
    WeatherChange change;
    if (const Tag time = environment.child("TimeOfDay")) {
        const double now = read_date_time(time);
        change.time_of_day = now - seconds_a_day * std::floor(now / seconds_a_day);
        if (!reading.storyboard.story) {
            reading.date_time = now;
            reading.clock_runs = time.flag("animation", false);
        }
        if (time.flag("animation", false))
            time.omit("the sun's motion");
    }
    read_weather(environment.child("Weather"), change);
    if (const Tag road = environment.child("RoadCondition");
        road.number_or("frictionScaleFactor", 1, allowed::any) != 1 || road.text_or("wetness", "dry") != "dry")
        road.omit();
    return change.time_of_day || change.fog ? std::optional(change) : std::nullopt;
}

} // namespace roadloom::openscenario
