#include "records/analysis/table_lines.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

constexpr std::array<std::string_view, 10> lasting_column_names{
    "run",        "participant",     "trial",     "node",   "excluded",
    "deviations", "reaction_time_s", "min_ttc_s", "sdlp_m", "takeover_time_s"};

/// By ColumnRole, for a column whose name is taken.
constexpr std::array clash_prefixes{"factor_", "builtin_", "builtin_", "task_",
                                    "scale_",  "area_",    "stream_",  "attribute_"};

int claim_to_name(const TableEntry& column) {
    const bool is_built_in = column.role == ColumnRole::context || column.role == ColumnRole::measure;
    return is_built_in && std::ranges::count(lasting_column_names, column.heading.name) > 0
               ? -1
               : static_cast<int>(column.role);
}

/// Makes a column fit one more row's.
void widen_column(TableEntry& column, const TableEntry& other) {
    if (!std::holds_alternative<std::monostate>(other.cell)) {
        const bool is_first = std::holds_alternative<std::monostate>(column.cell);
        column.type = is_first ? other.type : std::max(column.type, other.type);
        if (is_first)
            column.cell = other.cell;
    }
    if (column.heading.unit.empty())
        column.heading.unit = other.heading.unit;
    for (const std::string& level : other.heading.levels)
        if (std::ranges::count(column.heading.levels, level) == 0)
            column.heading.levels.push_back(level);
}

TableCell cell_as(ColumnType type, const TableCell& cell) {
    if (const std::optional<double> number = number_of_cell(cell); number && type != ColumnType::integer)
        return type == ColumnType::text ? TableCell(text_of_cell(cell)) : TableCell(*number);
    return cell;
}

} // namespace

TableCell real_cell(double value) {
    return std::isfinite(value) ? TableCell(rounded(value).get<double>()) : TableCell();
}

std::string text_of_cell(const TableCell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell))
        return *text;
    if (const auto* whole = std::get_if<std::int64_t>(&cell))
        return std::to_string(*whole);
    return std::holds_alternative<double>(cell) ? fmt::format("{}", std::get<double>(cell)) : "";
}

std::optional<double> number_of_cell(const TableCell& cell) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell))
        return static_cast<double>(*whole);
    return std::holds_alternative<double>(cell) ? std::optional(std::get<double>(cell)) : std::nullopt;
}

std::vector<std::size_t> TableUnion::declare(const TableLine& line) {
    std::vector<std::size_t> places;
    for (const TableEntry& entry : line.entries) {
        const auto [known, is_new] =
            places_.try_emplace({entry.role, entry.heading.name, entry.heading.title}, columns_.size());
        if (is_new) { // it follows its neighbour in this row
            order_.insert(places.empty() ? order_.end() : std::ranges::find(order_, places.back()) + 1, known->second);
            columns_.push_back(entry);
        }
        widen_column(columns_[known->second], entry);
        places.push_back(known->second);
    }
    return places;
}

void TableUnion::add(TableLine line) {
    const std::vector<std::size_t> places = declare(line);
    TableRow& row = rows_.emplace_back(columns_.size());
    for (std::size_t index = 0; index < places.size(); ++index)
        row[places[index]] = std::move(line.entries[index].cell);
}

std::vector<std::string> TableUnion::distinct_names() const {
    std::vector<std::size_t> by_claim = order_;
    std::ranges::stable_sort(by_claim, {}, [&](std::size_t place) { return claim_to_name(columns_[place]); });
    std::vector<std::string> names(columns_.size());
    std::set<std::string> taken;
    std::vector<std::size_t> losers;
    for (const std::size_t place : by_claim) {
        names[place] = columns_[place].heading.name;
        if (!taken.insert(names[place]).second)
            losers.push_back(place);
    }
    for (const std::size_t place : losers)
        while (!taken.insert(names[place]).second)
            names[place].insert(0, clash_prefixes.at(static_cast<std::size_t>(columns_[place].role)));
    return names;
}

StudyTable TableUnion::table() && {
    StudyTable table;
    const std::vector<std::string> names = distinct_names();
    for (const std::size_t place : order_) {
        const ColumnHeading& heading = columns_[place].heading;
        table.columns.push_back({names[place], columns_[place].type, heading.unit,
                                 heading.detail.empty() ? heading.title : heading.title + ": " + heading.detail,
                                 heading.levels});
    }
    for (TableRow& met : rows_) {
        met.resize(columns_.size());
        TableRow& row = table.rows.emplace_back();
        for (const std::size_t place : order_)
            row.push_back(cell_as(columns_[place].type, met[place]));
        met = TableRow();
    }
    return table;
}

} // namespace roadloom
