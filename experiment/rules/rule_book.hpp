// A drive's variables, and the rules that set them.
#pragma once

#include "experiment/events/event.hpp"
#include "experiment/measures/measures.hpp"
#include "experiment/rules/staircase_walk.hpp"

namespace roadloom {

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

    /// Fires the `leave` rules of the node before, then the `enter` rules of this one, which an edit may have removed.
    void enter(const std::string& node, PieceId piece);
    /// Fires the `pass` rules from just beyond `from_s` up to `to_s`, in the order of travel.
    /// Those at `from_s` itself fire on the first move after entering.
    void travel(std::size_t road, double from_s, double to_s);
    /// Fires the rules whose condition has turned true.
    void watch();
    /// Fires the `after` rules of an actor.
    void follow_reaction(const std::string& actor);

    /// `before.NODE` counts as `visits.NODE`.
    double value(Operand operand) const;
    /// Of a variable of any revision. One that is gone has its first value.
    double value_in(const Network& network, std::size_t variable) const;
    const std::vector<double>& variables() const { return variables_; }
    bool has_stopped() const { return stopped_; }

    /// What has happened since the last call.
    std::vector<Happening> take_happenings();
    /// Likewise.
    std::vector<ActorCommand> take_commands();

private:
    struct Memory {
        bool spent = false;
        bool was_true = false;
    };

    bool holds(const Rule& rule);
    void trigger(Trigger kind);
    void fire(std::size_t index);
    void answer(std::size_t variable, bool is_success);
    void show_readouts(std::size_t variable);
    void assign(std::size_t variable, double value);

    std::shared_ptr<const Network> network_;
    const Measures* measures_;
    std::vector<double> variables_;
    std::map<std::string, double> visits_;       // by node
    std::vector<Memory> memory_;                 // by rule
    std::map<std::string, StaircaseWalk> walks_; // by staircase
    std::string node_name_;
    std::optional<std::size_t> node_;
    std::optional<std::size_t> moved_on_; // the road of that node on which the driver last moved
    bool stopped_ = false;
    Evaluator evaluator_;
    std::vector<Happening> happenings_;
    std::vector<ActorCommand> commands_;
};

} // namespace roadloom
