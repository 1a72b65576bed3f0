#pragma once

#include "scenario/model/network.hpp"

#include <map>

namespace roadloom {

/// All that conditions and formulas can read, as it was at one step, for use on another thread.
class OperandSnapshot {
public:
    OperandSnapshot(std::shared_ptr<const Network> network, const OperandValues& values);

    /// Under the next revision, with some of its variables set. Those that are new, or whose first value has changed,
    /// take that.
    OperandSnapshot revised(std::shared_ptr<const Network> next, const std::map<std::string, double>& set) const;

    const std::shared_ptr<const Network>& network() const { return network_; }
    /// Valid for as long as the snapshot stays where it is.
    OperandValues values() const {
        return [this](Operand operand) { return value(operand); };
    }

private:
    double value(Operand operand) const;

    std::shared_ptr<const Network> network_;
    std::vector<double> variables_;
    std::vector<double> visits_; // by node
    std::array<double, static_cast<std::size_t>(Measure::accepted_gap) + 1> measures_{};
};

} // namespace roadloom
