#include "scenario/parse/keys.hpp"

#include "scenario/parse/sections.hpp"

#include <limits>

namespace roadloom {
namespace {

template <typename T>
bool store(std::optional<T> result, T& field) {
    if (result)
        field = std::move(*result);
    return result.has_value();
}

} // namespace

ValueForm a_whole_number(double least, double most) {
    return {.kind = ValueForm::Kind::integer, .limits = {least, most}};
}

ValueForm one_of(Words words) {
    return {.kind = ValueForm::Kind::keyword, .words = std::move(words)};
}

ValueForm interval_of(ValueForm quantity) {
    quantity.kind = ValueForm::Kind::interval;
    return quantity;
}

ValueForm or_formula(ValueForm quantity, std::optional<NodeParameter::Target> target) {
    quantity.takes_formula = true;
    quantity.target = target;
    return quantity;
}

ValueForm list_of(ValueForm item, double least) {
    return {.kind = ValueForm::Kind::list, .limits = {least}, .parts = {std::move(item)}};
}

ValueForm pair_of(ValueForm item) {
    return {.kind = ValueForm::Kind::pair, .parts = {std::move(item)}};
}

ValueForm by_name(ValueForm item) {
    return {.kind = ValueForm::Kind::by_name, .parts = {std::move(item)}};
}

ValueForm section_of(KeyLists tables, Words only) {
    return {.kind = ValueForm::Kind::section, .words = std::move(only), .tables = std::move(tables)};
}

ValueForm any_of(std::vector<ValueForm> alternatives) {
    return {.kind = ValueForm::Kind::any_of, .parts = std::move(alternatives)};
}

bool read_value(const KeyValue& value, double& field) {
    const ValueForm& form = value.form;
    ROADLOOM_ASSERT(form.kind == ValueForm::Kind::quantity && form.takes_formula == form.target.has_value());
    if (!form.target && value.reading.numbers.is_variable(value)) {
        value.error("this takes a plain number, and no variable; to vary it, make a node for each value, and choose "
                    "among them with 'when'");
        return false;
    }
    return store(form.target ? value.reading.numbers.of_node(value, form.dimension, form.limits, *form.target)
                             : value.quantity(form.dimension, form.limits),
                 field);
}

bool read_value(const KeyValue& value, Range& field) {
    ROADLOOM_ASSERT(value.form.kind == ValueForm::Kind::interval);
    return store(value.interval(value.form.dimension, value.form.limits), field);
}

bool read_value(const KeyValue& value, bool& field) {
    ROADLOOM_ASSERT(value.form.kind == ValueForm::Kind::flag);
    return store(value.flag(), field);
}

bool read_value(const KeyValue& value, std::string& field) {
    return store(value.text(), field);
}

bool read_value(const KeyValue& value, std::int64_t& field) {
    if (value.form.kind == ValueForm::Kind::keyword)
        return store(value.keyword<std::int64_t>(value.form.words), field);
    ROADLOOM_ASSERT(value.form.kind == ValueForm::Kind::integer);
    const auto [least, most] = value.form.limits;
    return store(value.integer(static_cast<std::int64_t>(least), std::isinf(most)
                                                                     ? std::numeric_limits<std::int64_t>::max()
                                                                     : static_cast<std::int64_t>(most)),
                 field);
}

bool read_value(const KeyValue& value, Name& field) {
    field = read_name(value);
    return true;
}

void KeyList::add(KeySpec key) {
    names_.push_back(key.name);
    keys_.push_back(std::move(key));
}

std::size_t KeyList::index_of(std::string_view name) const {
    ROADLOOM_ASSERT(std::ranges::count(names_, name) == 1);
    return static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
}

Words names_of(const KeyLists& tables) {
    Words names;
    for (const KeyList* table : tables)
        names.insert(names.end(), table->names().begin(), table->names().end());
    return names;
}

} // namespace roadloom
