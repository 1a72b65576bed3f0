#pragma once

#include "base/file_set.hpp"
#include "instantiation/presentation.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// Exactly. Files go by their paths.
Json packed(const Presentation& presentation);

/// A file that is not among `files` is left out. Throws a std::exception for faulty data.
std::shared_ptr<const Presentation> unpacked_presentation(const Json& packed, const FileSet& files);

FileSet files_of(const Presentation& presentation);

} // namespace roadloom
