#include "experiment/procedure.hpp"
#include "experiment/tasks/filled_text.hpp"
#include "scenario/model/exits.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

// m before a barrier at which a road's end counts as reached. It must exceed the gap at which drivers stop.
constexpr double end_of_road = 25;

bool is_at_barrier(const Frame& frame) {
    const auto is_ahead = [&](const RoadEnd& end) {
        return distance(end.pose.position.plan(), frame.driver.position.plan()) < end_of_road &&
               std::cos(end.pose.heading - frame.driver.heading) > 0;
    };
    return std::ranges::any_of(road_ends(*frame.world.find(frame.driver_road.piece)), is_ahead);
}

/// The port by which a driver who starts there has come, as far as it can be told.
std::optional<std::size_t> entry_at(const Network& network, const Start& start) {
    if (network.nodes[start.node].model().is_rigid)
        return std::nullopt;
    return (start.lane < 0) == (network.drive_on == Side::right) ? begin_port : end_port;
}

bool has_patch(const Network& network) {
    return std::ranges::any_of(network.protocol.tasks, [](const Task& task) { return task.options.flashes; }) ||
           std::ranges::any_of(alerts_of(network), [](const Alert& alert) { return alert.options.flashes; }) ||
           std::ranges::any_of(network.rules, [](const Rule& rule) {
               return (rule.play && rule.play->options.flashes) || (rule.show && rule.show->options.flashes);
           });
}

std::string reason_for_resuming(const Resumption& resumption, bool was_met) {
    return fmt::format("run {} {} during this trial, {}", resumption.run,
                       resumption.was_killed ? "was cut off without an end, as by a crash," : "was stopped",
                       was_met ? "after its event; the session went on with the next"
                               : "before its event; the trial was driven again");
}

} // namespace

Procedure::Procedure(RuleBook& rules, TrialPlan plan, Key key, std::shared_ptr<const Resumption> resumption)
    : rules_(&rules), resumption_(std::move(resumption)),
      trials_(std::move(plan), rules, resumption_ ? resumption_->checkpoint.trials : TrialProgress()),
      presenter_(rules), pages_(rules, presenter_), tasks_(rules, presenter_, key) {
    rules.take_happenings(); // the first levels are no change
    revise();
}

void Procedure::revise() {
    trials_.show_readouts();
    if (has_patch(network()) != presenter_.present().has_patch)
        presenter_.change().has_patch = has_patch(network());
}

void Procedure::start(LayoutOptions& options) {
    if (network().design.readouts)
        checkpoints_.start(resumption_ ? resumption_->checkpoint : Checkpoint());
    if (resumption_)
        resume(*resumption_, options);
    else
        add_steps(Occasion::start);
    const Start start = options.resumes_at.value_or(network().start);
    const Node& node = network().nodes[start.node];
    if (options.resumes_at && resumption_->checkpoint.is_at_end) {
        trials_.return_to(Layout::first_piece);
        rules_->return_to(node.name, Layout::first_piece);
        return;
    }
    const std::optional<std::size_t> entry = entry_at(network(), start);
    enter(node, Layout::first_piece, std::nullopt, entry);
    if (trials_.progress().is_running && entry)
        checkpoints_.set_place(network(), start.node, *entry);
}

void Procedure::resume(const Resumption& resumption, LayoutOptions& options) {
    const Checkpoint& from = resumption.checkpoint;
    if (const std::optional<std::size_t> node = network().node_named(from.node)) {
        options.resumes_at = start_at(network(), {*node, from.entry == begin_port ? begin_port : end_port});
        if (options.resumes_at)
            options.resumes_at->s = (from.entry == begin_port) == from.is_at_end ? HUGE_VAL : 0;
    }
    for (const Node& node : network().nodes)
        for (const Port& port : node.ports)
            if (const auto turns = from.turns.find(port.alias.empty() ? node.name + '.' + port.name : port.alias);
                turns != from.turns.end())
                options.turns.insert(*turns);
    for (std::size_t occasion = 0; occasion < occasion_names.size(); ++occasion)
        if (const auto done = from.steps_done.find(std::string(occasion_names.at(occasion)));
            done != from.steps_done.end()) {
            add_steps(static_cast<Occasion>(occasion), done->second);
            is_ending_ = is_ending_ || static_cast<Occasion>(occasion) == Occasion::end;
        }
    const bool was_met = from.trials.is_running;
    if (resumption.broken_off != 0)
        trials_.deviate(resumption.broken_off, reason_for_resuming(resumption, was_met));
    else if (trials_.next() != 0 && from.trials.latest != 0)
        trials_.deviate(trials_.next(), fmt::format("the session was broken off in run {}, and went on with this trial",
                                                    resumption.run));
    if (was_met) {
        if (from.is_at_end)
            rules_->leave(from.node);
        trials_.end(false);
        checkpoints_.save(trials_.progress(), *rules_);
        add_steps_after_trial();
    }
}

bool Procedure::starts_standing() const {
    return presenter_.present().holds_car || (resumption_ && !resumption_->checkpoint.node.empty());
}

void Procedure::begin_step(const Frame& frame) {
    presenter_.begin_step(frame.time);
}

void Procedure::enter(const Passage& passage, const World& world) {
    const Piece& piece = *passage.piece;
    const LaidPiece* left = passage.through ? world.find(passage.through->piece) : nullptr;
    const std::optional<PiecePort> join = left != nullptr ? left->joins[passage.through->port] : std::nullopt;
    const std::optional<std::size_t> entry = join ? std::optional(join->port) : std::nullopt;
    const bool is_through =
        trials_.leave(join ? std::optional(passage.through->port) : std::nullopt, piece.node().trial_from(entry));
    rules_->leave();
    has_left_last_node_ = has_left_last_node_ || is_on_last_node_;
    if (is_through || (trials_.progress().is_running && trials_.is_new(piece.node(), piece.id, entry))) {
        if (entry)
            checkpoints_.set_next_place(piece, *entry);
        end_trial();
    }
    if (left != nullptr)
        checkpoints_.pass(*left->piece, passage.through->port, world);
    enter(piece.node(), piece.id, bound_trial(piece), entry);
    if (trials_.progress().is_running && piece.node().trial != TrialRole::none && entry)
        checkpoints_.set_place(*piece.network, piece.node_index, *entry);
    trials_.look_ahead(world);
}

void Procedure::enter(const Node& node, PieceId id, std::optional<TrialSlot> bound, std::optional<std::size_t> entry) {
    const TrialSlot before = trials_.progress().latest;
    if (is_ending_ || rules_->has_stopped())
        trials_.return_to(id);
    else
        trials_.enter(node, id, bound, entry);
    if (trials_.progress().latest != before)
        tasks_.begin_trial(trials_.progress().latest);
    is_on_last_node_ = trials_.is_complete() && node.name == network().design.then;
    rules_->enter(node.name, id, entry);
}

void Procedure::end_trial() {
    trials_.end(true);
    checkpoints_.save(trials_.progress(), *rules_);
    add_steps_after_trial();
}

void Procedure::add_steps_after_trial() {
    const TrialPlan& plan = trials_.plan();
    const TrialSlot ended = trials_.progress().latest;
    const TrialSlot coming = trials_.coming();
    add_steps(Occasion::after_trial);
    if (ended < 0 && coming > 0)
        add_steps(Occasion::after_practice);
    const bool ends_block = ended > 0 && (coming == 0 || plan.at(ended).block != plan.at(coming).block);
    if (ends_block)
        add_steps(Occasion::after_block);
    if (ends_block && coming != 0)
        add_steps(Occasion::between_blocks);
}

/// A page that leads up to a trial sees that one's levels. Other steps, and all questions, see those of the trial that
/// their answers are filed under: after a block or at the end, that is the last one that is no catch trial.
void Procedure::add_steps(Occasion occasion, int first) {
    TrialSlot past = trials_.progress().latest;
    while (occasion != Occasion::after_trial && trials_.kind_of(past) == TrialKind::catch_trial)
        --past;
    const bool leads_up =
        occasion == Occasion::start || occasion == Occasion::after_practice || occasion == Occasion::between_blocks;
    const std::vector<SessionStep>& steps = network().protocol.at(occasion);
    for (int index = first; index < std::ssize(steps); ++index) {
        const SessionStep& step = steps[static_cast<std::size_t>(index)];
        const bool looks_ahead = leads_up && (step.kind != SessionStep::Kind::ask || past == 0);
        add_step(rules_->network(), step, asked_in(past, occasion_names.at(static_cast<std::size_t>(occasion))), index,
                 looks_ahead ? trials_.coming() : past);
    }
}

AskedIn Procedure::asked_in(TrialSlot slot, std::string_view occasion) const {
    return {std::abs(slot), trials_.kind_of(slot), std::string(occasion)};
}

/// It keeps the tasks' scores as they are now, since the next trial may begin while the car is braked.
void Procedure::add_step(const std::shared_ptr<const Network>& network, const SessionStep& step, AskedIn asked,
                         int index, TrialSlot levels_of) {
    std::map<std::size_t, double> kept;
    for (const Task& task : network->protocol.tasks)
        for (std::size_t variable = task.readouts; variable < task.readouts + task_readouts.size(); ++variable)
            kept[variable] = rules_->value_in(*network, variable);
    const auto values = [this, revision = network.get(), levels_of, kept = std::move(kept)](Operand operand) {
        if (operand.kind != Operand::Kind::variable)
            return rules_->value_in(*revision, operand);
        const auto score = kept.find(operand.index);
        return score != kept.end() ? score->second
                                   : trials_.plan()
                                         .value(revision->design, operand.index, levels_of)
                                         .value_or(rules_->value_in(*revision, operand));
    };
    pages_.add({network, &step, std::move(asked), index, values});
}

bool Procedure::allows(const ActorCommand& command) const {
    const TrialProgress& progress = trials_.progress();
    return command.verb != ActorCommand::Verb::stage || !progress.is_running ||
           trials_.plan().at(progress.latest).has_actors;
}

void Procedure::note(const Staged& staged) {
    if (const TrialSlot slot = trials_.pin(staged.piece); slot != 0)
        checkpoints_.meet(slot);
}

void Procedure::note(const ChoiceMade& choice) {
    if (checkpoint())
        checkpoints_.note(choice);
}

void Procedure::take(const LabInput& input, const Frame& frame) {
    for (const Press& press : input.presses) {
        rules_->add(Pressed{press});
        if (!pages_.take(press))
            presenter_.take(press);
        indicator_.take(press, presenter_);
        tasks_.count_responses();
        rules_->trigger(Trigger::press, press.button);
    }
    presenter_.judge_overdue();
    tasks_.count_responses();

    std::vector<Glance> glances;
    for (const StreamSample& sample : input.samples)
        take(sample, frame, glances);
    if (const std::optional<Gaze>& gaze = network().protocol.gaze) {
        glances_.wait(*gaze, frame.time, glances);
        for (std::size_t variable = gaze->readouts; const GazeArea& area : gaze->areas)
            rules_->assign(variable++, glances_.time_on(area.name));
    }
    for (Glance& glance : glances)
        rules_->add(std::move(glance));
}

/// A channel keeps its last value through samples that are no number.
void Procedure::take(const StreamSample& sample, const Frame& frame, std::vector<Glance>& glances) {
    const Protocol& protocol = network().protocol;
    const auto stream = std::ranges::find(protocol.streams, sample.stream, &Stream::name);
    if (stream == protocol.streams.end())
        return;
    for (const StreamChannel& channel : stream->channels)
        if (channel.index < sample.values.size() && std::isfinite(sample.values[channel.index]))
            rules_->assign(channel.variable, sample.values[channel.index]);
    if (protocol.gaze && protocol.gaze->stream == sample.stream)
        glances_.add(*protocol.gaze, sample, frame, glances);
}

void Procedure::present(const FiredRule& fired) {
    const Rule& rule = fired.network->rules[fired.index];
    const auto target_of = [](const StimulusOptions& options) { return null_unless(!options.button.empty(), true); };
    const auto await = [&](const StimulusOptions& options) {
        if (options.button.empty())
            return;
        presenter_.await({options.name, options.button, options.within});
        if (trials_.progress().is_running)
            checkpoints_.meet(trials_.progress().latest);
    };
    if (rule.play) {
        presenter_.play(rule.play->what, rule.play->options, target_of(rule.play->options));
        await(rule.play->options);
    }
    if (rule.show) {
        Display display = rule.show->what;
        display.text = filled_text(display.text, *fired.network,
                                   [&](Operand operand) { return rules_->value_in(*fired.network, operand); });
        presenter_.show(std::move(display), rule.show->options, target_of(rule.show->options));
        await(rule.show->options);
    }
    for (const SessionStep& step : rule.steps)
        add_step(fired.network, step, asked_in(trials_.progress().latest, "rule"), 0, 0);
}

void Procedure::advance(const Frame& frame, bool awaits_reaction) {
    approach_end(frame, awaits_reaction);
    for (const FiredRule& fired : rules_->take_presenting())
        present(fired);
    pages_.advance(frame.driver.speed, !awaits_reaction || rules_->has_stopped());
    tasks_.advance(trials_.progress().is_running, !presenter_.present().holds_car && !is_ending_);
    indicator_.follow(frame.driver.steering_wheel, presenter_);
    checkpoints_.follow(trials_.progress(), *rules_, pages_.due());
    is_over_ = is_ending_ && pages_.due().empty() && (rules_->has_stopped() || presenter_.awaited().empty());
    if (const std::optional<Gaze>& gaze = network().protocol.gaze; gaze && is_over_) {
        std::vector<Glance> last;
        glances_.wait(*gaze, HUGE_VAL, last);
        for (Glance& glance : last)
            rules_->add(std::move(glance));
    }
}

/// A road that leads no further ends the last trial, and the last node, as a join would.
void Procedure::approach_end(const Frame& frame, bool awaits_reaction) {
    if (is_ending_)
        return;
    const Design& design = network().design;
    const bool is_in_last_trial = trials_.progress().is_running && trials_.next() == 0;
    const bool has_arrived = (is_in_last_trial || is_on_last_node_) && frame.world.pieces && is_at_barrier(frame);
    if (has_arrived)
        rules_->leave();
    if (trials_.progress().is_running && (has_arrived || rules_->has_stopped()))
        end_trial();
    has_left_last_node_ = has_left_last_node_ || (is_on_last_node_ && has_arrived);
    const bool is_through = design.readouts && trials_.is_complete() && !design.leaves_end_to_rules &&
                            (design.then.empty() || has_left_last_node_);
    is_ending_ = rules_->has_stopped() || (is_through && !awaits_reaction);
    if (is_ending_)
        add_steps(Occasion::end);
}

} // namespace roadloom
