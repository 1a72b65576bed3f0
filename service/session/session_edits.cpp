// What an edit does to a session, in each phase.
#include "service/session/attempt.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

bool is_only_a_scenario(const Edit& edit) {
    return edit.network && edit.forces.empty() && edit.variables.empty() && !edit.say && !edit.mark && !edit.pause &&
           !edit.personality;
}

} // namespace

EditOutcome Session::edit(const Edit& change) {
    return edit([&](const Network& /*present*/) { return change; });
}

EditOutcome Session::edit(const std::function<Edit(const Network&)>& make) {
    const std::lock_guard one_at_a_time(edit_mutex_);
    const Edit change = make(*moment()->scenario);
    if (change.network)
        prepare_traffic(change.network, options_.run.drive.traffic);
    const std::lock_guard lock(step_mutex_);
    if (phase_ == Phase::waiting)
        return edit_waiting(change);
    if (phase_ == Phase::ended)
        return edit_ended(change);

    const Run& run = attempt_->run;
    const std::map<std::string, std::string> forces = run.drive().layout().forces();
    EditOutcome outcome = attempt_->edit(change);
    for (const auto& [port, to] : forces)
        if (change.network && !run.drive().layout().forces().contains(port) && !change.forces.contains(port))
            outcome.warnings.push_back(fmt::format("the force of {} to {} no longer fits, and is dropped", port, to));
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
    if (!change.network) {
        EditOutcome outcome = attempt_->edit_early(change);
        publish(false);
        return outcome;
    }
    std::vector<std::string> warnings;
    auto attempt =
        lay_out(change.network, fitted_to(*change.network, attempt_->run.options()), attempt_->early_edits, warnings);
    Edit rest = change;
    rest.network = nullptr;
    EditOutcome outcome = is_only_a_scenario(change) ? EditOutcome{} : attempt->edit_early(rest);
    take(std::move(attempt));
    outcome.from_piece = Layout::first_piece;
    outcome.fixed.clear();
    outcome.warnings.insert(outcome.warnings.end(), warnings.begin(), warnings.end());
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
        const bool was_under_way = is_under_way(moment()->phase);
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
