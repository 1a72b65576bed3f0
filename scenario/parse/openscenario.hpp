// An OpenSCENARIO file as a node, or in place of a scenario.
#pragma once

#include "scenario/openscenario/scenario_file.hpp"
#include "scenario/parse/keys.hpp"

namespace roadloom {

/// The file's parameters under one combination of the design's levels.
struct OpenScenarioCell {
    openscenario::ParameterValues values;
    std::optional<Expression> only_if;
};

struct OpenScenarioDescription {
    Given<std::filesystem::path> path;
    std::vector<AssignmentDescription> parameters;
    openscenario::StoryOptions options;

    // open_scenario_nodes() adds the rest.
    std::shared_ptr<openscenario::ScenarioFile> file; ///< null after a fault
    std::vector<OpenScenarioCell> cells;
    /// Some of the cells of other participants, by their numbers from 1. They are only checked.
    std::map<std::size_t, openscenario::ParameterValues> other_cells;
};

/// By its name, or by how it starts.
bool is_openscenario(std::string_view bytes, const std::filesystem::path& file);

/// Reads the files of the nodes that name one, with their maps, and adds their distributions to the design.
void open_scenario_nodes(Scenario& scenario, ScenarioReading& reading);

/// One node, named after the file, with the start on it.
std::optional<Scenario> scenario_of_openscenario(std::string_view bytes, const std::filesystem::path& file,
                                                 ScenarioReading& reading);

/// Where such a scenario's files hold its settings: a line with the participant's number, and then a line for each
/// parameter's name and one for its value. No disk has a file there. So what is stored or sent gives the same network.
std::filesystem::path settings_file(const std::filesystem::path& scenario);

} // namespace roadloom
