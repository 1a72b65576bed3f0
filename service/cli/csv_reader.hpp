// CSV as people and spreadsheets save it.
#pragma once

#include "base/diagnostic.hpp"
#include "base/quantity.hpp"

#include <set>

namespace roadloom {

/// Reads rows under a header, in any encoding that a scenario may have. Cells are parted by commas, semicolons or
/// tabs, whichever the header uses; with the last two a number may have a decimal comma. Blank lines are passed over.
class CsvReader {
public:
    /// The header is the first line that has all the `needed` columns. Throws InputError where there is none.
    CsvReader(std::string_view bytes, std::string name, const std::vector<std::string>& needed);
    CsvReader(const CsvReader&) = delete;
    CsvReader& operator=(const CsvReader&) = delete;

    /// Moves to the next row. False at the end. Throws InputError for a quote that is never closed.
    bool next();
    /// Throws InputError where the row has more cells than the header, as it would with stray decimal commas.
    void check_width() const;

    /// The header's names, in lower case.
    const std::vector<std::string>& columns() const { return header_; }
    /// Empty where the cell is, or where there is no such column.
    std::string_view text(std::string_view column) const;
    /// Nothing for an empty cell. Throws InputError for one that is not a number.
    std::optional<double> number(std::string_view column, Dimension dimension) const;
    /// Likewise, for a whole number.
    std::optional<long long> whole_number(std::string_view column) const;
    Source source(std::string_view column) const;

private:
    struct Cell {
        std::string text;
        int column = 0;
    };

    bool find_header(const std::vector<std::string>& needed);
    void find_decimal_signs();
    void read_record();
    const Cell* cell(std::string_view column) const;

    std::string name_;
    std::string text_;
    std::string_view rest_;
    char separator_ = ',';
    std::set<char> decimal_signs_; // of the numbers that leave no doubt
    int line_ = 0;
    int next_line_ = 1;
    std::vector<std::string> header_;
    std::vector<Cell> cells_;
};

} // namespace roadloom
