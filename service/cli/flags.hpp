// Flags whose values are read as in a scenario: with units, in any letter case, the same in every locale.
// A wrong value is a CLI::ValidationError that names the flag.
#pragma once

#include "base/diagnostic.hpp"
#include "base/quantity.hpp"
#include "base/range.hpp"
#include "base/text.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <charconv>

namespace roadloom {

template <typename T>
using FlagWords = std::vector<std::pair<std::string, T>>;

inline double quantity_of(const std::string& flag, const std::string& text, Dimension dimension) {
    try {
        return parse_quantity(text, dimension, flag);
    } catch (const InputError& error) {
        throw CLI::ValidationError(error.diagnostics().front().message);
    }
}

inline std::uint64_t whole_number_of(const std::string& flag, std::string_view text, std::uint64_t least,
                                     std::uint64_t most) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || number < least || number > most)
        throw CLI::ValidationError(flag,
                                   fmt::format("{} is not a whole number from {} to {}", in_quotes(text), least, most));
    return number;
}

template <typename T>
T meaning_of(const std::string& flag, const std::string& text, const FlagWords<T>& words) {
    std::vector<std::string> valid;
    for (const auto& [word, meaning] : words) {
        if (word == lower_case(trimmed(text)))
            return meaning;
        valid.push_back(word);
    }
    throw CLI::ValidationError(flag, "unknown value " + in_quotes(text) + spelling_hint(text, valid));
}

/// Adds the flags of one command.
class Flags {
public:
    explicit Flags(CLI::App& command) : command_(command) {}

    CLI::Option* text(const std::string& flag, const std::string& value_name, const std::string& help,
                      const std::function<void(const std::string&)>& take) {
        return command_.add_option_function<std::string>(flag, take, help)->type_name(value_name);
    }

    /// A flag that may be given again and again.
    CLI::Option* texts(const std::string& flag, const std::string& value_name, const std::string& help,
                       const std::function<void(const std::vector<std::string>&)>& take) {
        return command_.add_option_function<std::vector<std::string>>(flag, take, help)
            ->type_name(value_name)
            ->allow_extra_args(false);
    }

    CLI::Option* file(const std::string& flag, const std::string& help, std::string& target) {
        return text(flag, "FILE", help, [&target](const std::string& name) { target = name; });
    }

    template <typename Target>
    CLI::Option* quantity(const std::string& flag, const std::string& value_name, const std::string& help,
                          Dimension dimension, Range limits, Target& target) {
        return text(flag, value_name, help, [=, &target](const std::string& given) {
            const double value = quantity_of(flag, given, dimension);
            if (!limits.contains(value))
                throw CLI::ValidationError(flag, fmt::format("{} is not between {} and {}", in_quotes(given),
                                                             quantity_text(limits.low, dimension),
                                                             quantity_text(limits.high, dimension)));
            target = value;
        });
    }

    template <typename Target>
    CLI::Option* whole_number(const std::string& flag, const std::string& help, std::uint64_t least, std::uint64_t most,
                              Target& target) {
        return text(flag, "N", help, [=, &target](const std::string& given) {
            target = static_cast<Target>(whole_number_of(flag, given, least, most));
        });
    }

    template <typename T, typename Target>
    CLI::Option* word(const std::string& flag, const std::string& help, const FlagWords<T>& words, Target& target) {
        std::string all;
        for (const auto& [each, meaning] : words)
            all += (all.empty() ? "" : "|") + each;
        return text(flag, all, help,
                    [=, &target](const std::string& given) { target = meaning_of(flag, given, words); });
    }

    CLI::Option* toggle(const std::string& flag, const std::string& help, bool& target) {
        return command_.add_flag(flag, target, help);
    }

private:
    CLI::App& command_;
};

} // namespace roadloom
