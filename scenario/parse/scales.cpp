// Questionnaires. Those that are built in stand in data/tables/scales.yaml, with the same keys.
#include "base/text.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

const Words built_in_scales(built_in_scale_names.begin(), built_in_scale_names.end());
constexpr Range scale_values{-1e6, 1e6};

const KeyTable<ScaleItem> scale_item_keys{
    {"text", a_text, &ScaleItem::text, "", "The question"},
    {"low", a_text, &ScaleItem::low, "", "The words at the low end, in place of the scale's"},
    {"high", a_text, &ScaleItem::high, "", "The words at the high end"},
    {"reversed", a_flag, &ScaleItem::is_reversed, "false", "In scores, it counts from the other end"}};

/// An item that the scale has already is reworded.
void read_scale_items(const KeyValue& value, Scale& scale) {
    const bool has_items = !scale.items.empty();
    NameTable known("item");
    for (const ScaleItem& item : scale.items)
        known.add(item.name);
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "items").entries()) {
        const auto index = has_items
                               ? known.resolve({entry.key(), entry.key_source()}, "items", value.reading.diagnostics)
                               : std::nullopt;
        if (has_items && !index)
            continue;
        ScaleItem& item = index ? scale.items[*index] : scale.items.emplace_back(scale.usual_item);
        item.name = entry.key();
        if (entry.is_text())
            item.text = read_name(entry).value;
        else if (const YamlMap map = scale_item_keys.read(entry, item, value.reading); map && item.text.empty())
            map.required("text");
    }
}

auto as_end_words(std::string ScaleItem::*end) {
    return [end](const KeyValue& value, Scale& scale) {
        scale.usual_item.*end = value.text().value_or("");
        for (ScaleItem& item : scale.items)
            item.*end = scale.usual_item.*end;
    };
}

void read_scale_labels(const KeyValue& value, Scale& scale) {
    scale.labels.clear();
    for (const YamlValue& item : value.items())
        scale.labels.push_back(item.as_text().value_or(""));
}

void read_scale_scores(const KeyValue& value, Scale& scale) {
    ExpressionNames names{NameTable("item")};
    for (const ScaleItem& item : scale.items)
        names.variables.add(item.name);
    scale.scores.clear();
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "scores").entries()) {
        if (!is_name(entry.key()))
            entry.key_error(fmt::format("a score cannot be called {}: a name has only letters, digits and '_'",
                                        in_quotes(entry.key())));
        const auto formula = compile_expression(read_name(entry), entry.key(), names, value.reading.diagnostics);
        if (formula &&
            std::ranges::any_of(formula->operands, [](Operand each) { return each.kind != Operand::Kind::variable; }))
            entry.error(
                "a score can read only the scale's items, and none that has a measure's name, such as speed or time");
        else if (formula)
            scale.scores.push_back({entry.key(), *formula});
    }
}

ScaleScore mean_score(const Scale& scale) {
    Expression mean{.text = "the mean of the items", .formula = "(0"};
    for (std::size_t item = 0; item < scale.items.size(); ++item) {
        mean.formula += fmt::format(" + v{}", item);
        mean.operands.push_back({Operand::Kind::variable, item});
    }
    mean.formula += fmt::format(") / {}", scale.items.size());
    return {"score", std::move(mean)};
}

Scale read_scale(const YamlValue& entry, ScenarioReading& reading);

Scale built_in_scale(const std::string& name, ScenarioReading& reading) {
    return read_scale(
        read_yaml(reading.files, "tables/scales.yaml", reading.diagnostics).map(built_in_scales).required(name),
        reading);
}

void read_like(const KeyValue& value, Scale& scale) {
    if (const auto index = value.keyword(built_in_scales))
        scale = built_in_scale(built_in_scales[*index], value.reading);
}

Scale read_scale(const YamlValue& entry, ScenarioReading& reading) {
    Scale scale;
    const YamlMap map = scale_keys.read(entry, scale, reading);
    scale.name = entry.key();
    const double steps = scale.range.size() / scale.step;
    if (map && scale.items.empty() && !map["like"] && !map.has_stray_key())
        entry.error("a scale needs 'items', as in {trust: I trust the car.}");
    else if (steps < 1 || steps >= limits::most_choices || std::abs(steps - std::round(steps)) > 1e-6)
        entry.error(fmt::format("its 'step' must divide its 'range' into 2 to {} choices", limits::most_choices));
    else if (!scale.labels.empty() && scale.labels.size() != scale.choices())
        entry.error(fmt::format("it has {} choices, but {} labels", scale.choices(), scale.labels.size()));
    if (scale.scores.empty())
        scale.scores.push_back(mean_score(scale));
    return scale;
}

void add_scale(Scale scale, Network& network) {
    for (ScaleScore& score : scale.scores)
        score.variable = add_readouts(network, scale.name, std::array{std::string_view(score.name)});
    network.protocol.scales.push_back(std::move(scale));
}

} // namespace

const KeyTable<Scale> scale_keys{
    {"like", one_of(built_in_scales), read_like, "", "A built-in scale, which the other keys reword"},
    {"title", a_text, &Scale::title, "", "The heading of each question"},
    {"range", interval_of(a_number(scale_values)), &Scale::range, "[1, 7]", "The lowest and the highest answer"},
    {"step", a_number({1e-3, scale_values.high}), &Scale::step, "1", "Between two answers"},
    {"labels", list_of(a_text), read_scale_labels, "", "One for each answer"},
    {"low", a_text, as_end_words(&ScaleItem::low), "", "The words at the low end"},
    {"high", a_text, as_end_words(&ScaleItem::high), "", "The words at the high end"},
    {"items", by_name(any_of({a_text, section_of({&scale_item_keys})})), read_scale_items, "",
     "The questions, by name"},
    {"scores", by_name(an_expression), read_scale_scores, "",
     "By name, a formula over the items. By default, 'score' is their mean."}};

void read_scales(const KeyValue& value, Network& network) {
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "scales").entries()) {
        check_owner_name(entry, "scale", network);
        add_scale(read_scale(entry, value.reading), network);
    }
}

void add_built_in_scales(Scenario& scenario, ScenarioReading& reading) {
    const auto add_asked = [&](const std::vector<StepDescription>& steps) {
        for (const StepDescription& step : steps)
            if (step.scale && std::ranges::count(built_in_scales, step.scale->value) > 0 &&
                std::ranges::count(scenario.network.protocol.scales, step.scale->value, &Scale::name) == 0)
                add_scale(built_in_scale(step.scale->value, reading), scenario.network);
    };
    std::ranges::for_each(scenario.steps, add_asked);
    std::ranges::for_each(scenario.rules, add_asked, &RuleDescription::steps);
}

} // namespace roadloom
