// One storyboard on one piece: its player, and what the drive keeps of each of its entities.
#pragma once

#include "experiment/actors/lane_proxies.hpp"
#include "experiment/actors/run_up.hpp"
#include "experiment/actors/site_places.hpp"
#include "experiment/actors/stage_events.hpp"
#include "experiment/story/story_player.hpp"
#include "scenario/model/entity_size.hpp"
#include "scenario/model/storyboard.hpp"

namespace roadloom::traffic {

/// What all storyboards of a drive go by in one step.
struct StoryWorld {
    const Frame& frame;
    const LaneNetwork& network;
    Population& population;
    Ground& ground;
    Evaluator& evaluator;
    const VariableReader* variables; ///< without it, their first values hold
    std::span<const Press> presses;
    std::vector<StageEvent>& events;
};

struct EntityBody {
    std::uint32_t id = 0;     ///< of its vehicle or figure; 0 while it is absent
    double door = 0;          ///< as in ActorView
    bool is_stand_in = false; ///< a vehicle of the traffic, whose look stays as it is
    LaneProxies proxies;
};

/// How far a YAML actor has come.
struct RoleProgress {
    bool is_armed = true;        ///< it may come, when its place nears the view
    bool awaits_onset = false;   ///< it is to mark an event, and has not yet
    bool was_entered = false;    ///< the driver is on its road, or in its junction
    bool is_called_off = false;  ///< by a rule, before it came
    bool is_cued = false;        ///< by a rule
    bool is_dismissed = false;   ///< it is on its way back to the traffic
    bool has_started = false;    ///< its actions have
    std::optional<Staged> entry; ///< what its entrance would have reported
};

/// How far a storyboard with an `init` has come.
enum class StoryPhase { unlaid, waiting, running, over, too_late };

struct StoryRun {
    StoryRun(std::shared_ptr<const Piece> on, const NodeStory& of);

    const Storyboard& board() const { return *story->storyboard; }
    EntityState& state(EntityIndex entity) { return player.entities()[entity]; }
    const EntityState& state(EntityIndex entity) const { return player.entities()[entity]; }

    OperandValues values(const StoryWorld& world) const;
    /// Not in a catch trial, nor where a condition leaves it out.
    bool takes_part(const std::optional<Expression>& only_if, const StoryWorld& world) const;
    StandingPlace locate(const SitePlace& place, const StoryWorld& world) const;
    StoryScene scene(const StoryWorld& world) const;

    /// Gives an entity that others move its pose. `middle` is that of its box.
    void put(EntityIndex entity, Vec3 middle, double heading, double speed);
    Vec3 middle_of(EntityIndex entity) const;
    ProxiedBody body_of(EntityIndex entity) const;
    ActorView view_of(EntityIndex entity) const;
    Staged staged_at(const StoryOutcome::Onset& onset, const DriverState& driver) const;

    std::shared_ptr<const Piece> piece;
    const NodeStory* story;
    StoryPlayer player;
    std::vector<EntityBody> bodies;  ///< by entity
    std::vector<RoleProgress> roles; ///< by role
    /// The driver's, to each road or junction that has a role, as far as there are lanes. Empty for one not ahead.
    std::map<RoadElement, LaneChain> ways;
    mutable std::map<std::size_t, DriversCourse> courses; ///< by road

    StoryPhase phase = StoryPhase::unlaid;
    EntityState drivers_start;  ///< where its `init` has put the driver's car
    StoryOutcome first_outcome; ///< of its `init`, which is held back until it runs
    std::map<EntityIndex, RunUp> run_ups;
    bool was_entered = false;
    bool awaits_onset = false;
};

/// Of a role that stands at a place.
const SitePlace& site_of(const ActorRole& role);
/// Of one that enters.
const Actor& entrance_of(const StoryRun& run, const ActorRole& role);
/// The road or the junction of its place or its event.
RoadElement element_of(const StoryRun& run, const ActorRole& role);
/// Whether the driver is there, or their way leads there.
bool lies_ahead(const StoryRun& run, const ActorRole& role);

VehicleKind vehicle_kind_of(EntityKind kind);

} // namespace roadloom::traffic
