// The storyboard of one node while its actors are read, and what the readers of one actor share.
#pragma once

#include "scenario/model/entity_size.hpp"
#include "scenario/model/storyboard.hpp"
#include "scenario/parse/sections.hpp"

namespace roadloom {

/// What the compiler needs to find the road of a SitePlace, and to check it.
struct SiteDescription {
    ActorDescription where; ///< as if one on foot crossed there
    SitePlace place;
    Source lane_source;
};

struct StoryDraft {
    struct NamedStep {
        std::size_t element = 0;
        Source first_use;
        bool is_written = false;
    };

    Storyboard board;
    std::vector<SiteDescription> sites; ///< by SitePlace::site
    NameTable entities{"actor"};        ///< from the second on; the first is the driver
    std::map<std::string, NamedStep> steps;
};

inline constexpr int longest_row = 30;

extern const KeyTable<Entity> entity_keys;
extern const KeyTable<SitePlace> actor_place_keys;
extern const KeyTable<SitePlace> waypoint_keys;
extern const KeyTable<StoryElement> actor_step_keys;
extern const KeyTable<Condition> actor_condition_keys;

/// Reads the parts of one entity's role into the draft.
struct RoleReading {
    StoryDraft& draft;
    ScenarioReading& reading;
    const YamlMap& own; ///< the actor's keys
    ActorRole role;
    bool is_copy = false; ///< of the first of a row, which alone marks events and names steps
    int in_row = 0;
    std::vector<std::size_t> awaited{}; ///< the steps without which one of its own, in sequence, cannot start
    bool has_moved = false;             ///< it comes with a speed, or a step so far has given it one
    bool is_in_together = false;        ///< the step in hand
    YamlValue steers_at_rest{};         ///< a step that needs a speed, which one beside it may yet give

    const Entity& entity() const { return draft.board.entities[role.entity]; }
    /// With the form that the table gives that key. A formula is noted, for the report of clamped values.
    std::optional<Parameter> number(const YamlMap& map, const KeyList& table, std::string_view key);
    std::optional<Parameter> number(const YamlValue& value, const ValueForm& form);
    /// The driver, or an actor of this node.
    std::optional<EntityIndex> entity_named(const YamlValue& value);
    /// The element of the step with that name, which may be written further down.
    std::size_t step_named(const YamlValue& value);
    std::size_t add(StoryElement element);

    /// By the keys of `actor_place_keys` or `waypoint_keys`. What it leaves out is as for the actor itself.
    Place site_place(const YamlMap& map);
    /// An s, or a map of `waypoint_keys`.
    Place place(const YamlValue& value);
    ConditionGroups conditions(const YamlValue& value);
    /// Steps in sequence. Returns their element.
    std::size_t steps(const YamlValue& value);
};

inline Parameter constant(double value) {
    return {value, std::nullopt, {value, value}};
}

/// One word of `fitting_names` for a light, or a list of them, or none.
Fittings read_lights(const YamlValue& value);
ValueForm lights_form();
ValueForm steps_form();
ValueForm conditions_form();
ValueForm waypoint_form();

/// Of those from `known` on. A preset passes a key on to several places, so a fault in it is found in each.
void drop_repeats(std::vector<Diagnostic>& diagnostics, std::size_t known);

/// An actor with no preset left in it, or a part of one.
struct PlainActor {
    std::string name;
    std::string actor; ///< that it is a part of
    YamlValue keys;
    Source source;
};

/// Fills in its preset, if it has one. The parts come before the actor itself. Empty after a fault.
std::vector<PlainActor> expand_presets(const YamlValue& entry, ScenarioReading& reading);
/// By `enters` and the keys that go with it.
ActorDescription read_entrance(const YamlMap& map, const PlainActor& plain, EntityKind kind, ScenarioReading& reading);

} // namespace roadloom
