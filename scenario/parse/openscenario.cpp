#include "scenario/parse/openscenario.hpp"

#include "base/text.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

namespace roadloom {
namespace {

using openscenario::CellTable;
using openscenario::ParameterValues;

constexpr std::size_t most_node_cells = 1000; // each is a storyboard in memory
constexpr std::size_t most_cells_checked = 100;

/// Where one value is no number, all are words.
Factor factor_of(const CellTable& table, std::size_t column) {
    Factor factor{.name = table.names[column], .source = table.sources[column], .is_tied = column > 0};
    const auto number_at = [&](const auto& row) { return openscenario::number_in_text(row[column].value_or("")); };
    const bool has_words =
        !std::ranges::all_of(table.rows, [&](const auto& row) { return std::isfinite(number_at(row).value_or(NAN)); });
    std::map<std::string, double> by_word;
    std::set<double> seen;
    for (const auto& row : table.rows) {
        const std::string word = has_words ? row[column].value_or("") : "";
        const double value = has_words ? by_word.try_emplace(word, static_cast<double>(by_word.size())).first->second
                                       : number_at(row).value_or(0);
        factor.by_cell.push_back(value);
        if (seen.insert(value).second)
            factor.levels.push_back({value, word});
    }
    return factor;
}

/// Nodes with the same distribution share its factors.
std::vector<Factor> add_factors(const CellTable& table, std::vector<Factor> Design::*list, Network& network) {
    std::vector<Factor> factors;
    for (std::size_t column = 0; column < table.names.size(); ++column) {
        Factor& factor = factors.emplace_back(factor_of(table, column));
        const Factor* known = network.design.factor_named(factor.name);
        if (known != nullptr && known->by_cell == factor.by_cell && levels_text(*known) == levels_text(factor)) {
            factor.variable = known->variable;
            continue;
        }
        if (network.variable_named(factor.name))
            throw InputError(fmt::format("the distribution makes {} a factor, and the scenario has that name already",
                                         in_quotes(factor.name)),
                             factor.source);
        factor.variable = network.variables.size();
        factor.is_tied = column > 0 && factors[column - 1].variable + 1 == factor.variable;
        network.variables.push_back({factor.name, factor.by_cell.front()});
        (network.design.*list).push_back(factor);
        if (!std::exchange(network.design.is_given, true))
            network.design.source = factor.source;
    }
    return factors;
}

void demand_level(std::optional<Expression>& only_if, const Factor& factor, double value) {
    Expression& all = only_if ? *only_if : only_if.emplace(Expression{.source = factor.source});
    const char* const joint = all.operands.empty() ? "" : " and ";
    all.text += fmt::format("{}{} == {}", joint, factor.name, value);
    all.formula += fmt::format("{}(v{} == {})", joint, all.operands.size(), value);
    all.operands.push_back({Operand::Kind::variable, factor.variable});
}

/// What `parameters` gives: plain values, and formulas over the design's factors.
class GivenParameters {
public:
    GivenParameters(const OpenScenarioDescription& story, const Network& network) : network_(network) {
        ExpressionNames names{.levels = network.design.level_words()};
        for (const Variable& variable : network.variables)
            names.variables.add(variable.name);
        for (const auto& [name, value] : story.parameters) {
            story.file->check_parameter(name);
            std::vector<Diagnostic> faults; // then it is a text
            const auto formula = compile_expression(value, name.value, names, faults);
            const bool is_plain = formula && formula->operands.empty() && openscenario::number_in_text(value.value);
            if (formula && !is_plain && !names.levels.contains(value.value))
                add_formula(name.value, *formula);
            else
                plain_[name.value] = value.value;
        }
    }

    const ParameterValues& plain() const { return plain_; }

    /// One for each combination of the levels that the formulas read.
    std::vector<OpenScenarioCell> cells(const Source& source) const {
        std::vector<std::map<std::size_t, double>> combinations(1); // by variable
        for (const auto& [variable, factor] : factors_)
            for (auto& before : std::exchange(combinations, {}))
                for (const double level : levels_of(*factor)) {
                    if (combinations.size() == most_node_cells)
                        throw InputError(
                            fmt::format("parameters: their factors may have {} combinations at most", most_node_cells),
                            source);
                    combinations.emplace_back(before)[variable] = level;
                }
        std::vector<OpenScenarioCell> cells;
        Evaluator evaluator;
        for (const auto& levels : combinations) {
            OpenScenarioCell& cell = cells.emplace_back(OpenScenarioCell{plain_});
            for (const auto& [variable, level] : levels)
                demand_level(cell.only_if, *factors_.at(variable), level);
            for (const auto& [name, formula] : formulas_) {
                const double value =
                    evaluator.value(formula, [&](Operand operand) { return levels.at(operand.index); });
                const Factor* alone = network_.design.factor_named(trimmed(formula.text));
                cell.values[name] =
                    (alone != nullptr ? alone->word_of(value) : std::nullopt).value_or(fmt::format("{}", value));
            }
        }
        return cells;
    }

private:
    void add_formula(const std::string& name, const Expression& formula) {
        for (const Operand operand : formula.operands) {
            const Factor* factor = operand.kind == Operand::Kind::variable
                                       ? network_.design.factor_named(network_.variables[operand.index].name)
                                       : nullptr;
            if (factor == nullptr)
                throw InputError(fmt::format("{}: the file is compiled before the drive, so a formula here can read "
                                             "only the design's factors",
                                             name),
                                 formula.source);
            factors_[operand.index] = factor;
        }
        formulas_[name] = formula;
    }

    /// With those of practice and catch trials.
    std::set<double> levels_of(const Factor& factor) const {
        const Design& design = network_.design;
        std::set<double> levels;
        for (const Level& level : factor.levels)
            levels.insert(level.value);
        for (const ExtraTrials* extra : {&design.practice, &design.catches})
            for (std::size_t index = 0; index < extra->levels.size(); ++index)
                if (const std::optional<double> level = extra->levels[index]; level && &design.within[index] == &factor)
                    levels.insert(*level);
        return levels;
    }

    const Network& network_;
    ParameterValues plain_;
    std::map<std::string, Expression> formulas_;
    std::map<std::size_t, const Factor*> factors_; // by variable
};

void open_node(NodeDescription& node, MapDescription& shape, Network& network, ScenarioReading& reading) {
    OpenScenarioDescription& story = *shape.openscenario;
    const Source& source = story.path.source;
    story.file = std::make_shared<openscenario::ScenarioFile>(reading.files.bytes(story.path.value, most_map_megabytes),
                                                              story.path.value, reading.files);
    const std::vector<OpenScenarioCell> own = GivenParameters(story, network).cells(source);
    const CellTable table = story.file->cells(own.front().values);
    if (!table.names.empty() && node.node.trial == TrialRole::none)
        throw InputError("file: a distribution's cells are trials, so this node needs 'trial: true'", source);
    if (table.rows.size() * own.size() > most_node_cells)
        throw InputError(
            fmt::format("file: this has {} cells, and a node may have {} at most; pick some with 'parameters'",
                        table.rows.size() * own.size(), most_node_cells),
            source);
    for (const auto& [name, value] : story.parameters)
        if (std::ranges::count(table.names, name.value) > 0 &&
            own.front().values.at(name.value) != own.back().values.at(name.value))
            throw InputError(fmt::format("{}: the distribution varies it already", name.value), name.source);

    const std::vector<Factor> factors = add_factors(table, &Design::within, network);
    std::set<ParameterValues> seen; // chance may draw a cell twice
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        if (!seen.insert(table.values_of(row)).second)
            continue;
        for (OpenScenarioCell cell : own) {
            for (const auto& [name, value] : table.values_of(row))
                cell.values[name] = value;
            for (const Factor& factor : factors)
                demand_level(cell.only_if, factor, factor.by_cell[row]);
            story.cells.push_back(std::move(cell));
        }
    }
    const Given<std::filesystem::path> map = story.file->map_file(story.cells.front().values);
    for (const OpenScenarioCell& cell : story.cells)
        if (story.file->map_file(cell.values).value != map.value)
            throw InputError("file: its cells have different maps, and a node has one; pick it with 'parameters'",
                             source);
    load_map_file(map, shape, reading);
}

/// The participant's number, and the parameters that are set.
std::pair<std::uint64_t, ParameterValues> read_settings(const std::filesystem::path& file, ScenarioFiles& files) {
    std::pair<std::uint64_t, ParameterValues> settings(1, {});
    if (files.why_missing(settings_file(file)))
        return settings;
    std::istringstream lines(files.bytes(settings_file(file)));
    lines >> settings.first >> std::ws;
    for (std::string name, value; std::getline(lines, name) && std::getline(lines, value);)
        settings.second[name] = value;
    return settings;
}

/// Participants take the cells in turn. Only this one's is compiled, but the maps of all are kept.
void open_alone(MapDescription& shape, Network& network, ScenarioReading& reading) {
    OpenScenarioDescription& story = *shape.openscenario;
    const auto [participant, given] = read_settings(story.path.value, reading.files);
    for (const auto& [name, value] : given)
        story.file->check_parameter({name, story.path.source});
    const CellTable table = story.file->cells(given);
    add_factors(table, &Design::between, network);
    const auto values_of = [&, &given = given](std::size_t cell) {
        ParameterValues values = table.values_of(cell);
        values.insert(given.begin(), given.end());
        return values;
    };
    const std::size_t count = table.rows.size();
    story.cells = {{values_of((participant % count + count - 1) % count)}};
    const Given<std::filesystem::path> map = story.file->map_file(story.cells.front().values);
    load_map_file(map, shape, reading);
    if (!reading.files.why_missing(settings_file(story.path.value)))
        return;
    for (std::size_t cell = 1; cell < count; ++cell) {
        const std::filesystem::path other = story.file->map_file(values_of(cell)).value;
        if (!reading.files.why_missing(other))
            reading.files.bytes(other, most_map_megabytes);
        if (other == map.value && cell % (count / most_cells_checked + 1) == 0)
            story.other_cells[cell + 1] = values_of(cell);
    }
}

template <typename Open>
void open_or_note_faults(OpenScenarioDescription& story, ScenarioReading& reading, Open open) {
    try {
        open();
    } catch (const InputError& error) {
        std::ranges::copy(error.diagnostics(), std::back_inserter(reading.diagnostics));
        story.file = nullptr;
    }
}

} // namespace

bool is_openscenario(std::string_view bytes, const std::filesystem::path& file) {
    constexpr std::size_t longest_prologue = 10000; // bytes, with a licence
    const std::string extension = lower_case(file.extension().string());
    return extension == ".xosc" || (extension != ".xodr" && (is_opendrive(bytes, {}) || bytes.starts_with('<')) &&
                                    bytes.substr(0, longest_prologue).find("<OpenSCENARIO") != std::string_view::npos);
}

std::filesystem::path settings_file(const std::filesystem::path& scenario) {
    std::error_code ignored;
    return std::filesystem::absolute(scenario, ignored).lexically_normal() / "settings";
}

void open_scenario_nodes(Scenario& scenario, ScenarioReading& reading) {
    for (NodeDescription& node : scenario.nodes)
        if (auto* shape = std::get_if<MapDescription>(&node.shape); shape != nullptr && shape->openscenario)
            open_or_note_faults(*shape->openscenario, reading,
                                [&] { open_node(node, *shape, scenario.network, reading); });
}

std::optional<Scenario> scenario_of_openscenario(std::string_view bytes, const std::filesystem::path& file,
                                                 ScenarioReading& reading) {
    Scenario scenario = scenario_of_one_node(file);
    Network& network = scenario.network;
    NodeDescription& node = scenario.nodes.front();
    MapDescription& shape = node.shape.emplace<MapDescription>();
    shape.openscenario = std::make_shared<OpenScenarioDescription>(OpenScenarioDescription{{file, {file.string()}}});
    open_or_note_faults(*shape.openscenario, reading, [&] {
        shape.openscenario->file = std::make_shared<openscenario::ScenarioFile>(bytes, file, reading.files);
        open_alone(shape, network, reading);
    });
    if (!shape.map || !shape.openscenario->file)
        return std::nullopt;
    node.node.trial = TrialRole::begins;
    network.design.readouts = add_readouts(network, "trial", trial_readouts);
    network.variables[network.design.readout(TrialReadout::next)].initial = 1;
    network.drive_on = usual_side(*shape.map);
    return scenario;
}

} // namespace roadloom
