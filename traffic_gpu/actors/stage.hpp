// The actors of the pieces ahead. They are vehicles like all others, but the host says how they speed up and steer.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/actors/casting.hpp"
#include "traffic_gpu/actors/stage_events.hpp"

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

    /// For the nearest actor of that name whose event is still to come or can come again, or for `release` is under
    /// way.
    void command(const ActorCommand& command);

    bool is_idle() const { return parts_.empty(); }
    /// For the next step.
    std::span<const Steered> orders() const { return orders_; }
    /// s that this vehicle holds to the driver, if it does.
    std::optional<double> gap_held_by(Index slot) const;
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }

private:
    void follow_driver(const Frame& frame, const Presence& driver, double dt);
    void survey(const Frame& frame, const Moment& moment);
    void find_way_round(Part& part, const World& world, double furthest) const;
    void drop_parts_not_ahead(const std::function<bool(const Piece&)>& lies_ahead);
    void add_parts_ahead(const World& world, const std::optional<Approaches>& approaches);
    void add_parts(const std::shared_ptr<const Piece>& piece);
    void read_settings(Part& part);
    void miss(Part& part);
    void call(const std::string& actor);
    void release(const ActorCommand& command);
    double earliest_place(const Part& part) const;
    bool recast(Part& part, const CastingView& around, const Moment& moment);
    void follow_heads();
    void steer(Part& part, const Handover& handover, const Moment& moment);

    const LaneNetwork& network_;
    Engine& engine_;
    Population& population_;
    VariableReader variables_;
    Evaluator evaluator_;

    Index drivers_lane_ = none; ///< the last that they were in
    PieceId drivers_piece_ = 0;
    DriverOnWay driver_;
    double visibility_ = 0;
    bool needs_survey_ = false;
    std::vector<Part> parts_; ///< nearest first
    std::vector<Steered> orders_;
    std::vector<StageEvent> events_;
};

} // namespace roadloom::traffic
