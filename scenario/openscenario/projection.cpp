#include "scenario/openscenario/projection.hpp"

#include "base/text.hpp"
#include "scenario/openscenario/values.hpp"

#include <fmt/format.h>

#include <sstream>

namespace roadloom::openscenario {
namespace {

constexpr double degree = pi / 180;
constexpr double equator_radius = 6378137;       // m, of WGS 84; GRS 80 differs by 0.1 mm
constexpr double flattening = 1 / 298.257223563; // likewise
constexpr double utm_scale = 0.9996;
constexpr double utm_easting = 5e5;        // m
constexpr double utm_south_northing = 1e7; // m
constexpr double widest_zone = 30 * degree;

/// Krüger's series to the third order: true to a millimetre within 3000 km of the meridian.
Vec2 transverse_mercator(double latitude, double from_meridian) {
    constexpr double n = flattening / (2 - flattening);
    constexpr double radius = equator_radius / (1 + n) * (1 + n * n / 4 + n * n * n * n / 64);
    constexpr std::array terms{n / 2 - 2 * n * n / 3 + 5 * n * n * n / 16, 13 * n * n / 48 - 3 * n * n * n / 5,
                               61 * n * n * n / 240};
    const double eccentricity = 2 * std::sqrt(n) / (1 + n);
    const double conformal =
        std::sinh(std::asinh(std::tan(latitude)) - eccentricity * std::atanh(eccentricity * std::sin(latitude)));
    const Vec2 on_sphere{std::atanh(std::sin(from_meridian) / std::hypot(1.0, conformal)),
                         std::atan2(conformal, std::cos(from_meridian))};
    Vec2 point = on_sphere;
    double order = 0;
    for (const double term : terms) {
        order += 2;
        point = point + term * Vec2{std::cos(order * on_sphere.y) * std::sinh(order * on_sphere.x),
                                    std::sin(order * on_sphere.y) * std::cosh(order * on_sphere.x)};
    }
    return radius * point;
}

ParameterValues proj_settings(std::string_view proj) {
    ParameterValues settings;
    std::istringstream words{std::string(proj)};
    for (std::string word; words >> word;) {
        const std::size_t equals = std::min(word.find('='), word.size());
        settings[word.substr(0, equals)] = lower_case(word.substr(std::min(equals + 1, word.size())));
    }
    return settings;
}

bool is_supported(const ParameterValues& settings) {
    const auto is = [&](const char* key, std::initializer_list<std::string_view> values) {
        const auto found = settings.find(key);
        return found == settings.end() || std::ranges::find(values, found->second) != values.end();
    };
    return (settings.contains("+proj") || settings.contains("+lat_0")) && is("+proj", {"tmerc", "etmerc", "utm"}) &&
           is("+ellps", {"wgs84", "grs80"}) && is("+datum", {"wgs84", "nad83"}) && is("+units", {"m"}) &&
           is("+a", {"6378137"}) && is("+R", {});
}

} // namespace

Vec2 projected(std::string_view proj, double latitude, double longitude) {
    const ParameterValues settings = proj_settings(proj);
    const auto number = [&](const char* key, double absent) {
        return settings.contains(key) ? number_in_text(settings.at(key)).value_or(NAN) : absent;
    };
    if (!is_supported(settings))
        throw InputError(fmt::format("it needs a map whose <geoReference> is +proj=tmerc or +proj=utm, on WGS 84 or "
                                     "GRS 80, and this map {}",
                                     proj.empty() ? "has none" : "has " + in_quotes(proj)));
    const bool is_utm = settings.contains("+proj") && settings.at("+proj") == "utm";
    const double meridian = degree * (is_utm ? 6 * number("+zone", NAN) - 183 : number("+lon_0", 0));
    const double scale = is_utm ? utm_scale : number("+k_0", number("+k", 1));
    const Vec2 origin = is_utm ? Vec2{utm_easting, settings.contains("+south") ? utm_south_northing : 0}
                               : Vec2{number("+x_0", 0), number("+y_0", 0)};
    const double from_meridian = wrap_angle(longitude - meridian);
    const Vec2 point = origin + scale * (transverse_mercator(latitude, from_meridian) -
                                         transverse_mercator(is_utm ? 0 : degree * number("+lat_0", 0), 0));
    if (std::abs(from_meridian) > widest_zone)
        throw InputError("it lies far from the meridian of the map's projection");
    if (!(norm(point) < 1e8))
        throw InputError(fmt::format("the map's <geoReference> {} lacks a number or has a bad one", in_quotes(proj)));
    return point;
}

} // namespace roadloom::openscenario
