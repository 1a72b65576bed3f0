#pragma once

#include "base/fields.hpp"
#include "base/text.hpp"
#include "records/formats/decimals.hpp"

namespace roadloom {

/// A user's text as a cell. Where a spreadsheet would take it for a formula, it gets an apostrophe in front.
inline std::string csv_text(std::string_view text) {
    const std::string_view start = trimmed(text);
    const bool is_integer = start.size() > 1 && start.find_first_not_of("0123456789", 1) == std::string_view::npos;
    const bool is_formula = !start.empty() && std::string_view("=+-@").find(start.front()) != std::string_view::npos &&
                            !(start.front() == '-' && is_integer);
    const std::string cell = (is_formula ? "'" : "") + std::string(text);
    // Some locales part cells at a semicolon or a tab.
    return cell.find_first_of(",;\t\"\r\n") == std::string::npos ? cell : '"' + replaced(cell, "\"", "\"\"") + '"';
}

/// The field's name with its unit, such as "speed_m_per_s".
inline std::string csv_heading(const Field& field) {
    return field.unit.empty() ? field.name
                              : field.name + '_' + replaced(replaced(field.unit, "1/", "per_"), "/", "_per_");
}

/// Without a line end. Truth values are 1 and 0, and null is an empty cell.
inline std::string csv_row(const Fields& fields) {
    std::string row;
    for (const Field& field : fields) {
        if (&field != &fields.front())
            row += ',';
        const FieldValue value = field.get();
        if (const auto* real = std::get_if<double>(&value))
            append_decimal(row, *real);
        else if (const auto* text = std::get_if<std::string>(&value))
            row += csv_text(*text);
        else if (const auto* whole = std::get_if<std::int64_t>(&value))
            row += field.type == FieldType::keyword            ? std::string(field.keyword())
                   : field.type == FieldType::unsigned_integer ? std::to_string(static_cast<std::uint64_t>(*whole))
                                                               : std::to_string(*whole);
    }
    return row;
}

} // namespace roadloom
