// Carries out what rules ask of lights: it finds their piece on the driver's way, and times ambers.
#pragma once

#include "experiment/amber_response.hpp"
#include "experiment/driver_light.hpp"
#include "experiment/procedure.hpp"
#include "experiment/world/signal_override.hpp"

namespace roadloom {

class SignalDirector {
public:
    /// All three must outlive it. `rate` is in steps per s.
    SignalDirector(RuleBook& rules, Procedure& procedure, Measures& measures, double rate)
        : rules_(&rules), procedure_(&procedure), measures_(&measures), step_time_(1 / rate) {}

    // The parts of a step, in their order. Events that no rule has caused go into `events`, and not into the hash.
    void watch(const Frame& frame, bool is_by_road, std::vector<Event>& events);
    void take(const std::shared_ptr<const Network>& network, const Rule& rule);
    /// Returns the lights that are off their plans.
    std::vector<SetLight> switch_lights(const Frame& frame, bool is_by_road);
    void report_change(const Frame& frame, std::vector<Event>& events) { driver_.report_change(frame, events); }

    bool awaits_reaction() const { return !responses_.empty(); }

private:
    /// The lights that an order is for.
    struct Target {
        std::shared_ptr<const Piece> piece;
        std::vector<std::size_t> groups;
        std::optional<LineAhead> line; ///< where they are the driver's
    };

    /// A command whose lights the driver has yet to reach, so that another piece may still take their place.
    struct Order {
        std::uint64_t id = 0;
        std::shared_ptr<const Network> network;
        const SignalCommand* command = nullptr; ///< of that network
        std::optional<double> duration;         ///< s; formulas as they were when the rule fired
        std::optional<double> amber_time;
        TrialSlot trial = 0; ///< that was running then
        std::optional<Target> target{};

        const Node& node() const { return network->nodes[command->node]; }
    };

    std::optional<Target> find_target(const Order& order, const World& world) const;
    const LineAhead* line_of(const Order& order) const;
    SignalOverride& junction_of(const std::shared_ptr<const Piece>& piece, std::size_t group, double time);
    void apply(const Order& order, SignalSetting setting, double time);
    void withdraw(const Order& order);
    void return_to_plan(const Order& order);
    /// Each returns whether the order is done with.
    bool aim(Order& order, const Frame& frame);
    bool time_amber(const Order& order, const Frame& frame);
    static Order led_by(Order order, const LineAhead& line);
    void begin_amber(const Order& order, const Frame& frame, double distance, double asked);
    double read(const Parameter& parameter, const Order& order);
    void deviate(const Order& order, TrialSlot trial, const std::string& what);

    RuleBook* rules_;
    Procedure* procedure_;
    Measures* measures_;
    double step_time_; // s
    Evaluator evaluator_;
    DriverLight driver_;
    std::vector<Order> orders_;
    std::uint64_t order_count_ = 0;
    std::vector<SignalOverride> junctions_;
    std::vector<AmberResponse> responses_;
};

} // namespace roadloom
