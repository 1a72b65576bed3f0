#include "base/fields.hpp"

#include "base/assert.hpp"

#include <algorithm>
#include <stdexcept>

namespace roadloom {

FieldValue Field::get() const {
    if (null_while_0 != nullptr && *null_while_0 == 0)
        return {};
    return bytes.empty() ? value_ : get_(bytes.data());
}

std::string_view Field::keyword() const {
    const auto index = static_cast<std::size_t>(std::get<std::int64_t>(get()) - keywords.first);
    if (index >= keywords.names.size())
        throw std::out_of_range(name + " is of no known kind");
    return keywords.names[index];
}

Field Field::shown_if(bool condition) && {
    is_shown = condition;
    return std::move(*this);
}

Field Field::hidden() && {
    return std::move(*this).shown_if(false);
}

Field Field::not_stored() && {
    is_stored = false;
    return std::move(*this);
}

Field Field::detached() && {
    value_ = get();
    bytes = {};
    return std::move(*this).not_stored();
}

const Field* Fields::find(std::string_view name) const {
    const auto found = std::ranges::find(*this, name, &Field::name);
    return found != end() ? &*found : nullptr;
}

std::vector<std::string> Fields::names() const {
    std::vector<std::string> all(size());
    std::ranges::transform(*this, all.begin(), &Field::name);
    return all;
}

Fields Fields::shown() && {
    std::erase_if(*this, [](const Field& field) { return !field.is_shown; });
    return std::move(*this);
}

Fields Fields::stored() && {
    std::erase_if(*this, [](const Field& field) { return !field.is_stored; });
    return std::move(*this);
}

Fields Fields::without(std::initializer_list<std::string_view> unwanted) && {
    ROADLOOM_ASSERT(std::ranges::all_of(unwanted, [&](std::string_view name) { return find(name) != nullptr; }));
    std::erase_if(*this, [&](const Field& field) { return std::ranges::count(unwanted, field.name) > 0; });
    return std::move(*this);
}

Fields Fields::starting_with(std::string_view first) && {
    for (auto next = begin(); !first.empty(); ++next) {
        const std::string_view name = first.substr(0, first.find(' '));
        first.remove_prefix(std::min(name.size() + 1, first.size()));
        const auto found = std::ranges::find(next, end(), name, &Field::name);
        ROADLOOM_ASSERT(found != end());
        std::rotate(next, found, found + 1);
    }
    return std::move(*this);
}

Fields Fields::prefixed(std::string_view prefix) && {
    for (Field& field : *this)
        field.name.insert(0, prefix);
    return std::move(*this);
}

Fields operator+(Fields first, Fields second) {
    first.insert(first.end(), std::make_move_iterator(second.begin()), std::make_move_iterator(second.end()));
    return first;
}

} // namespace roadloom
