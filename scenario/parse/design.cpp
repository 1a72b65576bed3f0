#include "base/text.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr Range level_values{-1e12, 1e12};

bool is_level_word(const YamlValue& level) {
    const std::string text(trimmed(level.as_text().value_or("")));
    return !text.empty() && !is_digit(text[0]) && !leading_name(text).empty() && !level.is_word("true") &&
           !level.is_word("false");
}

/// Where one level is a word, all are. Returns their dimension.
Dimension read_levels(const YamlValue& entry, Factor& factor) {
    const std::vector<YamlValue> items = entry.at_most(limits::most_protocol_entries, "levels").one_or_more();
    const bool has_words = std::ranges::any_of(items, is_level_word);
    Dimension dimension = Dimension::any;
    for (const YamlValue& item : items)
        dimension = has_words || dimension != Dimension::any ? dimension : dimension_of(item);
    for (const YamlValue& item : items) {
        Level level{static_cast<double>(factor.levels.size())};
        if (has_words)
            level.word = read_name(item).value;
        else if (const auto number = item.as_flag() ? std::optional(*item.as_flag() ? 1.0 : 0.0)
                                                    : item.quantity(dimension, level_values))
            level.value = *number;
        else
            continue;
        if (std::ranges::any_of(factor.levels, [&](const Level& other) {
                return has_words ? other.word == level.word : other.value == level.value;
            }))
            item.error(fmt::format(
                "the level {} is given twice, so the design cannot be balanced; 'repeats' gives each cell more trials",
                in_quotes(item.as_text().value_or(""))));
        factor.levels.push_back(std::move(level));
    }
    if (items.empty())
        entry.error("a factor needs its levels, as in [1.5 s, 3 s] or [young, old]");
    if (factor.levels.empty())
        factor.levels.push_back({1});
    return dimension;
}

auto as_factors(std::vector<Factor> Design::*list) {
    return [list](const KeyValue& value, Scenario& scenario) {
        Network& network = scenario.network;
        std::size_t combinations = 1;
        for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "factors").entries()) {
            Factor factor{.name = entry.key(), .variable = network.variables.size(), .source = entry.key_source()};
            if (const auto fault = variable_name_fault(factor.name))
                entry.key_error(fmt::format("a factor cannot be called {}: {}", in_quotes(factor.name), *fault));
            else if (network.design.factor_named(factor.name) != nullptr)
                entry.key_error(
                    fmt::format("{} cannot vary both between and within participants", in_quotes(factor.name)));
            else if (network.variable_named(factor.name))
                entry.key_error(fmt::format("a factor is a variable itself; take {} out of 'variables' or 'staircases'",
                                            in_quotes(factor.name)));
            const Dimension dimension = read_levels(entry, factor);
            if (combinations * factor.levels.size() > limits::most_trials) {
                entry.key_error(fmt::format("with {} the factors have more than {} combinations",
                                            in_quotes(factor.name), limits::most_trials));
                factor.levels.resize(1);
            }
            combinations *= factor.levels.size();
            network.variables.push_back({factor.name, factor.levels.front().value, dimension});
            (network.design.*list).push_back(std::move(factor));
        }
    };
}

std::optional<std::size_t> factor_within(const Name& name, std::string_view key, const Design& design,
                                         ScenarioReading& reading) {
    NameTable names("factor within participants");
    for (const Factor& factor : design.within)
        names.add(factor.name);
    return names.resolve(name, key, reading.diagnostics);
}

void read_blocks(const KeyValue& value, Network& network) {
    for (const YamlValue& item : value.one_or_more())
        if (const auto index = factor_within(read_name(item), "blocks", network.design, value.reading))
            network.design.within[*index].is_blocked = true;
}

/// Practice or catch trials, with the scenario that they belong to.
struct ExtraTrialsReading {
    ExtraTrials trials;
    std::optional<Name> until;
    const Network* network = nullptr;
    explicit operator ExtraTrials&() { return trials; }
};

void read_extra_levels(const KeyValue& value, ExtraTrialsReading& extra) {
    const Design& design = extra.network->design;
    extra.trials.levels.resize(design.within.size());
    for (const YamlValue& entry : value.entries()) {
        const auto index = factor_within({entry.key(), entry.key_source()}, "with", design, value.reading);
        if (!index)
            continue;
        const Factor& factor = design.within[*index];
        std::optional<double>& level = extra.trials.levels[*index];
        if (factor.levels.front().word.empty()) {
            level = entry.as_flag() ? std::optional(*entry.as_flag() ? 1.0 : 0.0)
                                    : entry.quantity(extra.network->variables[factor.variable].dimension, level_values);
            continue;
        }
        Words words;
        std::ranges::transform(factor.levels, std::back_inserter(words), &Level::word);
        if (const auto word = entry.keyword(words))
            level = factor.levels[*word].value;
    }
}

const ValueForm a_trial_count = a_whole_number(0, limits::most_trials);

const KeyTable<ExtraTrialsReading> extra_trial_keys{
    {"trials", a_trial_count, &ExtraTrials::count, required, "How many; of practice with a criterion, the most"},
    {"with", by_name(a_name), read_extra_levels, "", "Levels of their own, by factor within participants"},
    {"actors", a_flag, &ExtraTrials::has_actors, "",
     "Whether the trial's actors are there: by default in practice, but not in a catch trial"}};

const KeyTable<ExtraTrialsReading> criterion_keys{{"until", an_expression, &ExtraTrialsReading::until, "",
                                                   "Practice is over once this holds at the end of a practice trial"}};

/// A number is how many.
auto as_extra_trials(ExtraTrials Design::*kind) {
    return [kind](const KeyValue& value, Scenario& scenario) {
        const bool is_practice = kind == &Design::practice;
        ExtraTrialsReading extra{.trials = {.has_actors = is_practice}, .network = &scenario.network};
        if (value.is_text()) {
            extra.trials.count = static_cast<int>(value.integer(0, limits::most_trials).value_or(0));
        } else {
            const YamlMap map = value.map(names_of(value.form.parts.back().tables));
            extra_trial_keys.read(map, extra, value.reading);
            if (is_practice)
                criterion_keys.read(map, extra, value.reading);
        }
        scenario.network.design.*kind = extra.trials;
        if (is_practice)
            scenario.design.until = extra.until;
    };
}

template <typename Member>
auto in_design(Member Design::*member) {
    return [member](const KeyValue& value, Scenario& scenario) { read_value(value, scenario.network.design.*member); };
}

void read_planned_participants(const KeyValue& value, Scenario& scenario) {
    read_value(value, scenario.network.design.participants);
    scenario.design.participants_source = value.source();
}

void read_what_follows(const KeyValue& value, Scenario& scenario) {
    read_value(value, scenario.design.then);
}

const ValueForm factor_levels = by_name(any_of({a_name, list_of(a_name, 1)}));

} // namespace

const KeyTable<Scenario> study_design_keys{
    {"between", factor_levels, as_factors(&Design::between), "",
     "By factor, its levels. Participants take them in turn."},
    {"within", factor_levels, as_factors(&Design::within), "",
     "By factor, its levels. Each participant meets every combination."},
    {"order", one_of({"latin_square", "random", "fixed"}), in_design(&Design::order), "latin_square", "Of the cells"},
    {"repeats", a_whole_number(1, limits::most_trials), in_design(&Design::repeats), "1", "The trials of each cell"},
    {"blocks", any_of({a_name, list_of(a_name)}), read_blocks, "",
     "The factors within that keep their level for a block of trials"},
    {"practice", any_of({a_trial_count, section_of({&extra_trial_keys, &criterion_keys})}),
     as_extra_trials(&Design::practice), "", "Trials before the first that counts"},
    {"catch", any_of({a_trial_count, section_of({&extra_trial_keys})}), as_extra_trials(&Design::catches), "",
     "Trials in which nothing happens, at random places"},
    {"participants", a_whole_number(1, 1e6), read_planned_participants, "",
     "How many are planned. It is an error if they cannot be balanced."},
    {"then", a_name, read_what_follows, "",
     "After the last trial, the drive goes on to the end of this node, or with 'rules' until one stops it"},
    {"window", interval_of(a_time({-600, 600})), in_design(&Design::window), "[-2 s, 8 s]",
     "The time around a trial's event in which its measures are taken"}};

void read_study_design(const KeyValue& value, Scenario& scenario) {
    scenario.network.design.is_given = true;
    scenario.network.design.source = value.key_source();
    const YamlMap map = study_design_keys.read(value, scenario, value.reading);
    scenario.unread.variables =
        scenario.unread.variables || map.has_stray_key() || (!value.is_map() && !value.is_empty());
}

void add_trial_readouts(const YamlMap& top, Network& network) {
    const auto entries_of = [](const YamlValue& value) {
        return value.is_map() ? value.entries() : std::vector<YamlValue>();
    };
    const auto is_trial_key = [](const YamlValue& key) {
        return lower_case(key.key()) == "trial" && key.as_flag().value_or(false);
    };
    for (const char* section : {"courses", "areas", "maps", "groups"})
        for (const YamlValue& node : entries_of(top[section]))
            if (!network.design.readouts && std::ranges::any_of(entries_of(node), is_trial_key))
                network.design.readouts = add_readouts(network, "trial", trial_readouts);
    if (network.design.readouts)
        network.variables[network.design.readout(TrialReadout::next)].initial =
            network.design.practice.count > 0 ? -1 : 1;
}

void check_owner_name(const YamlValue& entry, std::string_view noun, const Network& network) {
    const std::string& name = entry.key();
    const auto is_its = [&](const Variable& variable) { return variable.name.starts_with(name + '.'); };
    if (const auto fault = variable_name_fault(name))
        entry.key_error(fmt::format("a {} cannot be called {}: {}", noun, in_quotes(name), *fault));
    else if (is_digit(name[0]))
        entry.key_error(
            fmt::format("a {} cannot be called {}: its name must not start with a digit", noun, in_quotes(name)));
    else if (name == "trial" || name == "gaze" || std::ranges::any_of(network.variables, is_its))
        entry.key_error(fmt::format("a {} cannot be called {}: expressions read '{}.NAME' of something else", noun,
                                    in_quotes(name), name));
}

std::size_t add_readouts(Network& network, std::string_view owner, std::span<const std::string_view> readouts) {
    for (const std::string_view readout : readouts)
        network.variables.push_back({fmt::format("{}.{}", owner, readout)});
    return network.variables.size() - readouts.size();
}

} // namespace roadloom
