#include "experiment/drive.hpp"

#include "base/assert.hpp"
#include "experiment/actors/road_users.hpp"
#include "experiment/actors/whole_story.hpp"
#include "experiment/automation.hpp"
#include "experiment/edits/edit_checks.hpp"
#include "experiment/procedure.hpp"
#include "experiment/signal_director.hpp"
#include "scenario/load.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace roadloom {
namespace {

constexpr double reconsider_rate = 4;  // Hz, of conditions that read measures
constexpr double message_time = 6;     // s
constexpr double fog_change_time = 10; // s

constexpr double longest_slip = 2; // m beyond what its speed explains, that a storyboard may move the car by in a step
constexpr double holding_deceleration = 3; // m/s^2, as the car is braked for a page

std::shared_ptr<const Network> network_for(std::shared_ptr<const Network> network, const DriveOptions& options) {
    if (options.is_scripted && !is_openscenario(*network))
        throw InputError("the driver 'scenario' needs an OpenSCENARIO file, whose own actions then move the car");
    std::map<std::string, std::string> values = options.levels;
    for (const auto& [name, value] : options.variables)
        values.try_emplace(name, fmt::format("{}", value));
    return with_parameters(std::move(network), options.layout.participant, values);
}

/// The first values that are given, with words turned into their levels.
std::map<std::string, double> given_values(const Network& network, const DriveOptions& options) {
    if (is_openscenario(network)) // they have gone into its parameters
        return {};
    std::map<std::string, double> values = options.variables;
    for (const auto& [name, word] : options.levels)
        values[name] = level_named(network, name, word);
    return values;
}

/// With the levels of the participant's group, and what an earlier run has come to.
RuleBook first_rules(const std::shared_ptr<const Network>& network, const DriveOptions& options, const TrialPlan& plan,
                     const Measures& measures) {
    const std::map<std::string, double> given = given_values(*network, options);
    std::map<std::string, double> values = given;
    for (std::size_t index = 0; index < plan.group().size(); ++index)
        values.try_emplace(network->design.between[index].name, plan.group()[index]);
    RuleBook rules(network, values, measures);
    if (options.resumption && options.resumption->checkpoint.trials.latest != 0)
        rules.recall(options.resumption->checkpoint.rules, given);
    return rules;
}

TrialPlan plan_of(const Network& network, const LayoutOptions& options) {
    return {network.design, options.seed.value_or(network.seed), options.participant};
}

/// The driver still steers, and may brake harder.
Controls held(Controls controls, const DriverState& car) {
    const Controls braking = controls_for(car, -holding_deceleration, 0);
    return {controls.steering_wheel, 0, std::max({controls.brake, braking.brake, 0.2}), controls.reverse};
}

OperandValues values_of(const RuleBook& rules) {
    return [&rules](Operand operand) { return rules.value(operand); };
}

bool connections_read_measures(const Network& network) {
    const auto is_measure = [&](Operand operand) {
        return operand.kind == Operand::Kind::measure ||
               (operand.kind == Operand::Kind::variable && network.variables[operand.index].is_streamed);
    };
    for (const Node& node : network.nodes)
        for (const Port& port : node.ports)
            for (const Alternative& alternative : port.alternatives)
                if (alternative.when && std::ranges::any_of(alternative.when->operands, is_measure))
                    return true;
    return false;
}

Key with_numbers(Key hash, std::initializer_list<double> numbers) {
    for (const double number : numbers)
        hash = hash.with(std::bit_cast<std::uint64_t>(number));
    return hash;
}

} // namespace

Drive::Drive(std::shared_ptr<const Network> network, const DriveOptions& options)
    : network_(network_for(std::move(network), options)), rate_(options.rate), traffic_options_(options.traffic),
      is_scripted_(options.is_scripted), key_(options.layout.seed.value_or(network_->seed)),
      participant_(options.layout.participant), watches_measures_(connections_read_measures(*network_)),
      state_(network_->weather), following_(network_->following),
      measures_(rate_, network_->window, network_->start.speed),
      rules_(first_rules(network_, options, plan_of(*network_, options.layout), measures_)),
      procedure_(std::make_unique<Procedure>(rules_, plan_of(*network_, options.layout),
                                             key_.with("tasks").with(options.layout.participant), options.resumption)),
      lights_(std::make_unique<SignalDirector>(rules_, *procedure_, measures_, rate_)),
      automation_(std::make_unique<Automation>(rules_, *procedure_, measures_,
                                               key_.with("automation").with(options.layout.participant), rate_)),
      layout_(start_layout(options.layout)), ground_(layout_.world()), tracker_(layout_.start().road),
      car_(layout_.start().pose, procedure_->starts_standing() ? 0 : network_->start.speed, ground_) {
    start_as_storyboard_says();
    frame_.visibility = layout_.visibility();
    frame_.drive_on = network_->drive_on;
    frame_.driver = car_.state();
    frame_.driver_road = tracker_.position();
    take_world();
    take_fog(*frame_.world.find(Layout::first_piece)->piece, 0);
    switch_lights_and_signs();
    start_traffic();
    if (road_users_)
        obey_stories();
    publish_state();
    add_to_hash();
    measures_.add(frame_, true);
}

Drive::~Drive() = default;

/// The rules of time 0 come first, as the first choices may hang on them.
LiveLayout Drive::start_layout(LayoutOptions options) {
    procedure_->start(options);
    fire_rules();
    return {network_, options, values_of(rules_), rate_};
}

void Drive::start_as_storyboard_says() {
    if (const std::optional<EntityState> first = traffic::drivers_first_state(ground_, values_of(rules_))) {
        car_ = Car({first->position, first->heading}, procedure_->starts_standing() ? 0 : first->speed, ground_);
        find_car();
    }
}

/// After it has been put somewhere else on its piece.
void Drive::find_car() {
    const DriverState& car = car_.state();
    if (const std::optional<NearestRoad> nearest = ground_.nearest_road(car.position.plan(), car.position.z);
        nearest && nearest->position.piece == tracker_.position().piece)
        tracker_ = Tracker(nearest->position);
    tracker_.follow(ground_, car.position, car.heading);
}

void Drive::start_traffic() {
    if (!road_users_ && needs_traffic(*network_, traffic_options_))
        road_users_ = std::make_unique<RoadUsers>(*network_, traffic_options_, key_.with("traffic"), rate_, following_,
                                                  frame_, &procedure_->trials(), is_scripted_);
    if (!wildlife_ && needs_wildlife(*network_))
        wildlife_ = std::make_unique<Wildlife>(traffic_options_, frame_);
}

void Drive::step(const Controls& controls, const DriverIntent* intent, const LabInput& lab) {
    step(controls, controls, intent, lab);
}

void Drive::step(const Controls& controls, const Controls& automated, const DriverIntent* intent, const LabInput& lab) {
    frame_.controls = checked(controls);
    const Controls acting = automation_->braked(checked(automated), frame_);
    car_.step(frame_.presentation->holds_car ? held(acting, frame_.driver) : acting, 1 / rate_, ground_);
    step_world(intent, lab);
}

void Drive::step(const CarPose& pose, const Controls& controls, const LabInput& lab) {
    check_move(frame_.driver, pose);
    frame_.controls = checked(controls);
    car_.place(pose, frame_.controls.steering_wheel, ground_);
    automation_->yield_to_pose();
    step_world(nullptr, lab);
}

/// Without an entity for it, the car stands.
void Drive::step_as_scripted(const LabInput& lab) {
    const DriverState& now = frame_.driver;
    const CarPose pose = road_users_->stories().drivers_pose().value_or(CarPose{now.position, now.heading});
    const bool is_teleported =
        distance(pose.position.plan(), now.position.plan()) > std::abs(pose.speed) / rate_ + longest_slip;
    frame_.controls = {};
    car_.place(pose, 0, ground_);
    if (is_teleported)
        find_car();
    automation_->yield_to_pose();
    step_world(nullptr, lab);
}

/// All that follows the car's move.
void Drive::step_world(const DriverIntent* intent, const LabInput& lab) {
    advance_clock();
    move_road_users(intent, lab); // before the rules, so that they see this step's headway and collisions
    track_driver();
    follow_actors();
    watch_lights();
    take_lab_input(lab);
    automation_->watch(frame_, tracker_.is_by_road(), lab.presses);
    fire_rules();
    advance_layout(); // after the rules, so that choices see what those have just set
    switch_lights_and_signs();
    move_wildlife();
    publish_state();
    add_to_hash();
}

void Drive::advance_clock() {
    frame_.time = static_cast<double>(++frame_.step) / rate_;
    frame_.driver = car_.state();
    show_lights();
    procedure_->begin_step(frame_);
    choices_are_stale_ = watches_measures_ && frame_.step % static_cast<std::uint64_t>(rate_ / reconsider_rate) == 0;
}

/// They go by the last step's world, which is the same in and around the view.
void Drive::move_road_users(const DriverIntent* intent, const LabInput& lab) {
    if (road_users_)
        road_users_->step(frame_, following_, intent, lab.presses);

    for (const Collision& collision : contacts_.begun_in(frame_)) {
        events_.push_back({frame_.time, collision});
        measures_.count_collision(collision);
    }
}

void Drive::track_driver() {
    const std::span<const Passage> passages = tracker_.follow(ground_, frame_.driver.position, frame_.driver.heading);
    frame_.driver_road = tracker_.position();
    measures_.add(frame_, tracker_.is_by_road());
    measures_.look_out(frame_, tracker_.is_by_road(), ground_, contacts_.is_touching());
    for (const Passage& passage : passages) {
        if (passage.through)
            layout_.pass_through(*passage.through);
        if (passage.entered) {
            take_fog(*passage.piece, fog_change_time);
            procedure_->enter(passage, frame_.world);
        }
        rules_.travel(passage.road, passage.from_s, passage.to_s);
    }
    choices_are_stale_ |= passages.size() > 1;
}

/// Passes on what rules ask of actors, and times the driver's answers to their events.
void Drive::follow_actors() {
    for (auto each = awaited_.begin(); each != awaited_.end();) {
        const std::optional<Reaction> reaction = each->second.add(frame_.time, frame_.controls);
        if (reaction) {
            measures_.set_reaction_time(reaction->time.value_or(HUGE_VAL));
            note(Reacted{each->first, *reaction});
            rules_.trigger(Trigger::after, each->first);
        }
        each = reaction ? awaited_.erase(each) : std::next(each);
    }
    const std::vector<ActorCommand> commands = rules_.take_commands();
    if (!road_users_)
        return;
    for (const ActorCommand& command : commands)
        if (procedure_->allows(command))
            road_users_->command(command, frame_);
    obey_stories();
    for (StageEvent& event : road_users_->take_events()) {
        if (const auto* staged = std::get_if<Staged>(&event)) {
            await_answer(*staged);
            clamps_.add_those_of(*staged, frame_.world, procedure_->trials(), frame_.time, events_);
            procedure_->note(*staged);
            rules_.trigger(Trigger::onset, staged->actor);
        }
        if (const auto* decision = std::get_if<GapDecision>(&event)) {
            measures_.set_accepted_gap(decision->gap.value_or(HUGE_VAL));
            rules_.trigger(Trigger::after, decision->actor);
        }
        std::visit([this](auto& what) { note(std::move(what)); }, event);
    }
}

/// To a stream it is the gap that the driver takes, and to any other actor their reaction.
void Drive::await_answer(const Staged& staged) {
    if (staged.type == ActorType::stream)
        return measures_.set_accepted_gap(HUGE_VAL);
    awaited_.emplace_back(staged.actor, ReactionDetector(frame_.time, frame_.controls, staged.react_within));
    measures_.set_reaction_time(HUGE_VAL);
}

void Drive::obey_stories() {
    for (const auto& [network, rule] : road_users_->stories().take_requests()) {
        if (rule->weather)
            note(*rule->weather);
        lights_->take(network, *rule);
    }
    if (road_users_->stories().has_ended())
        rules_.stop();
}

/// Before the rules, which may answer to an amber that begins in this step.
void Drive::watch_lights() {
    lights_->watch(frame_, tracker_.is_by_road(), events_);
}

/// What devices report of their latency and their troubles is kept out of the hash, since outputs must not change a
/// drive.
void Drive::take_lab_input(const LabInput& lab) {
    for (const OnsetReport& report : lab.onsets)
        events_.push_back({frame_.time, OnsetReported{report}});
    const TrialSlot running = procedure_->running_trial();
    for (const std::string& trouble : lab.troubles)
        events_.push_back({frame_.time, Deviation{std::abs(running), procedure_->trials().kind_of(running), trouble}});
    procedure_->take(lab, frame_);
}

void Drive::fire_rules() {
    rules_.watch();
    automation_->obey(frame_);
    procedure_->advance(frame_, !awaited_.empty() || lights_->awaits_reaction() || automation_->is_requesting());
    automation_->obey(frame_); // a trial may have ended
    frame_.presentation = procedure_->presentation();
    note_rule_events();
}

void Drive::advance_layout() {
    // Backing up a few metres is not turning round, so the layout goes by the way the car faces.
    layout_.advance(frame_.driver.position.plan(), frame_.driver.heading, frame_.driver_road, values_of(rules_),
                    choices_are_stale_);
    take_world();
    ROADLOOM_ASSERT(frame_.world.find(frame_.driver_road.piece) != nullptr);
}

/// After the layout, so that a piece is set from the first frame that has it.
void Drive::switch_lights_and_signs() {
    for (const FiredRule& fired : rules_.take_switching()) {
        lights_->take(fired.network, fired.network->rules[fired.index]);
        gantries_.take(fired, rules_, procedure_->running_trial());
    }
    for (GantrySet& set : gantries_.step(frame_, procedure_->trials().progress().latest))
        record(std::move(set));
    if (std::optional<LaneAsked> asked = lane_signs_.step(frame_, key_.with("lane signs").with(participant_)))
        record(std::move(*asked));
    frame_.set_lights = lights_->switch_lights(frame_, is_by_road());
    note_rule_events(); // the drive may end with this step
    show_lights();
    lights_->report_change(frame_, events_);
}

void Drive::show_lights() {
    frame_.signals = state_.signals(frame_.world, frame_.time, frame_.set_lights);
}

void Drive::move_wildlife() {
    if (wildlife_)
        wildlife_->step(frame_);
}

void Drive::publish_state() {
    if (frame_.time > message_until_)
        frame_.message.clear();
    frame_.weather = state_.weather(frame_.time);
    for (const CrowdLayer layer : {CrowdLayer::birds, CrowdLayer::herds})
        frame_.crowds[layer] = wildlife_ ? wildlife_->crowd(layer) : Crowd{};
}

void Drive::add_to_hash() {
    if (road_users_)
        hash_ = hash_.with(road_users_->traffic().checksum());
    if (wildlife_)
        hash_ = hash_.with(wildlife_->checksum());

    const DriverState& driver = frame_.driver;
    hash_ = with_numbers(hash_.with(frame_.driver_road.piece), {driver.position.x, driver.position.y, driver.position.z,
                                                                driver.heading, driver.speed, driver.steering_wheel});
    hash_ = with_numbers(hash_, {frame_.weather.time_of_day, frame_.weather.fog});
    for (const SetLight& light : frame_.set_lights)
        hash_ = hash_.with(light.piece).with(light.group).with(static_cast<std::uint64_t>(light.state));
    for (const double variable : rules_.variables())
        hash_ = with_numbers(hash_, {variable});
}

EditOutcome Drive::edit(const Edit& edit) {
    EditPlan planned = plan(edit);
    return this->edit(edit, planned);
}

EditOutcome Drive::edit(const Edit& edit, EditPlan& planned) {
    if (edit.personality && frame_.find_vehicle(edit.personality->vehicle) == nullptr)
        throw InputError(fmt::format("there is no vehicle {} in view", edit.personality->vehicle));
    std::optional<EditPlan> fresh;
    if (!is_current(planned))
        fresh.emplace(this->plan(edit, WayCheck::passed));
    EditPlan& plan = fresh ? *fresh : planned;
    if (plan.draft)
        change_roads(edit, plan);
    else
        plan.outcome.from_piece = layout_.next_piece();
    if (edit.say)
        note(Said{*edit.say});
    if (edit.mark)
        note(Marked{*edit.mark});
    if (edit.pause)
        events_.push_back({frame_.time, Paused{*edit.pause}});
    if (edit.personality) {
        const PersonalitySet change{edit.personality->vehicle, within_limits(edit.personality->personality)};
        road_users_->traffic().set_personality(change.vehicle, change.personality);
        note(change);
    }
    return std::move(plan.outcome);
}

void Drive::change_roads(const Edit& edit, EditPlan& plan) {
    const std::shared_ptr<const Network> network = edit.network ? edit.network : network_;
    RuleBook rules = rules_.revised(network);
    for (const auto& [name, value] : edit.variables)
        rules.set(name, value);

    // Nothing is refused from here on.
    layout_.adopt(*plan.draft);
    if (network->following != network_->following)
        following_ = network->following;
    network_ = network;
    rules_ = std::move(rules);
    procedure_->revise();
    watches_measures_ = connections_read_measures(*network_);
    note(Edited{plan.outcome.from_piece, edit.network != nullptr, forces_of(plan.change, *network_)});
    note_rule_events();
    take_world();
    start_traffic();
}

void Drive::take_fog(const Piece& piece, double over) {
    if (const std::optional<WeatherChange> change = state_.enter(piece, frame_.time, over))
        record(*change);
}

bool Drive::has_stopped() const {
    return procedure_->is_over();
}

const std::shared_ptr<const Checkpoint>& Drive::checkpoint() const {
    return procedure_->checkpoint();
}

TrafficCounts Drive::traffic_counts() const {
    return road_users_ ? road_users_->traffic().counts() : TrafficCounts{};
}

double Drive::allowed_acceleration(Heeding heeding) const {
    return road_users_ ? road_users_->allowed_acceleration(frame_.driver.speed, heeding) : HUGE_VAL;
}

std::vector<Event> Drive::take_events() {
    return std::exchange(events_, {});
}

void Drive::note_rule_events() {
    for (Happening& happening : rules_.take_happenings()) {
        choices_are_stale_ |= !std::holds_alternative<Glance>(happening) && !std::holds_alternative<Pressed>(happening);
        note(std::move(happening));
    }
}

void Drive::note(Happening happening) {
    if (const auto* said = std::get_if<Said>(&happening)) {
        frame_.message = said->text;
        message_until_ = frame_.time + message_time;
    }
    if (const auto* change = std::get_if<WeatherChange>(&happening))
        state_.change(*change, frame_.time);
    if (const auto* change = std::get_if<FollowingChange>(&happening))
        following_ = change->applied_to(following_);
    record(std::move(happening));
}

void Drive::record(Happening happening) {
    hash_ = hash_.with(happening.index());
    events_.push_back({frame_.time, std::move(happening)});
}

void Drive::take_world() {
    for (LayoutEvent& event : layout_.take_events()) {
        if (const auto* choice = std::get_if<ChoiceMade>(&event))
            procedure_->note(*choice);
        std::visit([this](auto& what) { events_.push_back({frame_.time, std::move(what)}); }, event);
    }
    const World& world = layout_.world();
    if (world.pieces != frame_.world.pieces)
        hash_ = hash_.with(layout_.fingerprint().bits());
    frame_.world = world;
    show_lights();
    ground_.set_world(world);
    clamps_.follow(world, frame_.time, events_);
    procedure_->look_ahead(world);
}

} // namespace roadloom
