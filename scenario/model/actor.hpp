// How the traffic brings a vehicle, person or animal to its event, on every piece of a node. What it does from there on
// is in the node's storyboard.
#pragma once

#include "network/roads/cross_section.hpp"
#include "scenario/model/crowd_settings.hpp"
#include "scenario/model/parameter.hpp"

namespace roadloom {

enum class ActorType { lead, cut_in, broken_down, oncoming, crossing, stream, pedestrian, animal };

inline bool is_on_foot(ActorType type) {
    return type >= ActorType::pedestrian;
}

struct ActorSettings {
    double at = NAN;         ///< m along its road, or into its junction; not a number where a rule begins the event
    double gap = 0;          ///< s between the driver and the actor as the event begins
    double tolerance = 0.03; ///< s by which a gap that is held may be off
    double over = 0;         ///< s of a change of lane; 0 for none
    double speed = 0;        ///< m/s; 0 for what the road allows, or on foot for what meets the driver
    double spacing = 1.5;    ///< s from a rear to the next front
    double early = 0;        ///< s by which it crosses before the driver
    double react_within = 5; ///< s

    std::vector<double> gaps{}; ///< s from each rear of a stream to the next front
};

/// One way along one of a node's roads.
struct DirectedRoad {
    std::size_t road = 0;
    bool with_s = true;

    friend bool operator==(DirectedRoad, DirectedRoad) = default;
};

struct Actor {
    std::string name;
    ActorType type = ActorType::lead;
    std::size_t vehicle = 1; ///< a VehicleKind
    FigureKind figure = FigureKind::person;
    bool waits = false;   ///< on foot: it crosses only once a rule has staged it
    bool appears = false; ///< on foot: a rule may put it into the view
    std::size_t count = 1;
    std::optional<Side> side; ///< that it comes from: the driver's for a cut-in, and its road's on foot
    /// Its event is on this road of its node, or in the junction that the road lies in.
    std::size_t road = 0;
    std::vector<DirectedRoad> entries; ///< of a crossing car: the junction's roads that start where it comes from
    std::vector<DirectedRoad> exits;   ///< and those that end where it goes to
    ActorSettings settings;            ///< with the variables' first values
    std::vector<std::pair<double ActorSettings::*, Parameter>> formulas;
    std::vector<Parameter> gaps; ///< of a stream, which has one vehicle more
    Source source;

    /// Whether it comes through a junction by `entries`, and not along the driver's road.
    bool crosses() const { return type == ActorType::crossing || !entries.empty(); }

    /// With the present values of the variables.
    ActorSettings settings_now(Evaluator& evaluator, const OperandValues& values) const {
        ActorSettings now = settings;
        for (const auto& [field, number] : formulas)
            now.*field = number.read(evaluator, values);
        for (std::size_t index = 0; index < gaps.size(); ++index)
            now.gaps[index] = gaps[index].read(evaluator, values);
        return now;
    }
};

/// What a rule tells an actor.
struct ActorCommand {
    /// `end` is a release in the actor's own `after` rule: it is for the event that was, and never for the next.
    enum class Verb { stage, release, end };

    Verb verb = Verb::stage;
    std::string actor;
};

} // namespace roadloom
