// A study's tables of trials, responses, answers, glances, streams, gaps and actors. docs/tables.md defines them.
#pragma once

#include "records/store/runs.hpp"

#include <functional>

namespace roadloom {

enum class TableName { trials, responses, answers, glances, streams, gaps, actors };
inline constexpr std::array<std::string_view, 7> table_names{"trials",  "responses", "answers", "glances",
                                                             "streams", "gaps",      "actors"};

/// Throws an InputError that lists the tables.
TableName table_named(std::string_view name);

struct TableOptions {
    std::vector<RunId> runs;   ///< all, if empty
    bool has_practice = false; ///< practice trials get rows among the trials; the other tables always have theirs
    std::string stream{};      ///< the only one of the table of streams; all, if empty
};

enum class ColumnType { integer, real, text };
inline constexpr std::array<std::string_view, 3> column_type_names{"integer", "real", "text"};

struct TableColumn {
    std::string name; ///< no other column of its table has it
    ColumnType type = ColumnType::real;
    std::string unit;
    std::string meaning;
    std::vector<std::string> levels; ///< of a factor, or the words that it may hold
};

/// Missing, or of its column's type. A real number is finite, and a text is as the user gave it.
using TableCell = std::variant<std::monostate, std::int64_t, double, std::string>;
/// One cell for each column.
using TableRow = std::vector<TableCell>;

struct StudyTable {
    std::vector<TableColumn> columns;
    std::vector<TableRow> rows;
};

/// A study without such rows gives the columns alone. Every failure is an InputError.
StudyTable table_of(Database& study, TableName name, const TableOptions& options = {});

/// The same without keeping the rows, as hours of a stream would fill the memory. `begin` is called once, first.
void read_table(Database& study, TableName name, const TableOptions& options,
                const std::function<void(const std::vector<TableColumn>&)>& begin,
                const std::function<void(TableRow)>& take);

/// One row for each of those columns: column, type, unit, meaning and levels.
StudyTable codebook_of(std::span<const TableColumn> columns);

} // namespace roadloom
