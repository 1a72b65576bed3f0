// Entities, and the actions that move them. Actors in YAML and OpenSCENARIO files both compile to this.
#pragma once

#include "scenario/model/condition.hpp"
#include "scenario/model/rule.hpp"

namespace roadloom {

/// A node of the storyboard's tree: an action, or elements that run side by side or in sequence.
struct StoryElement {
    /// What happens as it starts while a sibling runs.
    enum class Priority { parallel, stops_siblings, skip };

    std::string name;
    std::optional<Action> action;
    std::vector<EntityIndex> actors;      ///< who does the action; each does it for itself
    bool adds_triggering = false;         ///< those who set off the nearest start trigger above do it too
    std::vector<std::size_t> children;    ///< into Storyboard::elements
    bool is_sequence = false;             ///< each child is ready when the one before is complete, in the same step
    std::optional<ConditionGroups> start; ///< without it, it starts as soon as it is ready
    std::optional<ConditionGroups> stop;
    std::optional<Parameter> lasts;  ///< s after which it is stopped
    bool runs_until_stopped = false; ///< it is not complete when its action or its children are
    std::size_t most_runs = 1;
    Priority priority = Priority::parallel;
    Source source;
};

/// What a YAML actor has beside its entity: it comes and goes by itself, and plays each time that the driver comes.
struct ActorRole {
    EntityIndex entity = 0;
    std::size_t element = 0;             ///< all that it does; it is no other element's child
    std::size_t ending = 0;              ///< likewise: how it goes back to the traffic when it is sent away
    std::string actor;                   ///< the name that rules and events know; the parts of a preset share it
    std::optional<Place> place;          ///< a SitePlace where it stands
    std::optional<std::size_t> entrance; ///< or which of the node's `actors`, or on foot `crossers`, brings it in
    std::optional<Expression> only_if;
    Parameter speed;             ///< m/s at its place
    Fittings fittings = 0;       ///< as it comes
    Parameter react_within;      ///< s
    bool marks_onset = false;    ///< one of its actions marks the actor's event
    bool has_onset = false;      ///< or one of another part's
    bool waits_for_rule = false; ///< its event does
    bool is_careless = false;    ///< it does not brake for those in its way
    bool has_own_steps = false;  ///< beyond braking, so that its entrance does not say what its event is
    bool looks_beside = false;   ///< a condition asks whether a lane beside it is free
    bool clears_own_side = false;
    bool clears_oncoming = false;
    bool holds_back_followers = false;
    std::vector<std::pair<std::string, Parameter>> formulas; ///< of its place and its actions, with their keys
};

struct Storyboard {
    std::vector<Entity> entities;
    std::optional<EntityIndex> driver; ///< the participant's car
    std::vector<StoryElement> elements;
    /// Of an OpenSCENARIO file: its children take effect in their order before the first frame, and then `story`
    /// starts. Entities are absent until they are teleported. The storyboard is over when `story` is stopped.
    std::optional<std::size_t> init;
    std::optional<std::size_t> story;
    std::optional<std::size_t> afterwards; ///< where the drive goes on, it sends those who still move to the traffic
    bool ends_drive = false;               ///< when it is over
    std::vector<ActorRole> roles;
    std::vector<std::size_t> site_roads; ///< by SitePlace::site
    std::vector<double> variables;       ///< their first values
    std::vector<Rule> requests;          ///< only their actions count, such as weather or signals
};

} // namespace roadloom
