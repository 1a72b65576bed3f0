// The states of a storyboard's elements: each waits, runs and is complete.
#pragma once

#include "experiment/story/trigger.hpp"

namespace roadloom {

class ElementTree {
public:
    /// `playing` has its storyboard, and outlives the tree.
    explicit ElementTree(Playing& playing);

    /// Makes an element that is nobody's child ready, as if it had never run.
    void restart(std::size_t element);
    /// With all below it.
    void stop(std::size_t element);
    void reset(std::size_t element);
    /// Tests the triggers, and starts and stops what they say: of all elements, or of one and those below it.
    void advance();
    void advance(std::size_t element);
    /// Ends the elements whose actions have ended. It starts none.
    void settle();

    bool is_complete(std::size_t element) const { return is(element, ElementTest::State::complete); }

private:
    struct Run {
        std::optional<std::size_t> parent;
        std::size_t count = 0; ///< of its starts and skips
        double started_at = 0; ///< s
        bool is_overridden = false;
        std::vector<EntityIndex> actors;
        StoryTrigger start;
        StoryTrigger stop;
    };

    const StoryElement& given(std::size_t element) const { return playing_.storyboard->elements[element]; }
    bool is(std::size_t element, ElementTest::State state) const { return log_.entries[element].state == state; }
    void forget(std::size_t element);
    void make_ready(std::size_t element);
    bool may_start(std::size_t element);
    void start(std::size_t element);
    std::vector<EntityIndex> actors_of(std::size_t element) const;
    bool is_due_to_stop(std::size_t element);
    /// Without `may_trigger`, its children are only settled.
    void run(std::size_t element, bool may_trigger);
    void end(std::size_t element, ElementTest::State transition);

    Playing& playing_;
    ElementLog log_;
    std::vector<Run> runs_;
    std::vector<std::size_t> roots_;
};

} // namespace roadloom
