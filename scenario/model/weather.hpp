#pragma once

#include <array>
#include <optional>

namespace roadloom {

inline constexpr double seconds_a_day = 86400;

enum class Headlights { automatic, on, off };

inline const char* name_of(Headlights headlights) {
    return std::array{"auto", "on", "off"}.at(static_cast<std::size_t>(headlights));
}

struct Weather {
    double time_of_day = 14 * 3600; ///< s after midnight; it stands still
    double fog = 0;                 ///< 1/m: one over the distance at which 5 % of contrast is left
    Headlights headlights = Headlights::automatic;

    friend bool operator==(const Weather&, const Weather&) = default;
};

/// What is not given stays as it is.
struct WeatherChange {
    std::optional<double> time_of_day;
    std::optional<double> fog;
    std::optional<Headlights> headlights;
    double over = 0; ///< s that it takes

    Weather applied_to(const Weather& before) const {
        return {time_of_day.value_or(before.time_of_day), fog.value_or(before.fog),
                headlights.value_or(before.headlights)};
    }
};

} // namespace roadloom
