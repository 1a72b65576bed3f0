#include "base/quantity.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "base/vector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace roadloom {
namespace {

/// Messages use the first unit of a dimension.
constexpr std::array<Unit, 19> units{{{"m", Dimension::length},
                                      {"km", Dimension::length, 1000},
                                      {"ft", Dimension::length, 3048, 10000},
                                      {"mi", Dimension::length, 1609344, 1000},
                                      {"s", Dimension::time},
                                      {"ms", Dimension::time, 1, 1000},
                                      {"min", Dimension::time, 60},
                                      {"h", Dimension::time, 3600},
                                      {"km/h", Dimension::speed, 1, 3.6},
                                      {"m/s", Dimension::speed},
                                      {"mph", Dimension::speed, 44704, 100000},
                                      {"deg", Dimension::angle, pi, 180},
                                      {"°", Dimension::angle, pi, 180},
                                      {"rad", Dimension::angle},
                                      {"m/s²", Dimension::acceleration},
                                      {"m/s^2", Dimension::acceleration},
                                      {"Hz", Dimension::frequency},
                                      {"kHz", Dimension::frequency, 1000},
                                      {"%", Dimension::number, 1, 100}}};

std::vector<std::string> unit_names(Dimension dimension) {
    std::vector<std::string> names;
    for (const Unit& unit : units)
        if (dimension == Dimension::any || unit.dimension == dimension)
            names.emplace_back(unit.name);
    return names;
}

/// Why the text after a number is not its unit.
std::string unit_fault(std::string_view text, std::string_view rest, Dimension dimension) {
    if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1]))
        return fmt::format("{} has a comma; write a decimal point, and no separator between thousands",
                           in_quotes(text));
    if (is_digit(rest[0]) || (rest.size() > 1 && is_digit(rest[1]) && leading_name(rest).empty()))
        return fmt::format("{} is not one number; write it with no separator between thousands", in_quotes(text));
    if (const Unit* unit = find_unit(rest))
        return fmt::format("{} is {}, but {} is needed", in_quotes(text), noun_of(unit->dimension), noun_of(dimension));
    return fmt::format("unknown unit {} in {}{}", in_quotes(rest), in_quotes(text), unit_hint(rest, dimension));
}

} // namespace

std::string_view noun_of(Dimension dimension) {
    static constexpr std::array nouns{"a plain number", "a length",        "a time",      "a speed",
                                      "an angle",       "an acceleration", "a frequency", "a number"};
    return nouns.at(static_cast<std::size_t>(dimension));
}

std::string unit_hint(std::string_view word, Dimension dimension) {
    // By spelling alone, 'kph' would be nearest to 'mph', and 'miles' to 'm/s'.
    static constexpr std::array<std::array<std::string_view, 2>, 14> habits{{{"kph", "km/h"},
                                                                             {"kmh", "km/h"},
                                                                             {"kmp", "km/h"},
                                                                             {"mps", "m/s"},
                                                                             {"mi/h", "mph"},
                                                                             {"mile", "mi"},
                                                                             {"met", "m"},
                                                                             {"kilomet", "km"},
                                                                             {"msec", "ms"},
                                                                             {"millisec", "ms"},
                                                                             {"sec", "s"},
                                                                             {"minute", "min"},
                                                                             {"hour", "h"},
                                                                             {"degree", "deg"}}};
    const std::vector<std::string> names = unit_names(dimension);
    if (const std::string lower = lower_case(word); lower == "cm" || lower == "mm")
        return spelling_hint("", names); // the nearest spelling is far off in size
    for (const auto& [start, unit] : habits)
        if (lower_case(word).starts_with(start) && std::ranges::count(names, unit) > 0)
            return spelling_hint(unit, names);
    return spelling_hint(word, names);
}

const Unit* find_unit(std::string_view name) {
    const auto* found =
        std::ranges::find(units, lower_case(name), [](const Unit& unit) { return lower_case(unit.name); });
    return found != units.end() ? found : nullptr;
}

std::string quantity_text(double value, Dimension dimension) {
    if (dimension == Dimension::number || dimension == Dimension::any)
        return fmt::format("{:.8g}", value);
    const Unit& unit = *std::ranges::find(units, dimension, &Unit::dimension);
    return fmt::format("{:.8g} {}", value / unit.to_si(1), unit.name);
}

double parse_quantity(std::string_view text, Dimension dimension, std::string_view key) {
    const auto failure = [&](const std::string& why) { return InputError(fmt::format("{}: {}", key, why)); };
    text = trimmed(text);
    // Word processors turn a minus into these.
    std::string plain = replaced(replaced(text, "\u2212", "-"), "\u2013", "-");
    if (plain.starts_with('+') && !plain.starts_with("+-"))
        plain.erase(0, 1);

    double value = 0;
    const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
    if (error == std::errc::invalid_argument)
        throw failure(fmt::format("expected {}, but found {}", noun_of(dimension), in_quotes(text)));

    const std::string_view rest = trimmed(std::string_view(plain).substr(static_cast<std::size_t>(end - plain.data())));
    const Unit* unit = find_unit(rest);
    if (unit != nullptr)
        value = unit->to_si(value);
    if (error != std::errc() || !std::isfinite(value))
        throw failure(fmt::format("{} is not a finite number of a usable size", in_quotes(text)));
    if (!rest.empty() && (unit == nullptr || (dimension != Dimension::any && unit->dimension != dimension)))
        throw failure(unit_fault(text, rest, dimension));
    if (rest.empty() && value != 0 && (dimension == Dimension::speed || dimension == Dimension::angle))
        throw failure(
            fmt::format("{} needs its unit, such as '{} {}'", noun_of(dimension), text, unit_names(dimension).front()));
    return value;
}

} // namespace roadloom
