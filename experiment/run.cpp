#include "experiment/run.hpp"

#include "experiment/automation_user.hpp"
#include "experiment/procedure.hpp"
#include "experiment/shared_control.hpp"
#include "experiment/tasks/auto_responder.hpp"

namespace roadloom {
namespace {

AutoDriver driver_for(const Network& network, const RunOptions& options) {
    const LayoutOptions& layout = options.drive.layout;
    const std::uint64_t seed = layout.seed.value_or(network.seed);
    if (!options.is_simulated)
        return AutoDriver(Navigator(network, options.turns, seed));
    const DriverStyle style = DriverStyle::of_participant(seed, layout.participant);
    Navigator navigator(network, options.turns, style.key.bits());
    navigator.forget_the_way();
    return AutoDriver(std::move(navigator), style);
}

/// Null where a person answers.
std::unique_ptr<AutoResponder> responder_for(const Network& network, const RunOptions& options) {
    const LayoutOptions& layout = options.drive.layout;
    if (options.is_simulated)
        return std::make_unique<AutoResponder>(
            DriverStyle::of_participant(layout.seed.value_or(network.seed), layout.participant));
    return options.is_attended ? nullptr : std::make_unique<AutoResponder>(std::nullopt);
}

} // namespace

std::string_view name_of(Ending ending) {
    constexpr std::array names{"stop", "distance", "duration", "dead_end", "interrupted"};
    return names[static_cast<std::size_t>(ending)];
}

Run::Run(const std::shared_ptr<const Network>& network, const RunOptions& options)
    : options_(options), drive_(network, options.drive), driver_(driver_for(drive_.network(), options)),
      responder_(responder_for(*network, options)),
      automation_user_(std::make_unique<AutomationUser>(driver_.style())) {
    note_events();
}

Run::~Run() = default;

void Run::step(const DriverInput& input) {
    const auto start = StepTimes::Clock::now();
    if (options_.drive.is_scripted) {
        drive_.step_as_scripted(input.lab);
    } else if (!input.pose && drive_.automation().task().mode != AutomationMode::off) {
        step_automated(input);
    } else if (input.pose || input.controls) {
        if (input.pose)
            drive_.step(*input.pose, input.controls.value_or(Controls{}), input.lab);
        else
            drive_.step(*input.controls, nullptr, input.lab);
        driver_.let_go();
    } else {
        const Controls own =
            driver_.controls(frame(), drive_.allowed_acceleration({.critical_gap = driver_.style().critical_gap}));
        const DriverIntent intent = driver_.intent();
        drive_.step(own, &intent, with_own_presses(input.lab));
    }
    is_automatic_ = !input.pose && !input.controls && !options_.drive.is_scripted;
    note_events();
    step_times_.add(StepTimes::Clock::now() - start);
}

void Run::step_automated(const DriverInput& input) {
    const SharedStep shared =
        shared_step(drive_, driver_, input.controls ? std::optional(checked(*input.controls)) : std::nullopt);
    drive_.step(shared.own, shared.car, shared.intent ? &*shared.intent : nullptr,
                input.controls ? input.lab : with_own_presses(input.lab));
}

LabInput Run::with_own_presses(LabInput lab) {
    const double time = static_cast<double>(frame().step + 1) / drive_.rate();
    if (responder_)
        std::ranges::move(responder_->presses(*frame().presentation, drive_.procedure().awaited(), time),
                          std::back_inserter(lab.presses));
    if (automation_user_->presses(drive_, time))
        lab.presses.push_back({std::string(button::automation), time});
    return lab;
}

EditOutcome Run::edit(const Edit& edit) {
    EditPlan plan = drive_.plan(edit);
    return this->edit(edit, plan);
}

EditOutcome Run::edit(const Edit& edit, EditPlan& plan) {
    EditOutcome outcome = drive_.edit(edit, plan);
    if (edit.network)
        driver_.revise(*edit.network);
    is_paused_ = edit.pause.value_or(is_paused_);
    note_events();
    return outcome;
}

std::optional<Ending> Run::ending() const {
    if (drive_.has_stopped())
        return Ending::stop;
    if (options_.distance && frame().driver.odometer >= *options_.distance)
        return Ending::distance;
    if (options_.duration && frame().time >= *options_.duration - 1e-9)
        return Ending::duration;
    if (is_automatic_ && driver_.is_at_dead_end() && !drive_.procedure().has_more_to_present())
        return Ending::dead_end;
    return std::nullopt;
}

void Run::note_events() {
    events_ = drive_.take_events();
    for (const Event& event : events_) {
        if (const auto* entered = std::get_if<Entered>(&event.what))
            route_.push_back(entered->node);
        if (const auto* said = std::get_if<Said>(&event.what))
            driver_.hear(said->text, frame());
        if (const auto* asked = std::get_if<LaneAsked>(&event.what))
            driver_.ask_lane(asked->lane, frame(), drive_.procedure().has_task_running());
        const auto* staged = std::get_if<Staged>(&event.what);
        if ((staged != nullptr && staged->type != ActorType::stream) || std::holds_alternative<AmberBegun>(event.what))
            driver_.surprise(frame());
        conflicts_ += std::holds_alternative<Conflict>(event.what) ? 1 : 0;
    }
}

} // namespace roadloom
