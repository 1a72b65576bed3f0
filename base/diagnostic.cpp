#include "base/diagnostic.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <tuple>

namespace roadloom {
namespace {

std::string one_a_line(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics)
        text.append(text.empty() ? "" : "\n").append(to_string(diagnostic));
    return text;
}

/// How many letters must be added, dropped, changed or swapped with their neighbour.
std::size_t edit_distance(const std::u32string& a, const std::u32string& b) {
    std::array<std::vector<std::size_t>, 3> rows;
    rows.fill(std::vector<std::size_t>(b.size() + 1));
    auto& [older, last, row] = rows;
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

} // namespace

std::string to_string(const Diagnostic& diagnostic) {
    const Source& source = diagnostic.source;
    std::string place = source.file.empty() ? "" : source.file + ":";
    if (source.line > 0)
        place +=
            source.column > 0 ? fmt::format("{}:{}:", source.line, source.column) : fmt::format("{}:", source.line);
    return fmt::format("{}{}{}: {}", place, place.empty() ? "" : " ",
                       diagnostic.severity == Severity::error ? "error" : "warning", diagnostic.message);
}

void add_error(std::vector<Diagnostic>& diagnostics, const Source& source, std::string message) {
    diagnostics.push_back({Severity::error, source, std::move(message)});
}

void add_warning(std::vector<Diagnostic>& diagnostics, const Source& source, std::string message) {
    diagnostics.push_back({Severity::warning, source, std::move(message)});
}

bool has_error(std::span<const Diagnostic> diagnostics) {
    // From the back, where a caller who has just met a fault finds it at once.
    return std::any_of(diagnostics.rbegin(), diagnostics.rend(),
                       [](const Diagnostic& each) { return each.severity == Severity::error; });
}

std::size_t error_count(std::span<const Diagnostic> diagnostics) {
    return static_cast<std::size_t>(std::ranges::count(diagnostics, Severity::error, &Diagnostic::severity));
}

void sort_by_position(std::vector<Diagnostic>& diagnostics) {
    std::map<std::string, std::size_t> file_order;
    for (const Diagnostic& diagnostic : diagnostics)
        file_order.try_emplace(diagnostic.source.file, file_order.size());
    const auto position = [&](const Diagnostic& d) {
        return std::tie(file_order.at(d.source.file), d.source.line, d.source.column, d.message);
    };
    std::ranges::sort(diagnostics, {}, position);
    const auto is_same = [&](const Diagnostic& a, const Diagnostic& b) { return position(a) == position(b); };
    diagnostics.erase(std::unique(diagnostics.begin(), diagnostics.end(), is_same), diagnostics.end());
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(one_a_line(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(std::string message, Source source)
    : InputError(std::vector<Diagnostic>{{Severity::error, std::move(source), std::move(message)}}) {}

std::optional<std::size_t> nearest_word(std::string_view word, std::span<const std::string> valid) {
    constexpr std::size_t longest_word = 200;
    if (word.empty() || word.size() > longest_word)
        return std::nullopt;
    const std::u32string typed = characters_of(lower_case(word));
    std::optional<std::size_t> nearest;
    // A slip in every third letter at most. More would make one short word of another, as 'pass' of 'pause'.
    std::size_t too_far = typed.size() == 1 ? 1 : 1 + std::clamp<std::size_t>(typed.size() / 3, 1, 3);
    for (std::size_t i = 0; i < valid.size(); ++i) {
        const std::u32string candidate = characters_of(lower_case(valid[i]));
        if (candidate.size() >= typed.size() + too_far || typed.size() >= candidate.size() + too_far)
            continue;
        if (const std::size_t edits = edit_distance(typed, candidate); edits < too_far) {
            nearest = i;
            too_far = edits;
        }
    }
    return nearest;
}

std::string spelling_hint(std::string_view word, std::span<const std::string> valid) {
    constexpr std::size_t few = 20;
    if (const auto nearest = nearest_word(word, valid))
        return fmt::format("; did you mean '{}'?", valid[*nearest]);
    if (valid.empty() || valid.size() > few)
        return {};
    return fmt::format("; expected {}{}", valid.size() > 1 ? "one of " : "", fmt::join(valid, ", "));
}

} // namespace roadloom
