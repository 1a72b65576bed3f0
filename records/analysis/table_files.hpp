// A study's table as CSV, with its codebook.
#pragma once

#include "records/analysis/study_tables.hpp"

namespace roadloom {

/// "trials.codebook.csv" beside "trials.csv".
std::string codebook_file_of(const std::string& file);

/// Writes both files, and returns the number of rows. Every failure is an InputError.
std::size_t write_table_files(Database& study, TableName name, const TableOptions& options, const std::string& file);

} // namespace roadloom
