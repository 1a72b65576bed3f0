#include "records/formats/json_reading.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr int deepest_nesting = 40;
constexpr std::size_t most_keys = 20'000; // of one object
constexpr std::size_t most_values = 2'000'000;

void expect(bool holds, const Json& json, const std::string& what, std::string_view kind) {
    if (!holds)
        throw InputError(fmt::format("{} must be {}, but is {}", what, kind, in_quotes(to_text(json))));
}

} // namespace

Json parse_json(std::string_view text) {
    if (trimmed(text).empty())
        return Json::object();
    std::array<std::size_t, deepest_nesting + 2> keys{}; // by depth
    std::size_t values = 0;
    const auto check = [&](int depth, Json::parse_event_t event, const Json& /*value*/) {
        if (depth > deepest_nesting)
            throw InputError(fmt::format("the JSON is nested more than {} deep", deepest_nesting));
        const auto level = static_cast<std::size_t>(depth);
        if (event == Json::parse_event_t::object_start)
            keys[level + 1] = 0;
        if ((event == Json::parse_event_t::key && ++keys[level] > most_keys) || ++values > most_values)
            throw InputError(
                fmt::format("the JSON has more than {} keys in an object, or {} parts", most_keys, most_values));
        return true;
    };
    try {
        return Json::parse(text, check);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw InputError(fmt::format("this is not JSON: {}", message.substr(message.find(']') + 2, 200)));
    }
}

const Json& object_in(const Json& json, const std::string& what) {
    expect(json.is_object(), json, what, "an object");
    return json;
}

void check_keys(const Json& json, const std::string& what, const std::vector<std::string>& valid) {
    for (const auto& [key, value] : object_in(json, what).items())
        if (std::ranges::count(valid, key) == 0)
            throw InputError(fmt::format("{} has no key {}{}", what, in_quotes(key), spelling_hint(key, valid)));
}

std::string text_in(const Json& json, const std::string& what) {
    expect(json.is_string(), json, what, "a text");
    return json;
}

double number_in(const Json& json, const std::string& what) {
    expect(json.is_number(), json, what, "a number");
    return json;
}

std::uint64_t whole_number_in(const Json& json, const std::string& what) {
    expect(json.is_number_unsigned(), json, what, "a whole number from 0");
    return json;
}

bool truth_in(const Json& json, const std::string& what) {
    expect(json.is_boolean(), json, what, "true or false");
    return json;
}

std::map<std::string, double> variables_in(const Json& json) {
    std::map<std::string, double> variables;
    for (const auto& [name, value] : object_in(json, "set").items())
        variables[name] = value.is_boolean() ? (value.get<bool>() ? 1 : 0) : number_in(value, in_quotes(name));
    return variables;
}

} // namespace roadloom
