// The actors of the pieces ahead. They are vehicles like all others, but the host says how they speed up and steer.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/staging/casting.hpp"
#include "traffic_gpu/staging/stage_events.hpp"

#include <utility>

namespace roadloom::traffic {

/// Its calls come in this order in each step.
class Stage {
public:
    /// Without `variables`, their first values hold.
    Stage(const LaneNetwork& network, Engine& engine, Population& population, VariableReader variables)
        : network_(network), engine_(engine), population_(population), variables_(std::move(variables)) {}

    /// Finds the parts that lie ahead of the driver, whose front is at `driver`.
    void follow(const Frame& frame, const Presence& driver, const Moment& moment, bool lanes_changed);
    void reserve(const Report& report, LaneGuidance& guidance) const;
    /// The report must hold all vehicles that there are. Returns whether any came or went: then call it again.
    bool cast(const Frame& frame, const Report& report, const Moment& moment);
    void direct(const Report& report, const Moment& moment);

    /// For the nearest actor of that name whose event is still to come, or for `release` is under way.
    void command(const ActorCommand& command);

    bool is_idle() const { return parts_.empty(); }
    /// For the next step.
    std::span<const Steered> orders() const { return orders_; }
    /// s that this vehicle holds to the driver, if it does.
    std::optional<double> gap_held_by(Index slot) const;
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }

private:
    void survey(const Frame& frame, const Moment& moment);
    void add_parts(const std::shared_ptr<const Piece>& piece);
    void read_settings(Part& part);
    void miss(Part& part);
    bool recast(Part& part, const Wings& wings, const Report& report, const Moment& moment);
    void follow_heads();
    void steer(Part& part, const Handover& handover, const Moment& moment);

    const LaneNetwork& network_;
    Engine& engine_;
    Population& population_;
    VariableReader variables_;
    Evaluator evaluator_;

    Index drivers_lane_ = none; ///< the last that they were in
    DriverOnWay driver_;
    double visibility_ = 0;
    std::vector<Part> parts_; ///< nearest first
    std::vector<Steered> orders_;
    std::vector<StageEvent> events_;
};

} // namespace roadloom::traffic
