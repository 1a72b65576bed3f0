#include "scenario/openscenario/scenario_file.hpp"

#include "base/text.hpp"
#include "scenario/openscenario/distribution.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom::openscenario {
namespace {

// What each adds to the budget of elements. Their numbers are bounded.
constexpr std::size_t elements_for_a_cell = 300;
constexpr std::size_t elements_for_a_storyboard = 10'000;

constexpr std::size_t most_omissions_named = 12;

bool are_alike(std::string_view one, std::string_view other) {
    return texts_compare(lower_case(one), Threshold::Relation::equal, lower_case(other));
}

void pin(CellTable& table, std::size_t column, const std::string& value) {
    const auto has_it = [&](const auto& row) { return row[column] && are_alike(*row[column], value); };
    if (std::ranges::any_of(table.rows, has_it)) {
        std::erase_if(table.rows, std::not_fn(has_it));
        return;
    }
    std::set<std::vector<std::optional<std::string>>> seen;
    for (auto& row : std::exchange(table.rows, {})) {
        row[column] = value;
        if (seen.insert(row).second)
            table.rows.push_back(std::move(row));
    }
}

/// Other players look beside the scenario too, and some files name a map without its ending.
Given<std::filesystem::path> map_file_of(const Tag& root, const ScenarioFiles& files) {
    const Tag network = root["RoadNetwork"];
    const Tag logic = network.child("LogicFile");
    if (logic.text_or("filepath").empty())
        network.fail("<RoadNetwork> names no <LogicFile>, and a drive needs an OpenDRIVE map");
    const std::filesystem::path file = path_in(logic, "filepath");
    std::error_code ignored;
    const auto folder = std::filesystem::absolute(root.source().file, ignored).lexically_normal().parent_path();
    for (const std::filesystem::path& each : {file, folder / file.filename(), std::filesystem::path(file) += ".xodr"})
        if (!files.why_missing(each))
            return {each, logic.source()};
    return {file, logic.source()};
}

} // namespace

ParameterValues CellTable::values_of(std::size_t cell) const {
    ParameterValues values;
    for (std::size_t column = 0; column < names.size(); ++column)
        if (const std::optional<std::string>& value = rows[cell][column])
            values[names[column]] = *value;
    return values;
}

struct ScenarioFile::State {
    Documents documents;
    opendrive::XmlFile* scenario = nullptr;
    CellTable distribution{.rows = {{}}};
    std::map<std::string, ReadingLog::Omission> omissions{};
    std::vector<Diagnostic> warnings{};

    Tag root(ReadingLog& log, const ParameterValues& values) const {
        return {*scenario, scenario->root().node(), log, nullptr, values};
    }

    void read_header(const Tag& header) {
        const double major = header.number_or("revMajor", 1, allowed::any);
        const double minor = number_in_text(header.text_or("revMinor")).value_or(0); // files have "1+" too
        if (major != 1)
            header.fail(fmt::format("this is version {:g}.{:g}, and versions 1.0 to 1.3 can be read", major, minor));
        if (minor > 3)
            add_warning(warnings, header.source(), fmt::format("this is version 1.{:g}, and is read as 1.3", minor));
    }
};

ScenarioFile::ScenarioFile(std::string_view bytes, const std::filesystem::path& name, ScenarioFiles& files)
    : state_(std::make_unique<State>(State{Documents(files)})) {
    State& state = *state_;
    state.scenario = &state.documents.add(bytes, name);
    ReadingLog log(state.documents.budget());
    const auto top = [&] { // without its parameters, whose own values may break their constraints
        return Tag(*state.scenario, {}, log, std::make_shared<const ParameterScope>());
    };
    const auto child = [&](const char* part) {
        return top().entry(*state.scenario, state.scenario->root().node().child(part), {});
    };
    state.read_header(child("FileHeader"));
    if (const Tag distribution = child("ParameterValueDistribution")) {
        const Tag varied = distribution["ScenarioFile"];
        if (const auto why = files.why_missing(path_in(varied, "filepath")))
            varied.fail(*why);
        state.distribution = read_distribution(distribution);
        state.scenario = &state.documents.open(path_in(varied, "filepath"));
        if (!child("Storyboard"))
            varied.fail(fmt::format("{} is no scenario: it has no <Storyboard>", in_quotes(varied.text("filepath"))));
        state.read_header(child("FileHeader"));
        for (std::size_t column = 0; column < state.distribution.names.size(); ++column)
            check_parameter({state.distribution.names[column], state.distribution.sources[column]});
    }
    if (!child("Storyboard"))
        state.scenario->root().fail(child("Catalog") ? "this is a catalog; name a scenario that uses it"
                                                     : "<OpenSCENARIO> lacks <Storyboard>");
}

ScenarioFile::~ScenarioFile() = default;

void ScenarioFile::check_parameter(const Given<std::string>& name) const {
    std::vector<std::string> declared;
    for (const auto& each : state_->scenario->root().child("ParameterDeclarations").children("ParameterDeclaration"))
        declared.push_back(plain_name(each.text("name")));
    if (std::ranges::count(declared, name.value) == 0)
        throw InputError(fmt::format("the OpenSCENARIO file has no parameter {}{}", in_quotes(name.value),
                                     spelling_hint(name.value, declared)),
                         name.source);
}

CellTable ScenarioFile::cells(const ParameterValues& given) {
    CellTable all = state_->distribution;
    for (std::size_t column = 0; column < all.names.size(); ++column)
        if (const auto value = given.find(all.names[column]); value != given.end())
            pin(all, column, value->second);
    CellTable kept{all.names, all.sources};
    std::optional<Diagnostic> broken;
    for (std::size_t cell = 0; cell < all.rows.size(); ++cell) {
        ParameterValues values = all.values_of(cell);
        values.insert(given.begin(), given.end());
        ReadingLog log(state_->documents.budget() += elements_for_a_cell);
        try {
            const Tag root = state_->root(log, values);
            auto& row = kept.rows.emplace_back();
            for (const std::string& name : all.names)
                row.emplace_back(root.scope().value_of(name));
        } catch (const BrokenConstraint& error) {
            broken = broken.value_or(error.diagnostics().front());
        }
    }
    if (broken && kept.rows.empty())
        throw InputError(broken->message, broken->source);
    if (broken)
        add_warning(
            state_->warnings, broken->source,
            fmt::format("{} of the distribution's {} cells break a constraint, and are left out; in the first, {}",
                        all.rows.size() - kept.rows.size(), all.rows.size(), broken->message));
    return kept;
}

Given<std::filesystem::path> ScenarioFile::map_file(const ParameterValues& values) {
    ReadingLog log(state_->documents.budget() += elements_for_a_cell);
    return map_file_of(state_->root(log, values), state_->documents.files());
}

Storyboard ScenarioFile::storyboard(const ParameterValues& values, const Map& map, const StoryOptions& options) {
    ReadingLog log(state_->documents.budget() += elements_for_a_storyboard);
    StoryReading reading{state_->documents, map, options.node};
    const Tag root = state_->root(log, values);
    const Tag network = root["RoadNetwork"];
    const Tag storyboard = root["Storyboard"];
    for (const Tag& unused : {root.child("FileHeader"), network.child("LogicFile"), network.child("UsedArea")})
        unused.pass_over();
    if (const Tag scene = network.child("SceneGraphFile"); scene.text_or("filepath").empty())
        scene.pass_over();
    else
        scene.omit();
    reading.is_left_handed =
        std::string_view(root.child("FileHeader").node().attribute("description").value()).starts_with("CARLA:");
    read_catalog_locations(root, reading);
    read_variables(root, reading);
    read_entities(root.child("Entities"), reading);
    const std::size_t story =
        reading.add({.name = "Storyboard", .runs_until_stopped = true, .source = storyboard.source()}, {});
    read_signal_controllers(network.child("TrafficSignals"), story, reading);
    read_init(storyboard.child("Init"), reading);
    choose_driver(options.driver, reading);
    read_stories(storyboard, story, options.onset, reading);

    omit_unplaced(root.child("Entities"), reading);
    root.account_for_rest();
    for (const Tag& entry : reading.entries)
        entry.account_for_rest();
    for (const auto& [what, omission] : log.omissions)
        state_->omissions.try_emplace(what, omission);
    return std::move(reading.storyboard);
}

std::vector<Diagnostic> ScenarioFile::warnings() const {
    std::vector<Diagnostic> all = state_->documents.warnings();
    all.insert(all.end(), state_->warnings.begin(), state_->warnings.end());
    if (state_->omissions.empty())
        return all;
    const Source own = state_->scenario->root().source();
    std::string list;
    for (std::size_t count = 0; const auto& [what, omission] : state_->omissions) {
        if (count++ == most_omissions_named) {
            list += fmt::format("; and {} more", state_->omissions.size() - most_omissions_named);
            break;
        }
        const Source& first = omission.source;
        list +=
            fmt::format("{}{} ({}line {}{})", list.empty() ? "" : "; ", what,
                        omission.count > 1 ? fmt::format("{} times, first at ", omission.count) : "", first.line,
                        first.file == own.file ? "" : " of " + std::filesystem::path(first.file).filename().string());
    }
    add_warning(all, {own.file}, "left out: " + list);
    return all;
}

} // namespace roadloom::openscenario
