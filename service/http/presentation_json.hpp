#pragma once

#include "instantiation/presentation.hpp"
#include "records/formats/json.hpp"
#include "service/http/picture_index.hpp"

namespace roadloom::http {

/// As data/api/openapi.yaml describes it. Pictures go by their keys.
Json presentation_json(const Presentation& presentation, PictureIndex& pictures);

} // namespace roadloom::http
