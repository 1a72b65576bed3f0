#pragma once

#include "tests/promises/violations.hpp"

namespace roadloom::promises {

/// Watches the people and the actors on foot: none comes, goes or jumps in view, and no vehicle touches one.
class PeopleWatcher {
public:
    void look(const Frame& frame);

    const std::vector<std::string>& violations() const { return found_.list(); }
    /// m between the middles of two walkers in view, at the least.
    double closest() const { return closest_; }
    /// m/s^2, of a walker.
    double sharpest() const { return sharpest_; }

private:
    void compare(const Frame& frame, const std::vector<Figure>& figures);
    void find_touches(const Frame& frame, std::vector<Figure> figures);

    std::optional<double> last_time_;
    std::vector<Figure> last_;
    double closest_ = HUGE_VAL;
    double sharpest_ = 0;
    Violations found_;
};

} // namespace roadloom::promises
