#include "records/analysis/row_context.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

std::string si_unit_of(Dimension dimension) {
    switch (dimension) {
    case Dimension::length:
        return "m";
    case Dimension::time:
        return "s";
    case Dimension::speed:
        return "m/s";
    case Dimension::angle:
        return "rad";
    case Dimension::acceleration:
        return "m/s2";
    case Dimension::frequency:
        return "Hz";
    default:
        return "";
    }
}

/// It is a number only if it is written as JSON writes one, so that a code such as "007" stays as it is.
void add_attribute_column(TableLine& line, const std::string& name, const std::string& text) {
    const ColumnHeading heading{name, "", "An attribute of the participant"};
    const Json number = Json::parse(text, nullptr, false);
    if (number.is_number_integer() && std::to_string(number.get<std::int64_t>()) == text)
        line.add(heading, number.get<std::int64_t>());
    else if (number.is_number_float() && text.find_first_not_of("-.0123456789") == std::string::npos &&
             text.find('.') != std::string::npos)
        line.entries.push_back({line.role, heading, ColumnType::real, number.get<double>()});
    else
        line.add(heading, text);
}

void add_factor_column(TableLine& line, const Network& network, const std::string& name, const Json& level) {
    ColumnHeading heading{name, "", "A factor"};
    if (const Factor* factor = network.design.factor_named(name)) {
        heading.unit = si_unit_of(network.variables[factor->variable].dimension);
        heading.detail =
            network.design.varies_by_trial(factor->variable) ? "within participants" : "between participants";
        for (const Level& each : factor->levels)
            heading.levels.push_back(each.word.empty() ? text_of_cell(real_cell(each.value)) : each.word);
    }
    if (level.is_string())
        line.add(std::move(heading), level.get<std::string>());
    else
        line.add(std::move(heading), level.is_number() ? level.get<double>() : NAN);
    // A catch trial, or --set, may give it a level that the design lacks.
    TableEntry& entry = line.entries.back();
    if (const std::string text = text_of_cell(entry.cell);
        !text.empty() && std::ranges::count(entry.heading.levels, text) == 0)
        entry.heading.levels.push_back(text);
}

const StoredEvent& start_event_of(const RecordedTrial* trial) {
    static const StoredEvent none;
    return trial != nullptr ? *trial->begun : none;
}

} // namespace

void add_run_columns(TableLine& line, const RunTrials* run) {
    line.add({"run", "", "The run's number in the study"}, run != nullptr ? run->run.id : 0);
    line.add({"participant", "", "The participant's id"}, run != nullptr ? run->run.participant() : "");
}

void add_trial_columns(TableLine& line, const RecordedTrial* trial) {
    const StoredEvent& begun = start_event_of(trial);
    line.add({"trial", "", "The trial's number in its session", "from 1; practice trials count by themselves"},
             integer_in(begun, "trial"));
    line.add({"kind", "", "The kind of trial", "", levels_from(trial_kind_names)}, text_in(begun, "kind"));
}

void add_excluded_column(TableLine& line, const RunTrials* run) {
    line.add({"excluded", "", "Whether the run is excluded from the analysis", "", {"0", "1"}},
             run != nullptr && run->run.excluded.has_value());
}

TableLine line_in_context(const RunTrials* run, const RecordedTrial* trial) {
    TableLine line;
    add_run_columns(line, run);
    line.role = ColumnRole::attribute;
    if (run != nullptr)
        for (const auto& [name, text] : run->run.options.participant.attributes)
            add_attribute_column(line, name, text);
    line.role = ColumnRole::context;
    add_trial_columns(line, trial);
    const StoredEvent& begun = start_event_of(trial);
    line.add({"block", "", "The trial's block", "from 1"}, integer_in(begun, "block"));
    line.add({"place", "", "The trial's place among the main trials", "from 1"}, integer_in(begun, "place"));
    line.add({"node", "", "The node on which the trial began"}, text_in(begun, "node"));
    line.role = ColumnRole::factor;
    if (run != nullptr) {
        const Json& factors = begun.fields.contains("factors") ? begun.fields["factors"] : run->group;
        for (const auto& [name, level] : factors.items())
            add_factor_column(line, *run->network, name, level);
    }
    line.role = ColumnRole::context;
    add_excluded_column(line, run);
    return line;
}

void add_score_column(TableLine& line, const std::string& scale, const std::string& score, std::optional<double> value,
                      const std::string& detail) {
    line.role = ColumnRole::score;
    line.add({scale + '_' + score, "", fmt::format("Scale {}, {}", scale, score), detail}, value);
}

} // namespace roadloom
