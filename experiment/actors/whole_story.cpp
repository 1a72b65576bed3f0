#include "experiment/actors/whole_story.hpp"

namespace roadloom::traffic {
namespace {

constexpr double laid_within = 140; // m beyond the view
constexpr double start_width = 20;  // m to either side of the driver's place in the file

bool has_reached(const EntityState& start, const EntityState& driver) {
    const Vec2 apart = (driver.position - start.position).plan();
    return !start.is_present || (dot(apart, direction(start.heading)) >= 0 && norm(apart) < start_width);
}

} // namespace

StoryOutcome advance_whole_story(StoryRun& run, const StoryWorld& world, bool moves_driver) {
    const std::optional<EntityIndex> driver = run.board().driver;
    const bool is_first = world.frame.step == 0 && world.frame.driver_road.piece == run.piece->id;
    if (run.phase == StoryPhase::waiting && world.frame.driver_road.piece == run.piece->id &&
        (!driver || has_reached(run.drivers_start, run.state(*driver))))
        run.phase = StoryPhase::running;
    if (run.phase != StoryPhase::unlaid || world.frame.sight().beyond_range(*run.piece) > laid_within ||
        !run.takes_part(run.story->only_if, world))
        return {};
    if (driver)
        run.state(*driver) = {};
    StoryOutcome outcome = run.player.initialise(run.scene(world));
    run.phase = is_first ? StoryPhase::running : StoryPhase::waiting;
    if (driver) {
        run.drivers_start = run.state(*driver);
        run.state(*driver).controller = is_first && moves_driver ? Controller::actions : Controller::driver;
    }
    return outcome;
}

} // namespace roadloom::traffic
