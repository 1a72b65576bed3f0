// Plays one storyboard on one piece. It knows roads and ground, and nothing of traffic or of what is in view.
#pragma once

#include "base/expressions/expression.hpp"
#include "experiment/story/entity_state.hpp"
#include "instantiation/ground/ground.hpp"

#include <functional>

namespace roadloom {

struct Storyboard;
struct Place;
struct SitePlace;
struct SignalTest;

/// What a storyboard reads of the drive.
struct StoryScene {
    Ground& ground;       ///< with the present world
    OperandValues values; ///< for formulas, on the storyboard's piece
    /// Where that is, and the heading of an entity that stands there, rad in the world.
    std::function<std::pair<RoadPosition, double>(const SitePlace&)> locate;
    std::function<bool(const std::string& button)> is_pressed;
    std::function<bool(const SignalTest&)> shows;
};

/// What a step has brought about, beside motion.
struct StoryOutcome {
    struct Onset {
        EntityIndex entity = 0;
        double speed = 0; ///< m/s, its own
        /// s: the way between its box and the driver's over the speed of the one behind, or for one who comes towards
        /// the driver, over the speed at which they close in.
        double gap = HUGE_VAL;
    };

    std::vector<Onset> onsets;
    std::vector<std::size_t> requests; ///< into Storyboard::requests
};

class StoryPlayer {
public:
    /// All entities are absent, and nothing runs.
    StoryPlayer(std::shared_ptr<const Storyboard> storyboard, std::shared_ptr<const Piece> piece);
    StoryPlayer(StoryPlayer&&) noexcept;
    StoryPlayer& operator=(StoryPlayer&&) noexcept;
    ~StoryPlayer();

    /// Lets Storyboard::init take effect, and makes Storyboard::story ready.
    StoryOutcome initialise(const StoryScene& scene);
    /// Makes an entity present at a place, with a speed in m/s, and forgets all that it has been told.
    void place(EntityIndex entity, const Place& place, const StoryScene& scene, double speed = 0);
    /// Makes an element that is nobody's child ready, as if it had never run.
    void restart(std::size_t element);
    void stop(std::size_t element);
    /// Stops it too, but conditions take it for one that has never run.
    void reset(std::size_t element);
    void set_cue(EntityIndex entity, bool is_given);

    /// Tests the conditions on the entities as they are, starts and stops elements, and then moves the entities on by
    /// `dt` s. One under the traffic only gets its new speed and acceleration. Conditions on absent ones do not hold.
    StoryOutcome step(const StoryScene& scene, double dt);

    /// s that have been stepped.
    double time() const;
    bool is_complete(std::size_t element) const;
    std::span<EntityState> entities();
    std::span<const EntityState> entities() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
