// Results as JSON.
#pragma once

#include "experiment/events/event.hpp"
#include "experiment/step_times.hpp"

#include <nlohmann/json.hpp>

namespace roadloom {

/// Keys keep the order in which they were added.
using Json = nlohmann::ordered_json;

/// On one line.
std::string to_text(const Json& json);

/// To six decimals, and without a fraction where it is whole. Null where it is not finite.
Json rounded(double value);

template <typename T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

inline Json null_if_empty(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

/// Sixteen hexadecimal digits.
std::string hash_text(std::uint64_t hash);

/// A real number is rounded, and a keyword is its name.
Json json_value(const Field& field);
/// An object with the fields that are shown.
Json json_of(const Fields& fields);
/// The JSON Schemas of those fields, by name.
Json schemas_of(const Fields& fields);

/// Of anything that has a field table, unless it has a json_of of its own.
template <typename Record>
requires requires(Record record) {
    fields_of(record);
}
Json json_of(Record record) {
    return json_of(fields_of(record));
}

/// The json_of each.
Json json_list(const auto& items) {
    Json list = Json::array();
    for (const auto& item : items)
        list.push_back(json_of(item));
    return list;
}

Json json_of(const Event& event);
Json json_of(const StepTimes& times);
/// The values of a network's variables, by name.
Json json_of(const Network& network, std::span<const double> values);

} // namespace roadloom
