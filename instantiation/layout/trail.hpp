#pragma once

#include "scenario/model/network.hpp"

#include <deque>

namespace roadloom {

/// The nodes that the driver has left behind, so that forgotten pieces can be laid again as they were.
class Trail {
public:
    /// Refers to a step; 0 to none.
    using Mark = std::uint64_t;

    struct Step {
        /// The port by which a driver who comes back enters the node. Nothing where an edit has removed it.
        std::optional<PortRef> entry;
        Key chain;
        std::size_t onward_port = 0;  ///< the port by which the driver had come
        Mark onward = 0;              ///< what lies beyond it
        std::vector<double> readings; ///< as in Piece
    };

    /// The oldest steps are forgotten, so that a drive is endless.
    static constexpr std::size_t capacity = 10000;

    Mark add(const Step& step) {
        if (steps_.size() == capacity)
            steps_.pop_front();
        steps_.push_back(step);
        return ++last_;
    }

    std::optional<Step> find(Mark mark) const {
        if (mark + steps_.size() <= last_ || mark > last_)
            return std::nullopt;
        return steps_[steps_.size() - 1 - (last_ - mark)];
    }

    template <typename Successor>
    void renumber(const Successor& successor) {
        for (Step& step : steps_)
            if (step.entry)
                step.entry = successor(*step.entry);
    }

private:
    std::deque<Step> steps_;
    Mark last_ = 0;
};

} // namespace roadloom
