// Edits as the API takes them and the database keeps them, but for their scenario.
#pragma once

#include "experiment/edits/edit.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

Json json_of(const Edit& edit);

/// Throws an InputError for a value of the wrong kind, and for a key that is neither its own nor among `other_keys`.
Edit edit_from(const Json& json, std::vector<std::string> other_keys = {});

Json json_of(const EditOutcome& outcome);
Json json_of(const ComingChoice& choice);

} // namespace roadloom
