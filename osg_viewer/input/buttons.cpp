#include "osg_viewer/input/buttons.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace roadloom {
namespace {

/// Only where each choice is one digit, or typing 50 would answer 5.
bool offers_value(const Question& question, double value) {
    constexpr double rounding = 1e-9;
    const auto is_one_digit = [](double each) { return each >= 0 && each <= 9 && each == std::floor(each); };
    return std::ranges::all_of(question.values, is_one_digit) &&
           std::ranges::any_of(question.values, [&](double each) { return std::abs(each - value) < rounding; });
}

} // namespace

std::optional<Press> press_of_key(std::span<const Button> buttons, std::string_view key, const Presentation& seen) {
    if (key.empty())
        return std::nullopt;
    if (const auto bound = std::ranges::find(buttons, key, &Button::key); bound != buttons.end())
        return Press{.button = bound->name};
    if (!is_digit(key.front()))
        return std::nullopt;
    const double digit = key.front() - '0';
    if (seen.wants_digit || (seen.page && seen.page->question && offers_value(*seen.page->question, digit)))
        return Press{.button = std::string(button::answer), .value = digit};
    return std::nullopt;
}

} // namespace roadloom
