// From ASAM OpenSCENARIO XML, versions 1.0 to 1.3, to storyboards. docs/openscenario.md says what is supported.
#pragma once

#include "base/name_table.hpp"
#include "network/maps/map.hpp"
#include "scenario/model/scenario_files.hpp"
#include "scenario/model/storyboard.hpp"
#include "scenario/openscenario/values.hpp"

namespace roadloom::openscenario {

/// The parameters that a distribution varies, and their values.
struct CellTable {
    std::vector<std::string> names;
    std::vector<Source> sources;                               ///< by name
    std::vector<std::vector<std::optional<std::string>>> rows; ///< by cell; nothing for the file's own value

    ParameterValues values_of(std::size_t cell) const;
};

/// What the scenario around the file says of it.
struct StoryOptions {
    std::size_t node = 0;
    Given<std::string> driver; ///< the entity; empty for the likeliest
    Given<std::string> onset;  ///< the element from whose start the driver's reaction is timed, if any
};

/// A scenario, or a distribution with the scenario that it varies. All faults throw an InputError with their line.
class ScenarioFile {
public:
    /// The bytes and the files must outlive it.
    ScenarioFile(std::string_view bytes, const std::filesystem::path& name, ScenarioFiles& files);
    ScenarioFile(const ScenarioFile&) = delete;
    ScenarioFile& operator=(const ScenarioFile&) = delete;
    ~ScenarioFile();

    /// Fails unless the scenario declares it at its top.
    void check_parameter(const Given<std::string>& name) const;
    /// The distribution's cells, or else one without values. Those that break a constraint are left out. A parameter
    /// of `given` picks the cells that have its value; where none has, all take it.
    CellTable cells(const ParameterValues& given);
    Given<std::filesystem::path> map_file(const ParameterValues& values);
    Storyboard storyboard(const ParameterValues& values, const Map& map, const StoryOptions& options);
    /// About all that has been read so far.
    std::vector<Diagnostic> warnings() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom::openscenario
