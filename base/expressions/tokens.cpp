#include "base/expressions/tokens.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace roadloom {
namespace {

using Kind = Token::Kind;

struct MeasureWord {
    std::string_view name;
    Dimension dimension;
    bool can_be_hidden = false; // by a user's own name, as scenarios of release 1 may have it
};

constexpr std::array<MeasureWord, 15> measures{{{"time", Dimension::time},
                                                {"odometer", Dimension::length},
                                                {"speed", Dimension::speed},
                                                {"lane_offset", Dimension::length},
                                                {"mean_speed", Dimension::speed},
                                                {"sdlp", Dimension::length},
                                                {"reversal_rate", Dimension::number},
                                                {"headway", Dimension::time},
                                                {"ttc", Dimension::time},
                                                {"lane_departures", Dimension::number},
                                                {"collisions", Dimension::number},
                                                {"reaction_time", Dimension::time},
                                                {"obstacle_collisions", Dimension::number, true},
                                                {"tlc", Dimension::time},
                                                {"accepted_gap", Dimension::time, true}}};

struct Word {
    std::string_view text;
    Kind kind;
    std::string_view spelling;
};

constexpr std::array<Word, 8> keywords{{{"and", Kind::logic, "and"},
                                        {"or", Kind::logic, "or"},
                                        {"not", Kind::negation, "not("},
                                        {"true", Kind::number, "1"},
                                        {"false", Kind::number, "0"},
                                        {"min", Kind::function, "min("},
                                        {"max", Kind::function, "max("},
                                        {"abs", Kind::function, "abs("}}};

/// A symbol comes before those that it starts with.
constexpr std::array<Word, 22> symbols{
    {{"<=", Kind::comparison, "<="}, {">=", Kind::comparison, ">="}, {"==", Kind::comparison, "=="},
     {"!=", Kind::comparison, "!="}, {"≤", Kind::comparison, "<="},  {"≥", Kind::comparison, ">="},
     {"≠", Kind::comparison, "!="},  {"<", Kind::comparison, "<"},   {">", Kind::comparison, ">"},
     {"&&", Kind::logic, "and"},     {"||", Kind::logic, "or"},      {"!", Kind::negation, "not("},
     {"+", Kind::sign, "+"},         {"-", Kind::sign, "-"},         {"\u2212", Kind::sign, "-"},
     {"\u2013", Kind::sign, "-"},    {"*", Kind::product, "*"},      {"/", Kind::product, "/"},
     {"^", Kind::product, "^"},      {"(", Kind::open, "("},         {")", Kind::close, ")"},
     {",", Kind::comma, ","}}};

std::string_view after_blanks(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

/// The longest unit that the text starts with, such as "km/h" in "km/h and", but "m" in "m/speed".
std::string_view leading_unit(std::string_view text) {
    for (const std::string_view sign : {"%", "°", "m/s²", "m/s^2"})
        if (text.starts_with(sign))
            return sign;
    const std::string_view word = leading_name(text);
    if (text.substr(word.size()).starts_with('/')) {
        const std::string_view quotient =
            text.substr(0, word.size() + 1 + leading_name(text.substr(word.size() + 1)).size());
        if (find_unit(quotient) != nullptr)
            return quotient;
    }
    return find_unit(word) != nullptr ? word : std::string_view();
}

Token number(std::string_view text) {
    Token token{Kind::number};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), token.value);
    token.text = text.substr(0, static_cast<std::size_t>(end - text.data()));
    const std::string_view rest = after_blanks(text.substr(token.text.size()));
    if (const std::string_view name = leading_unit(rest); !name.empty()) {
        const Unit& unit = *find_unit(name);
        token.text = text.substr(0, text.size() - rest.size() + name.size());
        token.value = unit.to_si(token.value);
        token.dimension = unit.dimension;
    } else if (const std::string_view word = leading_name(rest);
               !word.empty() && !is_digit(word[0]) && !is_built_in_name(word)) {
        throw InputError(
            fmt::format("unknown unit {} after {}{}", in_quotes(word), token.text, unit_hint(word, Dimension::any)));
    }
    if (error != std::errc() || !std::isfinite(token.value))
        throw InputError(fmt::format("{} is not a finite number of a usable size", in_quotes(token.text)));
    token.spelling = fmt::format("{}", token.value);
    return token;
}

Token symbol(std::string_view text) {
    for (const Word& word : symbols)
        if (text.starts_with(word.text))
            return {word.kind, text.substr(0, word.text.size()), std::string(word.spelling)};
    if (text.starts_with('='))
        throw InputError("'=' is no operator here; compare with '==', '<=' or '>=', and assign under 'set'");
    if (text.starts_with('%'))
        throw InputError("'%' is a unit, and must follow a number");
    std::string_view rest = text;
    take_character(rest);
    throw InputError(fmt::format("unexpected {}", in_quotes(text.substr(0, text.size() - rest.size()))));
}

Token keyword(const Word& word, std::string_view text) {
    Token token{word.kind, text.substr(0, word.text.size()), std::string(word.spelling)};
    if (word.kind != Kind::function)
        return token;
    const std::string_view rest = after_blanks(text.substr(word.text.size()));
    if (!rest.starts_with('('))
        throw InputError(fmt::format("the function {} needs '(' after it", in_quotes(word.text)));
    token.text = text.substr(0, text.size() - rest.size() + 1);
    return token;
}

class Tokenizer {
public:
    explicit Tokenizer(const ExpressionNames& names) : names_(names) {}

    Tokens run(std::string_view text) {
        for (text = after_blanks(text); !text.empty(); text = after_blanks(text)) {
            result_.tokens.push_back(next(text));
            text.remove_prefix(result_.tokens.back().text.size());
        }
        return std::move(result_);
    }

private:
    Token next(std::string_view text) {
        const std::string_view name = leading_name(text);
        if (const std::optional<Token> level = compared_level(text))
            return *level;
        if (const std::optional<Token> readout = readout_of(name, text))
            return *readout;
        if (const auto variable = names_.variables.find(name); variable && !variable_name_fault(name))
            return {Kind::operand, name, "", {Operand::Kind::variable, *variable}};
        if (is_digit(text[0]) || (text.size() > 1 && text[0] == '.' && is_digit(text[1])))
            return number(text);
        if (name.empty())
            return symbol(text);
        if (text.substr(name.size()).starts_with('.'))
            return count_of_node(name, text);
        const std::string lower = lower_case(name);
        if (const auto* word = std::ranges::find(keywords, lower, &Word::text); word != keywords.end())
            return keyword(*word, text);
        if (const auto* measure = std::ranges::find(measures, lower, &MeasureWord::name);
            measure != measures.end() && !(measure->can_be_hidden && names_.levels.contains(name)))
            return {Kind::operand,
                    name,
                    "",
                    {Operand::Kind::measure, static_cast<std::size_t>(measure - measures.begin())},
                    0,
                    measure->dimension};
        if (lower == "visits" || lower == "before")
            throw InputError(fmt::format("'{0}' needs a node, as in '{0}.NODE'", lower));
        if (const auto level = names_.levels.find(name); level != names_.levels.end())
            return lone_level(name, level->second);
        if (after_blanks(text.substr(name.size())).starts_with('('))
            throw InputError(fmt::format("unknown function {}; expected one of min, max, abs", in_quotes(name)));
        return unknown(name);
    }

    static Token level_token(std::string_view text, double value) {
        return {Kind::number, text, fmt::format("{}", value), {}, value};
    }

    /// The word after "FACTOR ==", bare or in quotes, where that factor's levels are words.
    std::optional<Token> compared_level(std::string_view text) const {
        const std::vector<Token>& before = result_.tokens;
        if (before.size() < 2 || (before.back().spelling != "==" && before.back().spelling != "!="))
            return std::nullopt;
        const std::string factor(before[before.size() - 2].text);
        const std::size_t closing = text[0] == '\'' || text[0] == '"' ? text.find(text[0], 1) : std::string::npos;
        const std::string_view word = closing != std::string::npos ? text.substr(1, closing - 1) : leading_name(text);
        std::vector<std::string> words;
        for (const auto& [level, values] : names_.levels) {
            if (!values.contains(factor))
                continue;
            if (level == word)
                return level_token(closing != std::string::npos ? text.substr(0, closing + 1) : word,
                                   values.at(factor));
            words.push_back(level);
        }
        if (words.empty() || word.empty() || is_digit(word[0]) || names_.variables.find(word))
            return std::nullopt;
        throw InputError(fmt::format("'{}' has no level {}{}", factor, in_quotes(word), spelling_hint(word, words)));
    }

    static Token lone_level(std::string_view word, const std::map<std::string, double>& by_factor) {
        const auto& [factor, value] = *by_factor.begin();
        if (std::ranges::any_of(by_factor, [first = value](const auto& other) { return other.second != first; }))
            throw InputError(fmt::format("several factors have the level '{0}'; write '{1} == {0}'", word, factor));
        return level_token(word, value);
    }

    /// "OWNER.READOUT", of a staircase, a task, a scale, a stream or the trial.
    std::optional<Token> readout_of(std::string_view owner, std::string_view text) const {
        if (owner.empty() || is_digit(owner[0]) || !text.substr(owner.size()).starts_with('.'))
            return std::nullopt;
        const std::string_view readout = leading_name(text.substr(owner.size() + 1));
        text = text.substr(0, owner.size() + 1 + readout.size());
        const std::string prefix = fmt::format("{}.", owner);
        for (const std::string& spelling : {std::string(readout), lower_case(readout)})
            if (const auto variable = names_.variables.find(prefix + spelling))
                return Token{Kind::operand, text, "", {Operand::Kind::variable, *variable}};
        std::vector<std::string> known;
        for (const std::string& name : names_.variables.names())
            if (name.starts_with(prefix))
                known.push_back(name.substr(prefix.size()));
        if (known.empty())
            return std::nullopt;
        throw InputError(fmt::format("unknown name {}; {} has {}", in_quotes(text),
                                     known.front() == staircase_readouts.front() ? "a staircase" : in_quotes(owner),
                                     fmt::join(known, ", ")));
    }

    Token count_of_node(std::string_view count, std::string_view text) {
        const std::string_view name = leading_name(text.substr(count.size() + 1));
        text = text.substr(0, count.size() + 1 + name.size());
        const std::string lower = lower_case(count);
        if (lower == "trial")
            throw InputError(fmt::format("{} needs a node with 'trial: true'", in_quotes(text)));
        if (name.empty() || (lower != "visits" && lower != "before"))
            throw InputError(
                fmt::format("unknown name {}; with a dot, write 'visits.NODE' or 'before.NODE'", in_quotes(text)));
        const auto node = names_.nodes.find(name);
        if (!node)
            return unknown(text);
        return {Kind::operand, text, "", {lower == "visits" ? Operand::Kind::visits : Operand::Kind::before, *node}};
    }

    Token unknown(std::string_view name) {
        result_.unknown_names.emplace_back(name);
        return {Kind::operand, name};
    }

    const ExpressionNames& names_;
    Tokens result_;
};

} // namespace

Tokens tokenize(std::string_view text, const ExpressionNames& names) {
    return Tokenizer(names).run(text);
}

std::vector<std::string> measure_names() {
    std::vector<std::string> names;
    names.reserve(measures.size());
    for (const MeasureWord& measure : measures)
        names.emplace_back(measure.name);
    return names;
}

bool is_built_in_name(std::string_view name) {
    const std::string lower = lower_case(name);
    return lower == "visits" || lower == "before" || std::ranges::count(keywords, lower, &Word::text) > 0 ||
           std::ranges::any_of(measures,
                               [&](const MeasureWord& word) { return word.name == lower && !word.can_be_hidden; });
}

std::optional<std::string> variable_name_fault(std::string_view name) {
    if (!is_name(name))
        return "a name has only letters, digits and '_'";
    if (is_built_in_name(name))
        return "expressions have a built-in word of that name";
    double value = 0;
    const char* const end = std::from_chars(name.data(), name.data() + name.size(), value).ptr;
    const std::string_view rest = name.substr(static_cast<std::size_t>(end - name.data()));
    if (is_digit(name[0]) && (rest.empty() || find_unit(rest) != nullptr))
        return "expressions would read it as a number";
    return std::nullopt;
}

} // namespace roadloom
