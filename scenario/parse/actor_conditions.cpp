// When an actor's steps start and end.
#include "base/text.hpp"
#include "scenario/parse/story_draft.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

using Relation = Threshold::Relation;
using TestedQuantity = EntityTest::Quantity;

/// A key that compares a number of one entity.
struct EntityKey {
    std::string_view key;
    TestedQuantity quantity;
    Relation relation;
    bool has_other = false;
};

constexpr std::array<EntityKey, 9> entity_tests{{{"distance", TestedQuantity::distance, Relation::at_most, true},
                                                 {"further_than", TestedQuantity::distance, Relation::more, true},
                                                 {"headway", TestedQuantity::time_headway, Relation::at_most, true},
                                                 {"ttc", TestedQuantity::time_to_collision, Relation::at_most, true},
                                                 {"ahead_by", TestedQuantity::lead, Relation::at_least, true},
                                                 {"faster_than", TestedQuantity::speed, Relation::more},
                                                 {"slower_than", TestedQuantity::speed, Relation::less},
                                                 {"stood_for", TestedQuantity::standing_time, Relation::at_least},
                                                 {"travelled", TestedQuantity::travelled, Relation::at_least}}};

const ValueForm a_span_of_time = or_formula(a_time({0, 3600}));
const ValueForm a_tested_length = or_formula(a_length({0, 1e6}));
const ValueForm a_tested_speed = or_formula(a_speed({0, limits::speed.high}));

Counterpart read_counterpart(const YamlValue& value, RoleReading& from) {
    const std::string text = value.as_text().value_or("");
    const bool is_formula = !from.draft.entities.find(text) && !value.is_word("driver") && !value.is_word("self") &&
                            (!is_name(text) || is_digit(text[0]) || from.reading.numbers.is_variable(value));
    if (value.is_map() || is_formula)
        return from.place(value);
    return from.entity_named(value).value_or(0);
}

void add_entity_tests(const YamlMap& map, RoleReading& from, std::vector<Condition>& all) {
    const EntityIndex driver = from.draft.board.driver.value_or(0);
    const EntityIndex subject = from.entity_named(map["of"]).value_or(driver);
    const Counterpart other = map["to"] ? read_counterpart(map["to"], from)
                                        : Counterpart(subject == from.role.entity ? driver : from.role.entity);
    const std::size_t known = all.size();
    bool uses_other = false;
    for (const EntityKey& each : entity_tests)
        if (const auto value = from.number(map, actor_condition_keys, each.key)) {
            EntityTest test{.entities = {subject}, .quantity = each.quantity, .threshold = {each.relation, *value}};
            test.measuring.along = Measuring::Along::lane;
            if (each.has_other)
                test.other = other;
            if (each.quantity == TestedQuantity::distance)
                test.measuring.axis = Measuring::Axis::straight;
            uses_other = uses_other || each.has_other;
            all.push_back({std::move(test)});
        }
    if (map["past"]) // with its front
        all.push_back(
            {EntityTest{.entities = {subject},
                        .quantity = TestedQuantity::lead,
                        .other = read_counterpart(map["past"], from),
                        .threshold = {Relation::at_least, constant(-from.draft.board.entities[subject].size.length)}}});
    if (has_error(from.reading.diagnostics))
        return;
    if (!uses_other)
        map["to"].error("this needs a distance, headway, ttc, further_than or ahead_by beside it");
    if (all.size() == known)
        map["of"].error("this needs something to test beside it, such as a distance or a speed");
}

void add_cue_test(RoleReading& from, const YamlValue& where, std::vector<Condition>& all) {
    if (from.own["enters"])
        where.error("'stage' begins the actions of an actor that enters, so none of them can wait for it");
    all.push_back({CueTest{from.role.entity}});
}

void add_formula_test(const YamlValue& value, RoleReading& from, std::vector<Condition>& all) {
    if (auto formula = from.reading.numbers.condition(value, true))
        all.push_back({FormulaTest{std::move(*formula)}});
}

void add_conditions(const YamlValue& value, RoleReading& from, std::vector<Condition>& all) {
    if (value.is_word("staged") && !from.reading.numbers.is_variable(value))
        return add_cue_test(from, value, all);
    if (value.is_text())
        return add_formula_test(value, from, all);
    const YamlMap map = value.map(actor_condition_keys.names());
    if (value.is_empty())
        value.error("needs a condition, such as {headway: 3 s}");
    add_entity_tests(map, from, all);
    if (const auto time = from.number(map, actor_condition_keys, "time"))
        all.push_back({TimeTest{{Relation::at_least, *time}, true}});
    if (const auto aspect = map["signal"].keyword(actor_condition_keys.form_of("signal").words))
        all.push_back({SignalTest{std::nullopt, actor_condition_keys.form_of("signal").words[*aspect]}});
    if (const auto side = map["free"].keyword<Side>(a_side.words)) {
        from.role.looks_beside = true;
        all.push_back(
            {EntityTest{.entities = {from.role.entity},
                        .quantity = *side == Side::left ? TestedQuantity::free_left : TestedQuantity::free_right,
                        .threshold = {Relation::at_least, constant(1)}}});
    }
    if (map["button"])
        all.push_back({ButtonTest{from.reading.button_uses.emplace_back(read_name(map["button"])).value}});
    if (map["after"])
        all.push_back({ElementTest{from.step_named(map["after"])}});
    if (map["if"])
        add_formula_test(map["if"], from, all);
    if (map["and"])
        add_conditions(map["and"], from, all);
}

} // namespace

const KeyTable<Condition> actor_condition_keys{
    {"of", a_name, {}, "driver", "Who is tested: the driver, self, or an actor of this node"},
    {"to", any_value, {}, "", "Against whom, or which place. By default this actor, and for itself the driver."},
    {"distance", a_tested_length, {}, "", "At most, in a straight line between the two"},
    {"further_than", a_tested_length, {}, "", "Likewise, more than"},
    {"headway", a_span_of_time, {}, "", "At most: the way to the other, over its own speed"},
    {"ttc", a_span_of_time, {}, "", "At most: the way to the other, over the speed at which they close in"},
    {"ahead_by", or_formula(a_length({-1e4, 1e4})), {}, "", "At least, from the other's front to its own rear"},
    {"past", any_value, {}, "", "Its front has passed this place, or this one's front"},
    {"faster_than", a_tested_speed, {}, "", "Its speed is higher"},
    {"slower_than", a_tested_speed, {}, "", "Its speed is lower"},
    {"stood_for", a_span_of_time, {}, "", "At least"},
    {"travelled", a_tested_length, {}, "", "At least, since it came"},
    {"time", a_span_of_time, {}, "", "At least, since the step before has ended"},
    {"signal", one_of({"red", "red_amber", "green", "amber", "off"}), {}, "", "What the driver's next light shows"},
    {"free", one_of({"left", "right"}), {}, "", "This actor could move into the lane on that side"},
    {"button", a_name, {}, "", "It is pressed"},
    {"after", a_name, {}, "", "The step of this name has ended"},
    {"if", an_expression, {}, "", "Over the variables and the driver's measures"},
    {"and", any_value, {}, "", "Further conditions, with an 'of' and a 'to' of their own"}};

ValueForm conditions_form() {
    const ValueForm one = any_of({an_expression, section_of({&actor_condition_keys})});
    return any_of({one, list_of(one, 1)});
}

ConditionGroups RoleReading::conditions(const YamlValue& value) {
    if (value.is_list() && value.is_empty())
        value.error("needs a condition, such as {headway: 3 s}");
    ConditionGroups groups;
    for (const YamlValue& item : value.one_or_more())
        add_conditions(item, *this, groups.emplace_back());
    return groups;
}

} // namespace roadloom
