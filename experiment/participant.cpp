#include "experiment/participant.hpp"
#include "base/diagnostic.hpp"
#include "base/key.hpp"
#include "base/text.hpp"

#include <charconv>

namespace roadloom {

namespace {

constexpr std::string_view id_digits = "0123456789";

/// Empty, and at the id's end, where it has none.
std::string_view last_digits(std::string_view id) {
    const std::size_t last = id.find_last_of(id_digits);
    if (last == std::string_view::npos)
        return id.substr(id.size());
    const std::size_t first = id.find_last_not_of(id_digits, last) + 1; // npos + 1 is 0
    return id.substr(first, last + 1 - first);
}

} // namespace

bool has_number(std::string_view id) {
    return !last_digits(id).empty();
}

std::uint64_t participant_number(std::string_view id) {
    constexpr std::size_t made_up_numbers = 1'000'000;
    constexpr std::size_t safe_digits = 18;
    if (trimmed(id).empty())
        throw InputError("a participant's id must not be empty");
    const std::string_view digits = last_digits(id);
    if (digits.empty())
        return Key().with(id).below(made_up_numbers) + 1;
    std::uint64_t number = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc())
        std::from_chars(digits.data() + digits.size() - safe_digits, digits.data() + digits.size(), number);
    return number;
}

std::string next_participant(std::string_view id) {
    const std::string_view digits = last_digits(id);
    if (digits.empty())
        return {};
    std::string next = std::to_string(participant_number(id) + 1);
    next.insert(0, digits.size() - std::min(digits.size(), next.size()), '0');
    return std::string(id).replace(static_cast<std::size_t>(digits.data() - id.data()), digits.size(), next);
}

} // namespace roadloom
