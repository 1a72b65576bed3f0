// The fields of a stored event. One that is absent, null or of another type is missing.
#pragma once

#include "records/store/runs.hpp"

namespace roadloom {

inline std::optional<double> number_in(const StoredEvent& event, const char* key) {
    const auto found = event.fields.find(key);
    return found != event.fields.end() && found->is_number() ? std::optional(found->get<double>()) : std::nullopt;
}

inline std::optional<std::int64_t> integer_in(const StoredEvent& event, const char* key) {
    const auto found = event.fields.find(key);
    return found != event.fields.end() && found->is_number_integer() ? std::optional(found->get<std::int64_t>())
                                                                     : std::nullopt;
}

inline std::optional<bool> truth_in(const StoredEvent& event, const char* key) {
    const auto found = event.fields.find(key);
    return found != event.fields.end() && found->is_boolean() ? std::optional(found->get<bool>()) : std::nullopt;
}

/// Empty where it is missing.
inline std::string text_in(const StoredEvent& event, const char* key) {
    const auto found = event.fields.find(key);
    return found != event.fields.end() && found->is_string() ? found->get<std::string>() : "";
}

/// s
inline double time_in(const StoredEvent& event) {
    return number_in(event, "time").value_or(0);
}

inline bool is_a(const StoredEvent& event, std::string_view kind) {
    return text_in(event, "event") == kind;
}

} // namespace roadloom
