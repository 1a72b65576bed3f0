#pragma once

#include "records/formats/json.hpp"

namespace roadloom {

/// Reads what Json::to_cbor writes. Throws std::runtime_error, also where nesting or an object's size would make it
/// costly.
Json parse_cbor(std::string_view bytes);

} // namespace roadloom
