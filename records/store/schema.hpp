#pragma once

#include "records/store/database.hpp"

namespace roadloom {

/// The SQL that leads from each version of the study database to the next, from an empty file on. A file's version is
/// the number of steps that it has taken. A released step never changes. A new table or view is a new step at the
/// end; a new field of a sample or a run needs none.
std::span<const std::string_view> schema_steps();

/// The SQL that gives `samples` and `runs` a column for each stored field that they lack. Empty where they lack none.
std::string missing_columns_sql(Database& study);

/// From this version on a file is read as it is, as the readers allow for all that it lacks.
inline constexpr std::size_t oldest_version_read = 1;

} // namespace roadloom
