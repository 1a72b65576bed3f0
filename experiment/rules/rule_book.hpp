// A drive's variables, and the rules that set them.
#pragma once

#include "experiment/events/event.hpp"
#include "experiment/measures/measures.hpp"
#include "experiment/rules/rule_memory.hpp"
#include "experiment/rules/staircase_walk.hpp"

namespace roadloom {

struct FiredRule {
    std::shared_ptr<const Network> network;
    std::size_t index = 0;
};

class RuleBook {
public:
    /// `variables` are first values in place of the network's. The measures must outlive the book.
    RuleBook(std::shared_ptr<const Network> network, const std::map<std::string, double>& variables,
             const Measures& measures);

    /// The book under another network. Visits, variables, staircases and spent rules carry over by name, but a variable
    /// whose first value has changed takes that.
    RuleBook revised(std::shared_ptr<const Network> network) const;
    /// Throws InputError where there is no such variable.
    void set(const std::string& variable, double value);

    /// Gives a readout, or a factor within participants, its value.
    void assign(std::size_t variable, double value);

    RuleMemory memory() const;
    /// Of an earlier drive. Variables that are named in `given` keep their values.
    void recall(const RuleMemory& memory, const std::map<std::string, double>& given);

    /// Fires the `leave` rules of the driver's node, once.
    void leave();
    /// Those of a node that the driver did not get to leave in an earlier drive.
    void leave(const std::string& node);
    /// Fires them, then the `enter` rules of this node, which an edit may have removed.
    /// Between the two come those of the groups that the driver leaves and enters. `entry` is the node's port.
    void enter(const std::string& node, PieceId piece, std::optional<std::size_t> entry = {});
    /// The driver is back on a node that they entered in an earlier drive. None of its rules fires again.
    void return_to(const std::string& node, PieceId piece);
    /// Fires the rules of a trigger that has no node, for that button or actor if it needs one.
    void trigger(Trigger kind, std::string_view name = {});
    /// Fires the `pass` rules from just beyond `from_s` up to `to_s`, in the order of travel.
    /// Those at `from_s` itself fire on the first move after entering.
    void travel(std::size_t road, double from_s, double to_s);
    /// Fires the rules whose condition has turned true, or whose period has passed, and acts where a delay has.
    void watch();

    /// `before.NODE` counts as `visits.NODE`.
    double value(Operand operand) const;
    /// Of an operand of any revision. What is gone counts as it did at the start.
    double value_in(const Network& network, Operand operand) const;
    bool holds(const Expression& condition);
    double read(const Parameter& parameter);
    /// Of a variable of any revision. One that is gone has its first value.
    double value_in(const Network& network, std::size_t variable) const;
    const std::shared_ptr<const Network>& network() const { return network_; }
    const std::vector<double>& variables() const { return variables_; }
    /// As a rule's `stop` does.
    void stop() { stopped_ = true; }
    bool has_stopped() const { return stopped_; }

    /// What has happened since the last call.
    std::vector<Happening> take_happenings();
    /// Likewise.
    std::vector<ActorCommand> take_commands();
    /// Likewise, the rules that have fired with something to play, show or ask.
    std::vector<FiredRule> take_presenting();
    /// Likewise, those that have fired with lights or signs to set.
    std::vector<FiredRule> take_switching();
    /// Likewise, those that have fired with something for the car's automation.
    std::vector<FiredRule> take_automating();
    void add(Happening happening) { happenings_.push_back(std::move(happening)); }

private:
    struct Memory {
        bool spent = false;
        bool was_true = false;
        double periods = 0;
        std::vector<double> due{}; ///< s, of the actions that are delayed
    };

    bool holds(const Rule& rule);
    void change_groups(const std::vector<std::size_t>& groups, std::optional<PortRef> entry);
    void fire(std::size_t index);
    void act(std::size_t index);
    void answer(std::size_t variable, bool is_success);
    void show_readouts(std::size_t variable);

    std::shared_ptr<const Network> network_;
    const Measures* measures_;
    std::vector<double> variables_;
    std::map<std::string, double> visits_;       // by node
    std::vector<Memory> memory_;                 // by rule
    std::map<std::string, StaircaseWalk> walks_; // by staircase
    std::string node_name_;
    std::optional<std::size_t> node_;
    std::vector<std::string> groups_;     // that it is a member of
    std::optional<std::size_t> moved_on_; // the road of that node on which the driver last moved
    bool has_left_ = false;
    bool stopped_ = false;
    Evaluator evaluator_;
    std::vector<Happening> happenings_;
    std::vector<ActorCommand> commands_;
    std::vector<FiredRule> presenting_;
    std::vector<FiredRule> switching_;
    std::vector<FiredRule> automating_;
};

} // namespace roadloom
