// What the readers of one storyboard share, and each reader.
#pragma once

#include "base/name_table.hpp"
#include "network/maps/map.hpp"
#include "scenario/model/storyboard.hpp"
#include "scenario/openscenario/documents.hpp"

namespace roadloom::openscenario {

/// A variable, or a parameter that is changed or tested. A text is held as its number among StoryReading::texts.
struct StoryVariable {
    std::size_t index = 0; ///< into Storyboard::variables
    bool is_text = false;
};

/// A <TrafficSignalController>.
struct PhasedSignals {
    std::size_t variable = 0; ///< the present phase, from 0
    std::vector<std::string> phases;
};

struct StoryReading {
    Documents& documents;
    const Map& map;
    std::size_t node = 0; ///< in the network
    Storyboard storyboard{};

    std::vector<std::filesystem::path> catalog_folders{};
    std::vector<Tag> entries{};                                 ///< of catalogs, that have been called up
    std::map<std::string, std::vector<EntityIndex>> entities{}; ///< by their names, and those of their selections
    std::vector<std::string> object_types{};                    ///< by entity, in the standard's words
    std::vector<std::optional<Tag>> controllers{};              ///< by entity
    std::map<std::string, StoryVariable> variables{};
    /// By scope and name. The tag keeps the scope alive.
    std::map<std::pair<const ParameterScope*, std::string>, std::pair<StoryVariable, Tag>> parameters{};
    std::map<std::string, double> texts{};
    std::map<std::string, PhasedSignals> signal_controllers{};
    std::optional<double> date_time{}; ///< s, that Init sets
    bool clock_runs = false;
    bool is_left_handed = false; ///< y and the heading of a <WorldPosition> run against the map's, as in CARLA
    /// The <StoryboardElementStateCondition>s. ElementTest::element counts these until all elements are there.
    std::vector<Tag> element_references{};

    std::size_t add(StoryElement element, std::optional<std::size_t> parent) {
        if (parent)
            storyboard.elements[*parent].children.push_back(storyboard.elements.size());
        storyboard.elements.push_back(std::move(element));
        return storyboard.elements.size() - 1;
    }
    std::size_t add_variable(double first_value) {
        storyboard.variables.push_back(first_value);
        return storyboard.variables.size() - 1;
    }
    RequestAction add_request(Rule rule) {
        storyboard.requests.push_back(std::move(rule));
        return {storyboard.requests.size() - 1};
    }
};

// catalogs.cpp
void read_catalog_locations(const Tag& root, StoryReading& reading);
/// The element itself, or the entry that a <CatalogReference> calls up. It must be of one of these kinds.
Tag called_up(const Tag& element, Tag::Choices kinds, StoryReading& reading);
/// The same for the one child of that kind, or else its reference.
Tag inline_or_called_up(const Tag& holder, const char* kind, StoryReading& reading);

// entities.cpp
void read_entities(const Tag& entities, StoryReading& reading);
/// All that an entity's or a selection's name stands for.
const std::vector<EntityIndex>& entities_named(const Tag& tag, const char* attribute, const StoryReading& reading);
EntityIndex entity_named(const Tag& tag, const char* attribute, const StoryReading& reading);
/// Those of its <EntityRef>s, each once.
std::vector<EntityIndex> entities_listed(const Tag& list, const StoryReading& reading);
std::vector<EntityIndex> entities_of_type(const Tag& by_type, const StoryReading& reading);

// positions.cpp
Place read_position(const Tag& position, StoryReading& reading);
std::shared_ptr<const PlannedRoute> read_route(const Tag& holder, StoryReading& reading);
std::shared_ptr<const Trajectory> read_trajectory(const Tag& holder, StoryReading& reading);

// private_actions.cpp
Measuring::Along coordinate_system(const Tag& tag, std::string_view absent);
/// Nothing for an action without an effect.
std::optional<Action> read_private_action(const Tag& action, StoryReading& reading);

// global_actions.cpp
/// Gives the element its action and its actors.
void read_global_action(const Tag& action, StoryElement& element, StoryReading& reading);
void read_variables(const Tag& root, StoryReading& reading);
StoryVariable variable_named(const Tag& tag, const StoryReading& reading);
/// Actions change it, and conditions test it. Attributes keep reading its first value.
StoryVariable parameter_as_variable(const Tag& tag, StoryReading& reading);
/// The tag's `value`, as that variable would hold it.
double value_for(StoryVariable variable, const Tag& tag, StoryReading& reading);

// environment.cpp
/// Nothing where it changes nothing that is shown.
std::optional<WeatherChange> read_environment(const Tag& action, StoryReading& reading);
/// s since 1970, in the file's own time zone.
double read_date_time(const Tag& tag);

// signals.cpp
/// Adds elements that run the controllers' phases.
void read_signal_controllers(const Tag& signals, std::size_t parent, StoryReading& reading);
std::optional<Action> read_signal_action(const Tag& action, StoryReading& reading);
SignalTest read_signal_test(const Tag& condition, const StoryReading& reading);
VariableTest read_phase_test(const Tag& tag, const StoryReading& reading);

// conditions.cpp
/// Nothing where there is no such element.
std::optional<ConditionGroups> read_trigger(const Tag& trigger, StoryReading& reading);

// init.cpp
void read_init(const Tag& init, StoryReading& reading);

// driver.cpp
/// Of the vehicles that <Init> places: that of this name, or without a name the likeliest, if there is any.
void choose_driver(const Given<std::string>& name, StoryReading& reading);
void omit_unplaced(const Tag& entities, const StoryReading& reading);

// elements.cpp
/// They become children of `root`. `onset` names the element from whose start the driver's reaction is timed.
void read_stories(const Tag& storyboard, std::size_t root, const Given<std::string>& onset, StoryReading& reading);

inline Parameter constant(double value) {
    return {value, {}, {value, value}};
}

} // namespace roadloom::openscenario
