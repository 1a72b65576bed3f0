#pragma once

#include "base/text.hpp"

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

} // namespace roadloom
