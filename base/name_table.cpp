#include "base/name_table.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {

void NameTable::add(const std::string& name) {
    numbers_.try_emplace(name, names_.size());
    names_.push_back(name);
}

void NameTable::add_keyword(const std::string& name) {
    keywords_.try_emplace(lower_case(name), find(name).value_or(names_.size()));
    add(name);
}

std::optional<std::size_t> NameTable::find(std::string_view name) const {
    if (const auto exact = numbers_.find(name); exact != numbers_.end())
        return exact->second;
    const auto found = keywords_.find(lower_case(name));
    return found == keywords_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> NameTable::resolve(const Given<std::string>& name, std::string_view key,
                                              std::vector<Diagnostic>& diagnostics) const {
    if (const auto number = find(name.value))
        return number;
    const bool follows_a_fault = (name.value.empty() || !complete_) && has_error(diagnostics);
    if (!follows_a_fault)
        add_error(diagnostics, name.source,
                  fmt::format("{}: unknown {} {}{}", key, noun_, in_quotes(name.value), hint(name.value, diagnostics)));
    return std::nullopt;
}

std::string NameTable::hint(std::string_view name, const std::vector<Diagnostic>& diagnostics) const {
    constexpr std::size_t most_comparisons = 2'000'000;
    const std::size_t weight = 1 + name.size() * name.size() / 100; // of a comparison
    return diagnostics.size() * names_.size() * weight < most_comparisons ? spelling_hint(name, names_) : "";
}

} // namespace roadloom
