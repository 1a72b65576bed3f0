// The actors of the pieces ahead. They are vehicles like all others, but the host says how they speed up and steer.
#pragma once

#include "experiment/actors/entered_actor.hpp"
#include "experiment/actors/spawning.hpp"
#include "experiment/actors/stage_events.hpp"
#include "instantiation/frame.hpp"

#include <utility>

namespace roadloom::traffic {

/// Its calls come in this order in each step.
class VehicleActors {
public:
    /// Without `variables`, their first values hold.
    VehicleActors(const LaneNetwork& network, Engine& engine, Population& population, const VariableReader* variables)
        : network_(network), engine_(engine), population_(population), variables_(variables) {}

    /// Finds the actors that lie ahead of the driver, whose front is at `driver`.
    void follow(const Frame& frame, const DriverSlot& driver, const StepContext& context, bool lanes_changed);
    void reserve(const StepReport& report, LaneGuidance& guidance) const;
    /// The report must hold all vehicles that there are. Returns whether any came or went: then call it again.
    bool cast(const Frame& frame, const StepReport& report, const StepContext& context);
    /// Works out how their entrances go on. The actors hold until direct(), and their actions answer in them.
    std::span<EnteredActor> enter(const StepReport& report, const StepContext& context);
    void direct(const StepReport& report, const StepContext& context);

    /// For the nearest actor of that name whose event is still to come or can come again, or for `release` is under
    /// way.
    void command(const ActorCommand& command);

    bool is_idle() const { return states_.empty(); }
    /// For the next step.
    std::span<const HostMotion> orders() const { return orders_; }
    /// s that this vehicle holds to the driver, if it does.
    std::optional<double> gap_held_by(Index slot) const;
    /// m after which the automatic driver is to wait for a gap of at least that many s in a stream.
    double hold_for_gap(double critical_gap) const;
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }

private:
    void follow_driver(const Frame& frame, const DriverSlot& driver, double dt);
    void survey(const Frame& frame, const StepContext& context);
    void find_way_round(ActorState& state, const World& world, double furthest) const;
    void drop_states_not_ahead(const std::function<bool(RoadElement)>& lies_ahead);
    void add_states_ahead(const World& world, const std::optional<Approaches>& approaches);
    void add_states(const std::shared_ptr<const Piece>& piece, RoadElement element);
    void drop_states_without_part();
    void read_settings(ActorState& state);
    void miss(ActorState& state);
    void call(const std::string& actor);
    void release(const ActorCommand& command);
    double earliest_place(const ActorState& state) const;
    bool recast(ActorState& state, const SpawnView& around, const StepContext& context);
    void follow_heads();
    bool takes_part(const Piece& piece, const Actor& actor);
    Staged onset_of(const ActorState& state, const Handover& handover) const;
    void steer(ActorState& state, const Handover& handover, const StepContext& context);

    const LaneNetwork& network_;
    Engine& engine_;
    Population& population_;
    const VariableReader* variables_;
    Evaluator evaluator_;

    Index drivers_lane_ = none; ///< the last that they were in
    RoadElement drivers_element_;
    DriverOnWay driver_;
    bool knows_speed_ = false; ///< the driver's of the last step
    bool needs_survey_ = false;
    std::vector<ActorState> states_; ///< nearest first
    std::vector<EnteredActor> entered_;
    std::vector<HostMotion> orders_;
    std::vector<StageEvent> events_;
};

} // namespace roadloom::traffic
