#pragma once

#include <span>
#include <string_view>

namespace roadloom {

/// The SQL that leads from each version of the study database to the next, from an empty file on. A file's version is
/// the number of steps that it has taken. A released step never changes; a change is a new step at the end.
std::span<const std::string_view> schema_steps();

/// From this version on a file is read as it is, as the readers allow for all that it lacks.
inline constexpr std::size_t oldest_version_read = 1;

} // namespace roadloom
