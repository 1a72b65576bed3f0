// Rows that declare their own columns, and their union as a table.
#pragma once

#include "records/analysis/study_tables.hpp"

namespace roadloom {

/// Of two columns with one name, that of the earlier role keeps it. The few names that every script relies on come
/// before all.
enum class ColumnRole { factor, context, measure, task, score, gaze, channel, attribute };

struct ColumnHeading {
    std::string name;
    std::string unit;
    std::string title;
    std::string detail{}; ///< follows the title in the codebook
    std::vector<std::string> levels{};
};

struct TableEntry {
    ColumnRole role = ColumnRole::context;
    ColumnHeading heading;
    ColumnType type = ColumnType::real;
    TableCell cell;
};

/// To six decimals. Missing where it is not finite.
TableCell real_cell(double value);
/// As it stands in a file, but for quoting. Empty where it is missing.
std::string text_of_cell(const TableCell& cell);
std::optional<double> number_of_cell(const TableCell& cell);

inline std::vector<std::string> levels_from(std::span<const std::string_view> words) {
    return {words.begin(), words.end()};
}

/// One row. A value's type gives its column's.
struct TableLine {
    std::vector<TableEntry> entries;
    ColumnRole role = ColumnRole::context; ///< of those that are added next

    void add(ColumnHeading heading, std::optional<double> value) {
        entries.push_back({role, std::move(heading), ColumnType::real, real_cell(value.value_or(NAN))});
    }
    /// An empty one is missing.
    void add(ColumnHeading heading, const std::string& text) {
        entries.push_back({role, std::move(heading), ColumnType::text, text.empty() ? TableCell() : TableCell(text)});
    }
    template <std::integral Whole>
    void add(ColumnHeading heading, std::optional<Whole> value) {
        entries.push_back({role, std::move(heading), ColumnType::integer,
                           value ? TableCell(static_cast<std::int64_t>(*value)) : TableCell()});
    }
    void add(ColumnHeading heading, std::integral auto value) { add(std::move(heading), std::optional(value)); }
};

/// A column that a row lacks is missing there. One that has both numbers and words becomes text.
class TableUnion {
public:
    /// Returns the place that each of its columns has among all that were declared.
    std::vector<std::size_t> declare(const TableLine& line);
    void add(TableLine line);

    /// For each column of the table, that place.
    const std::vector<std::size_t>& order() const { return order_; }
    StudyTable table() &&;

private:
    std::vector<std::string> distinct_names() const;

    std::vector<TableEntry> columns_; // as they were first met
    std::map<std::tuple<ColumnRole, std::string, std::string>, std::size_t> places_;
    std::vector<std::size_t> order_;
    std::vector<TableRow> rows_; // likewise
};

} // namespace roadloom
