#include "scenario/parse/story_draft.hpp"

#include <fmt/format.h>
#include <set>

namespace roadloom {

std::optional<Parameter> RoleReading::number(const YamlValue& value, const ValueForm& form) {
    std::optional<Parameter> read = reading.numbers.parameter(value, form.dimension, form.limits);
    if (read && read->formula && !read->formula->operands.empty())
        role.formulas.emplace_back(value.key(), *read);
    return read;
}

std::optional<Parameter> RoleReading::number(const YamlMap& map, const KeyList& table, std::string_view key) {
    return number(map[key], table.form_of(key));
}

std::optional<EntityIndex> RoleReading::entity_named(const YamlValue& value) {
    if (!value)
        return std::nullopt;
    const Name name = read_name(value);
    if (const auto index = draft.entities.find(name.value))
        return *index + 1;
    if (value.is_word("driver"))
        return draft.board.driver;
    if (value.is_word("self"))
        return role.entity;
    if (!name.value.empty())
        value.error(fmt::format("'{}' is neither the driver nor an actor of this node{}", name.value,
                                draft.entities.hint(name.value, reading.diagnostics)));
    return std::nullopt;
}

std::size_t RoleReading::step_named(const YamlValue& value) {
    const Name name = read_name(value);
    const auto [named, is_new] = draft.steps.try_emplace(name.value, StoryDraft::NamedStep{0, name.source});
    if (is_new)
        named->second.element = add({});
    return named->second.element;
}

std::size_t RoleReading::add(StoryElement element) {
    constexpr std::size_t most_steps = 20000; // aliases and rows of actors multiply them
    if (draft.board.elements.size() >= most_steps)
        throw InputError(fmt::format("the actors of a node may have {} steps in all", most_steps), entity().source);
    draft.board.elements.push_back(std::move(element));
    return draft.board.elements.size() - 1;
}

void drop_repeats(std::vector<Diagnostic>& diagnostics, std::size_t known) {
    std::set<std::tuple<int, int, std::string>> seen;
    const auto repeats = std::remove_if(
        diagnostics.begin() + static_cast<std::ptrdiff_t>(known), diagnostics.end(), [&](const Diagnostic& each) {
            return !seen.emplace(each.source.line, each.source.column, each.message).second;
        });
    diagnostics.erase(repeats, diagnostics.end());
}

} // namespace roadloom
