#include "experiment/run.hpp"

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

} // namespace

std::string_view name_of(Ending ending) {
    constexpr std::array names{"stop", "distance", "duration", "dead_end", "interrupted"};
    return names[static_cast<std::size_t>(ending)];
}

Run::Run(const std::shared_ptr<const Network>& network, const RunOptions& options)
    : options_(options), drive_(network, options.drive), driver_(driver_for(*network, options)) {
    note_events();
}

void Run::step(const DriverInput& input) {
    const auto start = StepTimes::Clock::now();
    if (input.pose || input.controls) {
        if (input.pose)
            drive_.step(*input.pose, input.controls.value_or(Controls{}));
        else
            drive_.step(*input.controls);
        driver_.let_go();
    } else {

        const Controls own = driver_.controls(frame(), drive_.allowed_acceleration());
        const DriverIntent intent = driver_.intent();
        drive_.step(own, &intent);
    }
    note_events();
    step_times_.add(StepTimes::Clock::now() - start);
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
    if (driver_.is_at_dead_end())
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
        if (std::holds_alternative<Staged>(event.what))
            driver_.surprise(frame());
        conflicts_ += std::holds_alternative<Conflict>(event.what) ? 1 : 0;
    }
}

} // namespace roadloom
