#include "records/analysis/table_files.hpp"

#include "records/analysis/table_lines.hpp"
#include "records/formats/csv.hpp"
#include "records/formats/whole_file.hpp"

#include <ostream>

namespace roadloom {
namespace {

void write_csv_row(std::ostream& stream, const TableRow& row) {
    std::string line;
    for (const TableCell& cell : row)
        line +=
            (std::holds_alternative<std::string>(cell) ? csv_text(std::get<std::string>(cell)) : text_of_cell(cell)) +
            ',';
    line.back() = '\n';
    stream << line;
}

void write_csv_header(std::ostream& stream, std::span<const TableColumn> columns) {
    TableRow names;
    for (const TableColumn& column : columns)
        names.emplace_back(column.name);
    write_csv_row(stream, names);
}

} // namespace

std::string codebook_file_of(const std::string& file) {
    return std::filesystem::path(file).replace_extension(".codebook.csv").string();
}

std::size_t write_table_files(Database& study, TableName name, const TableOptions& options, const std::string& file) {
    StudyTable codebook;
    std::size_t rows = 0;
    write_whole_file(file, [&](std::ostream& stream) {
        const auto begin = [&](const std::vector<TableColumn>& columns) {
            codebook = codebook_of(columns);
            write_csv_header(stream, columns);
        };
        read_table(study, name, options, begin, [&](const TableRow& row) {
            write_csv_row(stream, row);
            ++rows;
        });
    });
    write_whole_file(codebook_file_of(file), [&](std::ostream& stream) {
        write_csv_header(stream, codebook.columns);
        for (const TableRow& row : codebook.rows)
            write_csv_row(stream, row);
    });
    return rows;
}

} // namespace roadloom
