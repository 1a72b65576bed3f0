#include "experiment/actors/whole_story.hpp"

#include "instantiation/layout/layout.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double laid_within = 140 + RunUp::longest; // m beyond the view
constexpr double taken_away_beyond = 20;             // m beyond the view
constexpr double start_width = 20;                   // m to either side of the driver's place in the file
constexpr double least_run_up_speed = 0.1;           // m/s
constexpr double least_pace = 0.8;                   // of the speed that the file has for the driver
constexpr double least_approach_speed = 3;           // m/s

Vec2 box_offset(const Entity& entity, double heading) {
    return Placement({}, heading).turn(entity.centre);
}

/// m from the car's middle to where the file has that.
Vec2 way_to_start(const StoryRun& run, const DriverState& driver) {
    const EntityState& start = run.drivers_start;
    return start.position.plan() + box_offset(run.board().entities[*run.board().driver], start.heading) -
           driver.position.plan();
}

bool has_reached_start(const StoryRun& run, const Frame& frame) {
    if (frame.driver_road.piece != run.piece->id || frame.presentation->holds_car)
        return false;
    if (!run.board().driver)
        return true;
    const Vec2 way = way_to_start(run, frame.driver);
    const Vec2 ahead = direction(run.drivers_start.heading);
    return dot(way, ahead) <= 1e-6 && norm(way) < start_width && dot(direction(frame.driver.heading), ahead) > 0;
}

bool is_shown(const StoryRun& run, EntityIndex entity) {
    return run.state(entity).is_present && entity != run.board().driver;
}

bool is_any_in_view(const StoryRun& run, const Sight& sight) {
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity)
        if (is_shown(run, entity) && sight.depth(run.state(entity).position.plan()) <= 0)
            return true;
    return false;
}

void clear_away(StoryRun& run, StoryPhase next) {
    run.player = StoryPlayer(run.story->storyboard, run.piece);
    run.run_ups.clear();
    run.phase = next;
}

void wait_further_back(StoryRun& run, const StoryWorld& world) {
    const Sight sight = world.frame.sight();
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity) {
        EntityState& state = run.state(entity);
        if (!is_shown(run, entity) || state.speed < least_run_up_speed)
            continue;
        const RunUp run_up(state, run.drivers_start, world.ground, world.frame.step == 0 ? nullptr : &sight,
                           world.frame.drive_on);
        run_up.place(state);
        state.speed = 0;
        run.run_ups.emplace(entity, run_up);
    }
}

void lay_out(StoryRun& run, const StoryWorld& world, bool moves_driver) {
    const std::optional<EntityIndex> driver = run.board().driver;
    const bool is_first = world.frame.step == 0 && world.frame.driver_road.piece == run.piece->id;
    if (driver)
        run.state(*driver) = {};
    run.first_outcome = run.player.initialise(run.scene(world));
    run.phase = StoryPhase::waiting;
    if (driver) {
        run.drivers_start = run.state(*driver);
        run.state(*driver).controller = is_first && moves_driver ? Controller::actions : Controller::driver;
    }
    if (world.frame.step > 0 && is_any_in_view(run, world.frame.sight()))
        clear_away(run, StoryPhase::too_late);
    else if (!is_first)
        wait_further_back(run, world);
}

StoryOutcome start(StoryRun& run) {
    for (const auto& [entity, run_up] : std::exchange(run.run_ups, {}))
        run_up.finish(run.state(entity));
    run.phase = StoryPhase::running;
    return std::exchange(run.first_outcome, {});
}

std::optional<std::string> onset_actor(const StoryRun& run) {
    for (const StoryElement& element : run.board().elements)
        if (element.action && std::holds_alternative<OnsetAction>(*element.action))
            return run.board().entities[element.actors.front()].name;
    return std::nullopt;
}

/// When the driver has left its piece, or that has gone.
void break_off(StoryRun& run, const StoryWorld& world, bool was_entered) {
    const char* const reason = run.phase == StoryPhase::too_late ? "it found no place out of view"
                               : run.phase == StoryPhase::waiting
                                   ? "the driver did not pass the place where its file starts them"
                               : run.awaits_onset ? "the condition of its event never held"
                                                  : nullptr;
    if (was_entered && reason != nullptr)
        world.events.emplace_back(StageMissed{onset_actor(run).value_or(run.piece->node().name), run.piece->node().name,
                                              run.piece->id, reason});
    run.run_ups.clear();
    run.player.stop(*run.board().story);
    run.phase = StoryPhase::over;
}

void clear_unseen(StoryRun& run, const Sight& sight) {
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity)
        if (is_shown(run, entity) && sight.depth(run.state(entity).position.plan()) > taken_away_beyond)
            run.state(entity).is_present = false;
}

} // namespace

StoryOutcome advance_whole_story(StoryRun& run, const StoryWorld& world, bool moves_driver) {
    const Frame& frame = world.frame;
    const Sight sight = frame.sight();
    if (run.phase == StoryPhase::unlaid) {
        if (frame.world.find(run.piece->id) == nullptr || sight.beyond_range(*run.piece) > laid_within ||
            !run.takes_part(run.story->only_if, world))
            return {};
        lay_out(run, world, moves_driver);
        run.awaits_onset = onset_actor(run).has_value();
    }
    const bool is_entered = frame.driver_road.piece == run.piece->id;
    const bool was_entered = std::exchange(run.was_entered, is_entered);
    if (run.phase == StoryPhase::waiting && !was_entered && !run.takes_part(run.story->only_if, world)) {
        // Another trial has come to be this piece's.
        if (!is_any_in_view(run, sight))
            clear_away(run, StoryPhase::unlaid);
        else if (is_entered)
            break_off(run, world, false);
    }
    if (run.phase == StoryPhase::waiting && (run.board().ends_drive || has_reached_start(run, frame))) {
        if (run.board().afterwards)
            run.player.restart(*run.board().afterwards);
        return start(run);
    }
    const bool is_left = (was_entered && !is_entered) || frame.world.find(run.piece->id) == nullptr;
    if (is_left && run.phase != StoryPhase::over && run.phase != StoryPhase::unlaid)
        break_off(run, world, was_entered);
    if (run.phase == StoryPhase::over)
        clear_unseen(run, sight);
    return {};
}

void step_run_ups(StoryRun& run, const DriverState& driver, double dt) {
    if (run.run_ups.empty())
        return;
    const Vec2 way = way_to_start(run, driver);
    const double ahead = dot(way, direction(run.drivers_start.heading));
    // Near the start only what is left along the road counts, since the driver may be in another lane.
    const double left =
        norm(way) < start_width ? ahead : std::lerp(ahead, norm(way), smoothstep(norm(way) / start_width - 1));
    const bool is_coming = ahead > 0 && dot(way, direction(driver.heading)) > 0;
    // A driver who brakes for one that waits in their lane must not keep it waiting.
    const double speed = std::max({driver.speed, least_pace * run.drivers_start.speed, least_approach_speed});
    for (auto& [entity, run_up] : run.run_ups)
        run_up.step(run.state(entity), is_coming ? left / speed : HUGE_VAL, driver.position.plan(), dt);
}

std::optional<EntityState> drivers_first_state(Ground& ground, const OperandValues& values) {
    const std::shared_ptr<const Piece>& piece = ground.world().find(Layout::first_piece)->piece;
    Evaluator evaluator;
    for (const auto& [storyboard, only_if] : piece->node().stories) {
        if (!storyboard->init || !storyboard->driver || (only_if && !evaluator.holds(*only_if, values)))
            continue;
        StoryPlayer player(storyboard, piece);
        player.initialise({ground, values});
        EntityState state = player.entities()[*storyboard->driver];
        state.position =
            state.position + at_height(box_offset(storyboard->entities[*storyboard->driver], state.heading), 0);
        return state.is_present ? std::optional(state) : std::nullopt;
    }
    return std::nullopt;
}

} // namespace roadloom::traffic
