#include "experiment/story/story_player.hpp"

#include "experiment/story/actions.hpp"
#include "experiment/story/element_tree.hpp"
#include "experiment/story/motion.hpp"
#include "experiment/story/places.hpp"
#include "experiment/story/speed_actions.hpp"

#include <utility>

namespace roadloom {
namespace {

Playing playing_of(std::shared_ptr<const Storyboard> storyboard, std::shared_ptr<const Piece> piece) {
    Playing playing{.storyboard = std::move(storyboard), .piece = std::move(piece)};
    playing.states.resize(playing.storyboard->entities.size());
    playing.motions.resize(playing.states.size());
    playing.variables = playing.storyboard->variables;
    return playing;
}

void collect_teleports(const Storyboard& storyboard, std::size_t element, std::vector<std::size_t>& teleports) {
    const StoryElement& given = storyboard.elements[element];
    if (given.action && std::holds_alternative<TeleportAction>(*given.action))
        teleports.push_back(element);
    for (const std::size_t child : given.children)
        collect_teleports(storyboard, child, teleports);
}

/// A first place may go by an entity that a later action puts down, so all are put down beforehand.
void put_down_first(Playing& playing, std::size_t init) {
    constexpr int longest_chain = 16;
    std::vector<std::size_t> teleports;
    collect_teleports(*playing.storyboard, init, teleports);
    const auto is_present = [&](EntityIndex entity) { return playing.states[entity].is_present; };
    for (int round = 0; round < longest_chain; ++round)
        for (const std::size_t element : teleports)
            if (const auto& actors = playing.storyboard->elements[element].actors;
                !std::ranges::all_of(actors, is_present))
                start_action(playing, element, actors);
}

/// A step that has passed through a float would make each round time come a step late.
double exact_step(double dt) {
    const double rate = std::round(1 / dt);
    return std::abs(rate * dt - 1) < 1e-6 ? 1 / rate : dt;
}

} // namespace

struct StoryPlayer::State {
    Playing playing;
    ElementTree elements{playing};
    double lost_time = 0; ///< s that rounding has kept from Playing::time

    explicit State(Playing start) : playing(std::move(start)) {}

    void enter(const StoryScene& scene) {
        playing.scene = &scene;
        playing.roads.set_world(scene.ground.world());
        for (EntityIndex entity = 0; entity < playing.states.size(); ++entity)
            catch_up_with_caller(playing, entity);
    }

    StoryOutcome leave() {
        playing.scene = nullptr;
        return std::exchange(playing.outcome, {});
    }

    /// Kahan's sum, so that hours of steps still meet a round time.
    void count_time(double dt) {
        const double step = dt + lost_time;
        const double time = playing.time + step;
        lost_time = step - (time - playing.time);
        playing.time = time;
    }
};

StoryPlayer::StoryPlayer(std::shared_ptr<const Storyboard> storyboard, std::shared_ptr<const Piece> piece)
    : state_(std::make_unique<State>(playing_of(std::move(storyboard), std::move(piece)))) {}

StoryPlayer::StoryPlayer(StoryPlayer&&) noexcept = default;
StoryPlayer& StoryPlayer::operator=(StoryPlayer&&) noexcept = default;
StoryPlayer::~StoryPlayer() = default;

StoryOutcome StoryPlayer::initialise(const StoryScene& scene) {
    Playing& playing = state_->playing;
    state_->enter(scene);
    if (const std::optional<std::size_t> init = playing.storyboard->init) {
        playing.is_initialising = true;
        put_down_first(playing, *init);
        state_->elements.restart(*init);
        state_->elements.advance(*init);
        playing.is_initialising = false;
    }
    if (playing.storyboard->story)
        state_->elements.restart(*playing.storyboard->story);
    return state_->leave();
}

void StoryPlayer::place(EntityIndex entity, const Place& place, const StoryScene& scene, double speed) {
    Playing& playing = state_->playing;
    state_->enter(scene);
    const std::optional<FoundPlace> found = PlaceFinder(playing).find(place);
    if (playing.states[entity].is_released)
        playing.states[entity].controller = Controller::actions;
    remove_entity(playing, entity);
    if (found)
        put_at(playing, entity, *found);
    set_speed(playing, entity, speed);
    playing.scene = nullptr;
}

void StoryPlayer::restart(std::size_t element) {
    state_->elements.restart(element);
}

void StoryPlayer::stop(std::size_t element) {
    state_->elements.stop(element);
}

void StoryPlayer::reset(std::size_t element) {
    state_->elements.reset(element);
}

void StoryPlayer::set_cue(EntityIndex entity, bool is_given) {
    state_->playing.motions[entity].is_cued = is_given;
}

StoryOutcome StoryPlayer::step(const StoryScene& scene, double dt) {
    if (!(dt > 0))
        return {};
    state_->playing.dt = exact_step(dt);
    state_->enter(scene);
    state_->elements.advance();
    move_entities(state_->playing);
    state_->count_time(state_->playing.dt);
    state_->elements.settle();
    return state_->leave();
}

double StoryPlayer::time() const {
    return state_->playing.time;
}

bool StoryPlayer::is_complete(std::size_t element) const {
    return state_->elements.is_complete(element);
}

std::span<EntityState> StoryPlayer::entities() {
    return state_->playing.states;
}

std::span<const EntityState> StoryPlayer::entities() const {
    return state_->playing.states;
}

} // namespace roadloom
