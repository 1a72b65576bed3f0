#include "service/cli/csv_reader.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace roadloom {
namespace {

constexpr int most_title_lines = 10;
constexpr std::size_t longest_row = 1 << 20; // bytes

/// Without the spaces around it, no-break ones included.
std::string tidied(const std::string& text) {
    return std::string(trimmed(text.find("\u00a0") == std::string::npos ? text : replaced(text, "\u00a0", " ")));
}

struct Decimal {
    char sign = 0;                 ///< '.' or ','; 0 where the text is not digits on both sides of one
    bool may_be_thousands = false; ///< as in 1.200
};

Decimal decimal_of(std::string_view text) {
    constexpr std::string_view digits = "0123456789";
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
    const std::size_t at = text.find_first_not_of(digits);
    if (at == 0 || at >= text.size() - 1 || (text[at] != '.' && text[at] != ',') ||
        text.find_first_not_of(digits, at + 1) != std::string_view::npos)
        return {};
    return {text[at], at <= 3 && text[0] != '0' && text.size() == at + 4};
}

} // namespace

CsvReader::CsvReader(std::string_view bytes, std::string name, const std::vector<std::string>& needed)
    : name_(std::move(name)), text_(decode_text(bytes, name_)) {
    for (const char separator : {',', ';', '\t'}) {
        separator_ = separator;
        if (find_header(needed)) {
            if (separator != ',')
                find_decimal_signs();
            return;
        }
    }
    const std::string_view all = trimmed(text_);
    throw InputError(fmt::format("a header with the columns {} is needed, but {}", fmt::join(needed, ","),
                                 all.empty() ? "there is no input"
                                             : "the first line is " + in_quotes(all.substr(0, all.find('\n')))),
                     {name_, 1, 1});
}

bool CsvReader::find_header(const std::vector<std::string>& needed) {
    rest_ = text_;
    next_line_ = 1;
    for (int count = 0; count < most_title_lines && next(); ++count) {
        header_.clear();
        for (const Cell& each : cells_)
            header_.push_back(lower_case(each.text));
        if (std::ranges::any_of(needed, [&](const std::string& column) { return cell(column) == nullptr; }))
            continue;
        for (const std::string& column : needed)
            if (std::ranges::count(header_, column) > 1)
                throw InputError(fmt::format("the column '{}' is given twice", column), source(column));
        return true;
    }
    return false;
}

void CsvReader::find_decimal_signs() {
    const std::string_view rows = rest_;
    const int first_line = next_line_;
    while (next())
        for (const Cell& each : cells_)
            if (const auto [sign, may_be_thousands] = decimal_of(each.text); sign != 0 && !may_be_thousands)
                decimal_signs_.insert(sign);
    rest_ = rows;
    next_line_ = first_line;
}

bool CsvReader::next() {
    while (!rest_.empty()) {
        read_record();
        if (cells_.size() > 1 || !cells_.front().text.empty())
            return true;
    }
    return false;
}

void CsvReader::read_record() {
    line_ = next_line_;
    cells_.assign(1, {"", 1});
    bool quoted = false;
    std::size_t index = 0;
    for (; index < rest_.size() && (quoted || rest_[index] != '\n'); ++index) {
        if (index >= longest_row)
            throw InputError(fmt::format("a row may have {} MB at most{}", longest_row >> 20,
                                         quoted ? "; is a quote never closed?" : ""),
                             {name_, line_, 1});
        const char letter = rest_[index];
        std::string& text = cells_.back().text;
        next_line_ += letter == '\n' ? 1 : 0;
        if (quoted && rest_.substr(index, 2) == "\"\"")
            text += rest_[index++];
        else if (letter == '"' && (quoted || trimmed(text).empty()))
            quoted = !quoted;
        else if (letter == separator_ && !quoted)
            cells_.push_back({"", static_cast<int>(index) + 2});
        else
            text += letter;
    }
    if (quoted)
        throw InputError("a quote is never closed", {name_, line_, cells_.back().column});
    rest_.remove_prefix(std::min(index + 1, rest_.size()));
    ++next_line_;
    for (Cell& each : cells_)
        each.text = tidied(each.text);
}

void CsvReader::check_width() const {
    for (std::size_t index = header_.size(); index < cells_.size(); ++index)
        if (!cells_[index].text.empty())
            throw InputError(fmt::format("the row has {} cells and the header {}; is there a decimal comma?",
                                         cells_.size(), header_.size()),
                             {name_, line_, cells_[index].column});
}

const CsvReader::Cell* CsvReader::cell(std::string_view column) const {
    const auto index = static_cast<std::size_t>(std::ranges::find(header_, column) - header_.begin());
    return index < header_.size() && index < cells_.size() ? &cells_[index] : nullptr;
}

std::string_view CsvReader::text(std::string_view column) const {
    const Cell* found = cell(column);
    return found != nullptr ? std::string_view(found->text) : std::string_view();
}

std::optional<double> CsvReader::number(std::string_view column, Dimension dimension) const {
    const std::string_view given = text(column);
    if (given.empty())
        return std::nullopt;
    if (const auto [sign, may_be_thousands] = decimal_of(given);
        may_be_thousands && !decimal_signs_.empty() && !decimal_signs_.contains(sign))
        throw InputError(
            fmt::format("{}: {} is unclear, as other numbers have a decimal {}; write it with no separator "
                        "between thousands",
                        column, in_quotes(given), sign == '.' ? "comma" : "point"),
            source(column));
    try {
        const bool has_decimal_comma = separator_ != ',' && given.find('.') == std::string_view::npos;
        return parse_quantity(has_decimal_comma ? replaced(given, ",", ".") : given, dimension, column);
    } catch (const InputError& error) {
        throw InputError(error.diagnostics().front().message, source(column));
    }
}

std::optional<long long> CsvReader::whole_number(std::string_view column) const {
    const std::optional<double> value = number(column, Dimension::number);
    if (!value)
        return std::nullopt;
    if (*value != std::trunc(*value) || std::abs(*value) > 1e15)
        throw InputError(fmt::format("{}: {} is not a whole number", column, in_quotes(text(column))), source(column));
    return static_cast<long long>(*value);
}

Source CsvReader::source(std::string_view column) const {
    const Cell* found = cell(column);
    return {name_, line_, found != nullptr ? found->column : 1};
}

} // namespace roadloom
