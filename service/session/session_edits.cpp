// What an edit does to a session, in each phase.
#include "service/session/session_drive.hpp"

#include "base/assert.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// A plan is outdated once the layout's next update begins. After so many, one is made with steps held up.
constexpr int most_plans = 8;

bool is_only_a_scenario(const Edit& edit) {
    return edit.network && edit.forces.empty() && edit.variables.empty() && !edit.say && !edit.mark && !edit.pause &&
           !edit.personality;
}

std::string dropped_force(const std::string& port, const std::string& to) {
    return fmt::format("the force of {} to {} no longer fits, and is dropped", port, to);
}

/// Values and forces that come before the start are inputs of the drive, so that its very first choices follow them.
RunOptions with_inputs_of(const Edit& change, const Network& network, RunOptions options) {
    for (const auto& [port, to] : forces_of(layout_edit(change, network), network)) {
        if (to)
            options.drive.layout.forces[port] = *to;
        else
            options.drive.layout.forces.erase(port);
    }
    for (const auto& [name, value] : change.variables) {
        options.drive.variables[name] = value;
        options.drive.levels.erase(name);
    }
    return options;
}

} // namespace

EditOutcome Session::edit(const Edit& change) {
    return edit([&](const Network& /*present*/) { return change; });
}

EditOutcome Session::edit(const std::function<Edit(const Network&)>& make) {
    const std::lock_guard one_at_a_time(edit_mutex_);
    const Edit change = make(*published()->scenario);
    if (change.network)
        prepare_traffic(change.network, options_.run.drive.traffic);
    // Only a holder of the edit's mutex starts or replaces a drive, but a step may end it.
    for (int tries = 1;; ++tries) {
        std::optional<EditPlan> plan; // it outlives the lock, as freeing the old layout takes time too
        if (is_under_way(published()->phase))
            plan.emplace(drive_->run.drive().plan(change, tries == 1 ? WayCheck::wanted : WayCheck::passed));
        const std::lock_guard lock(step_mutex_);
        if (phase_ == Phase::waiting)
            return edit_waiting(change);
        if (phase_ == Phase::ended)
            return edit_ended(change);
        ROADLOOM_ASSERT(plan.has_value()); // the drive was under way before the lock too
        if (drive_->run.drive().is_current(*plan) || tries == most_plans)
            return edit_under_way(change, *plan);
    }
}

EditOutcome Session::edit_under_way(const Edit& change, EditPlan& plan) {
    ROADLOOM_ASSERT(is_under_way(phase_));
    const Run& run = drive_->run;
    const std::map<std::string, std::string> forces = run.drive().layout().forces();
    EditOutcome outcome = drive_->edit(change, plan);
    for (const auto& [port, to] : forces)
        if (change.network && !run.drive().layout().forces().contains(port) && !change.forces.contains(port))
            outcome.warnings.push_back(dropped_force(port, to));
    scenario_ = run.drive().shared_network();
    if (change.network)
        refused_.reset();
    phase_ = run.is_paused() ? Phase::paused : Phase::running;
    publish(false);
    for (const Event& event : run.events())
        report(event);
    if (run.ending())
        finish();
    return outcome;
}

EditOutcome Session::edit_waiting(const Edit& change) {
    if (change.pause)
        throw PhaseError("the drive has not started");
    if (!change.concerns_roads()) {
        EditOutcome outcome = drive_->edit_early(change);
        publish(false);
        return outcome;
    }
    const std::shared_ptr<const Network> network = change.network ? change.network : scenario_;
    const RunOptions options = fitted_to(*network, drive_->run.options());
    EditOutcome outcome{.from_piece = Layout::first_piece};
    for (const auto& [port, to] : drive_->run.options().drive.layout.forces)
        if (!options.drive.layout.forces.contains(port))
            outcome.warnings.push_back(dropped_force(port, to));
    for (const auto& [name, value] : drive_->run.options().drive.variables)
        if (!options.drive.variables.contains(name))
            outcome.warnings.push_back(fmt::format("the value of '{}' no longer fits, and is dropped", name));
    auto laid_out = lay_out(network, with_inputs_of(change, *network, options), drive_->early_edits, outcome.warnings);
    if (change.say || change.mark || change.personality)
        laid_out->edit_early({.say = change.say, .mark = change.mark, .personality = change.personality});
    for (const ComingChoice& choice : laid_out->run.drive().layout().coming_choices())
        if (choice.is_forced && !change.forces.empty())
            outcome.forced.push_back(choice);
    take(std::move(laid_out));
    return outcome;
}

EditOutcome Session::edit_ended(const Edit& change) {
    if (!is_only_a_scenario(change))
        throw PhaseError("the drive has ended");
    scenario_ = change.network;
    publish(false);
    return {.from_piece = Layout::first_piece};
}

std::string Session::take_saved(const std::shared_ptr<const Network>& network) {
    try {
        const bool was_under_way = is_under_way(published()->phase);
        bool has_live_edits = false;
        EditOutcome outcome = edit([&](const Network& present) {
            has_live_edits =
                std::ranges::none_of(saved_, [&](const auto& saved) { return saved.lock().get() == &present; });
            std::erase_if(saved_, [](const auto& saved) { return saved.expired(); });
            saved_.push_back(network);
            return Edit{.network = network};
        });
        if (has_live_edits)
            outcome.warnings.emplace_back("it takes the place of live edits that are not in the file");
        std::string words = was_under_way
                                ? fmt::format("The edit holds from piece {} on, beyond the road that is already fixed.",
                                              outcome.from_piece)
                                : "The next drive starts with the edit.";
        for (const std::string& warning : outcome.warnings)
            words += "\nwarning: " + warning;
        return words;
    } catch (const InputError& error) {
        const std::lock_guard lock(step_mutex_);
        if (is_under_way(phase_))
            refused_ = network;
        return fmt::format("{}\nThe edit is refused{}.", error.what(),
                           refused_ ? " for this drive, and holds from the next one on" : "");
    }
}

void Session::withdraw_saved() {
    const std::lock_guard lock(step_mutex_);
    if (std::exchange(refused_, nullptr))
        notice("The edit is undone, and does not hold for the next drive either.");
}

} // namespace roadloom
