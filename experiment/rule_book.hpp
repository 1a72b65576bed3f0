// A drive's variables, and the rules that set them.
#pragma once

#include "experiment/event.hpp"
#include "experiment/measures/measures.hpp"

namespace roadloom {

class RuleBook {
public:
    /// `variables` are the first values, in the network's order. The measures must outlive the book.
    RuleBook(std::shared_ptr<const Network> network, std::vector<double> variables, const Measures& measures);

    /// Fires the `leave` rules of the node before, then the `enter` rules of this one.
    void enter(std::size_t node, PieceId piece);
    /// Fires the `pass` rules from just beyond `from_s` up to `to_s`, in the order of travel.
    /// Those at `from_s` itself fire on the first move after entering.
    void travel(std::size_t road, double from_s, double to_s);
    /// Fires the rules whose condition has turned true.
    void watch();

    /// `before.NODE` counts as `visits.NODE`.
    double value(Operand operand) const;
    const std::vector<double>& variables() const { return variables_; }
    bool has_stopped() const { return stopped_; }

    /// What has happened since the last call.
    std::vector<Happening> take_happenings();

private:
    struct Memory {
        bool spent = false;
        bool was_true = false;
    };

    bool holds(const Rule& rule);
    void trigger(Trigger kind);
    void fire(std::size_t index);

    std::shared_ptr<const Network> network_;
    const Measures& measures_;
    std::vector<double> variables_;
    std::vector<double> visits_; // by node
    std::vector<Memory> memory_; // by rule
    std::optional<std::size_t> node_;
    std::optional<std::size_t> moved_on_; // the road of that node on which the driver last moved
    bool stopped_ = false;
    Evaluator evaluator_;
    std::vector<Happening> happenings_;
};

} // namespace roadloom
