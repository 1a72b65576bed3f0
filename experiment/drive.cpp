#include "experiment/drive.hpp"

#include "experiment/edits/edit_checks.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace roadloom {
namespace {

constexpr double reconsider_rate = 4;  // Hz, of conditions that read measures
constexpr double message_time = 6;     // s
constexpr double fog_change_time = 10; // s

OperandValues values_of(const RuleBook& rules) {
    return [&rules](Operand operand) { return rules.value(operand); };
}

bool connections_read_measures(const Network& network) {
    const auto is_measure = [](Operand operand) { return operand.kind == Operand::Kind::measure; };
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
    : network_(std::move(network)), rate_(options.rate), traffic_options_(options.traffic),
      key_(options.layout.seed.value_or(network_->seed)), watches_measures_(connections_read_measures(*network_)),
      weather_(network_->weather), following_(network_->following),
      measures_(rate_, network_->window, network_->start.speed), rules_(network_, options.variables, measures_),
      layout_(start_layout(options.layout)), ground_(layout_.world()), tracker_(layout_.start().road),
      car_(layout_.start().pose, network_->start.speed, ground_) {
    frame_.visibility = layout_.visibility();
    frame_.drive_on = network_->drive_on;
    frame_.driver = car_.state();
    frame_.driver_road = tracker_.position();
    take_world();
    take_fog(*frame_.world.find(Layout::first_piece)->piece, 0);
    start_traffic();
    finish_step();
    measures_.add(frame_, true);
}

/// The rules of time 0 come first, as the first choices may hang on them.
LiveLayout Drive::start_layout(const LayoutOptions& options) {
    rules_.enter(network_->nodes[network_->start.node].name, Layout::first_piece);
    rules_.watch();
    collect_rule_events();
    return {network_, options, values_of(rules_), rate_};
}

void Drive::start_traffic() {
    if (!traffic_ && needs_traffic(*network_, traffic_options_))
        traffic_ = std::make_unique<Traffic>(
            *network_, traffic_options_, key_.with("traffic"), rate_, following_, frame_,
            [this](const Network& network, std::size_t variable) { return rules_.value_in(network, variable); });
    if (!wildlife_ && needs_wildlife(*network_))
        wildlife_ = std::make_unique<Wildlife>(traffic_options_, frame_);
}

void Drive::step(const Controls& controls, const DriverIntent* intent) {
    frame_.controls = checked(controls);
    car_.step(frame_.controls, 1 / rate_, ground_);
    follow_move(intent);
}

void Drive::step(const CarPose& pose, const Controls& controls) {
    check_move(frame_.driver, pose);
    frame_.controls = checked(controls);
    car_.place(pose, frame_.controls.steering_wheel, ground_);
    follow_move(nullptr);
}

void Drive::follow_move(const DriverIntent* intent) {
    frame_.time = static_cast<double>(++frame_.step) / rate_;
    frame_.driver = car_.state();
    move_traffic(intent);
    bool reconsider = follow_car();
    follow_stage();
    rules_.watch();
    reconsider |= collect_rule_events();
    reconsider |= watches_measures_ && frame_.step % static_cast<std::uint64_t>(rate_ / reconsider_rate) == 0;

    // Backing up a few metres is not turning round, so the layout goes by the way the car faces.
    layout_.advance(frame_.driver.position.plan(), frame_.driver.heading, frame_.driver_road, values_of(rules_),
                    reconsider);
    take_world();
    if (wildlife_)
        wildlife_->step(frame_);
    finish_step();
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
        traffic_->set_personality(change.vehicle, change.personality);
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
    watches_measures_ = connections_read_measures(*network_);
    note(Edited{plan.outcome.from_piece, edit.network != nullptr, forces_of(plan.change, *network_)});
    collect_rule_events();
    take_world();
    start_traffic();
}

/// It comes before the rules, so that they see this step's headway and collisions. The world that it goes by is the
/// last step's, which is the same in and around the view.
void Drive::move_traffic(const DriverIntent* intent) {
    if (traffic_)
        traffic_->step(frame_, following_, intent);
    for (const Collision& collision : contacts_.begun_in(frame_)) {
        events_.push_back({frame_.time, collision});
        measures_.count_collision();
    }
}

/// Passes on what rules ask of actors, and times the driver's answers to their events.
void Drive::follow_stage() {
    for (auto each = awaited_.begin(); each != awaited_.end();) {
        const std::optional<Reaction> reaction = each->second.add(frame_.time, frame_.controls);
        if (reaction) {
            measures_.set_reaction_time(reaction->time.value_or(HUGE_VAL));
            note(Reacted{each->first, *reaction});
            rules_.follow_reaction(each->first);
        }
        each = reaction ? awaited_.erase(each) : std::next(each);
    }
    const std::vector<ActorCommand> commands = rules_.take_commands();
    if (!traffic_)
        return;
    for (const ActorCommand& command : commands)
        traffic_->command(command, frame_);
    for (StageEvent& event : traffic_->take_stage_events()) {
        if (const auto* staged = std::get_if<Staged>(&event)) {
            awaited_.emplace_back(staged->actor, ReactionDetector(frame_.time, frame_.controls, staged->react_within));
            measures_.set_reaction_time(HUGE_VAL);
            clamps_.add_those_of(*staged, frame_.world, frame_.time, events_);
        }
        std::visit([this](auto& what) { note(std::move(what)); }, event);
    }
}

/// A node's own fog holds while the driver is on it.
void Drive::take_fog(const Piece& piece, double over) {
    const std::optional<double> range = piece.reading(NodeParameter::Target::fog);
    const double before = weather_.final_fog();
    const double outside = fog_outside_.value_or(before);
    const double fog = !range ? outside : *range > 0 ? 1 / *range : 0;
    if (fog != before)
        note(WeatherChange{.fog = fog, .over = over});
    fog_outside_ = range ? std::optional(outside) : std::nullopt;
}

std::vector<Event> Drive::take_events() {
    return std::exchange(events_, {});
}

/// Returns whether the driver is on another piece now.
bool Drive::follow_car() {
    const std::span<const Passage> passages = tracker_.follow(ground_, frame_.driver.position, frame_.driver.heading);
    frame_.driver_road = tracker_.position();
    measures_.add(frame_, tracker_.is_by_road());
    measures_.look_out(frame_, tracker_.is_by_road(), ground_, contacts_.is_touching());
    for (const Passage& passage : passages) {
        if (passage.through)
            layout_.pass_through(*passage.through);
        if (passage.entered) {
            take_fog(*passage.piece, fog_change_time);
            rules_.enter(passage.piece->node().name, passage.piece->id);
        }
        if (!passage.piece->area())
            rules_.travel(passage.road, passage.from_s, passage.to_s);
    }
    return passages.size() > 1;
}

/// Returns whether there were any.
bool Drive::collect_rule_events() {
    std::vector<Happening> happenings = rules_.take_happenings();
    for (Happening& happening : happenings)
        note(std::move(happening));
    return !happenings.empty();
}

void Drive::note(Happening happening) {
    if (const auto* said = std::get_if<Said>(&happening)) {
        frame_.message = said->text;
        message_until_ = frame_.time + message_time;
    }
    if (const auto* change = std::get_if<WeatherChange>(&happening)) {
        weather_.change(*change, frame_.time);
        if (change->fog)
            fog_outside_.reset(); // a rule's fog stays when the node is left
    }
    if (const auto* change = std::get_if<FollowingChange>(&happening))
        following_ = change->applied_to(following_);
    hash_ = hash_.with(happening.index());
    events_.push_back({frame_.time, std::move(happening)});
}

void Drive::take_world() {
    for (LayoutEvent& event : layout_.take_events())
        std::visit([this](auto& what) { events_.push_back({frame_.time, std::move(what)}); }, event);
    const World& world = layout_.world();
    if (world.pieces != frame_.world.pieces)
        hash_ = hash_.with(layout_.fingerprint().bits());
    frame_.world = world;
    ground_.set_world(world);
    clamps_.follow(world, network_, rules_.variables(), frame_.time, events_);
}

void Drive::finish_step() {
    if (frame_.time > message_until_)
        frame_.message.clear();
    frame_.weather = weather_.at(frame_.time);
    if (traffic_)
        hash_ = hash_.with(traffic_->checksum());
    if (wildlife_)
        hash_ = hash_.with(wildlife_->checksum());

    const DriverState& driver = frame_.driver;
    hash_ = with_numbers(hash_.with(frame_.driver_road.piece), {driver.position.x, driver.position.y, driver.position.z,
                                                                driver.heading, driver.speed, driver.steering_wheel});
    hash_ = with_numbers(hash_, {frame_.weather.time_of_day, frame_.weather.fog});
    for (const double variable : rules_.variables())
        hash_ = with_numbers(hash_, {variable});
}

} // namespace roadloom
