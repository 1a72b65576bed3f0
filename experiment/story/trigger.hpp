// Watches the conditions that start or stop an element, with their edges and delays.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// What conditions can read of the elements.
struct ElementLog {
    struct Entry {
        std::optional<ElementTest::State> state;    ///< one of the first three; none until it is ready
        std::array<std::uint64_t, 4> transitions{}; ///< the number of its last start, end, stop and skip
    };

    std::vector<Entry> entries;
    std::uint64_t count = 0;   ///< of all transitions so far
    std::uint64_t settled = 0; ///< of those before the last step's motion

    void note(std::size_t element, ElementTest::State transition);
    std::uint64_t last(std::size_t element, ElementTest::State transition) const;
};

class StoryTrigger {
public:
    /// It forgets all that it has seen. `time` is in s.
    void arm(const ElementLog& log, double time);
    /// To be asked in each step, since edges and delays go by what it has seen.
    bool fires(Playing& playing, const ElementLog& log, const ConditionGroups& groups);
    /// Those who met the conditions on entities when it last fired.
    const std::vector<EntityIndex>& triggering() const { return triggering_; }

private:
    struct Watch {
        std::optional<bool> held;                    ///< the test, in the last step
        std::deque<std::pair<double, bool>> changes; ///< s, and the value from then on, while they are delayed
        bool is_on = false;                          ///< after the delay
        std::optional<FoundPlace> place;
        std::vector<EntityIndex> entities;
    };

    bool test(Playing& playing, const ElementLog& log, const Condition& condition, Watch& watch) const;
    bool holds(Playing& playing, const ElementLog& log, const Condition& condition, Watch& watch) const;

    std::vector<Watch> watches_; ///< one for each condition
    std::vector<EntityIndex> triggering_;
    std::uint64_t seen_ = 0; ///< of the transitions
    double armed_at_ = 0;    ///< s
};

} // namespace roadloom
