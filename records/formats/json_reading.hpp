// JSON that a user sends. Each function throws an InputError that names `what` is wrong.
#pragma once

#include "records/formats/json.hpp"

namespace roadloom {

/// An empty text is an empty object. Nesting and the size of objects are limited, as their cost is not linear.
Json parse_json(std::string_view text);

const Json& object_in(const Json& json, const std::string& what);
void check_keys(const Json& json, const std::string& what, const std::vector<std::string>& valid);

std::string text_in(const Json& json, const std::string& what);
double number_in(const Json& json, const std::string& what);
std::uint64_t whole_number_in(const Json& json, const std::string& what);
bool truth_in(const Json& json, const std::string& what);

/// The object under `set`: numbers or truth values by name.
std::map<std::string, double> variables_in(const Json& json);

} // namespace roadloom
