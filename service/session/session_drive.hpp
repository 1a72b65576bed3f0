// One drive of a session, from when it is laid out.
#pragma once

#include "experiment/edits/edit_checks.hpp"
#include "scenario/load.hpp"
#include "service/session/session.hpp"

namespace roadloom {

/// Drops the initial values and forces that refer to variables or ports which the network no longer has.
inline RunOptions fitted_to(const Network& network, RunOptions options) {
    if (is_openscenario(network)) // the values are those of its parameters
        return options;
    std::erase_if(options.drive.variables, [&](const auto& each) { return !network.variable_named(each.first); });
    std::erase_if(options.drive.levels,
                  [&](const auto& each) { return network.design.factor_named(each.first) == nullptr; });
    std::erase_if(options.drive.layout.forces,
                  [&](const auto& each) { return !can_force(network, each.first, each.second); });
    return options;
}

struct Session::SessionDrive {
    Run run;
    std::optional<Recorder> recorder;
    std::vector<Edit> early_edits;   // before the start
    std::vector<Event> early_events; // likewise

    SessionDrive(const std::shared_ptr<const Network>& network, const RunOptions& options)
        : run(network, options), early_events(run.events()) {}

    EditOutcome edit(const Edit& change, EditPlan& plan) {
        EditOutcome outcome = run.edit(change, plan);
        if (recorder)
            recorder->add_edit(run, change);
        return outcome;
    }

    EditOutcome edit_early(const Edit& change) {
        EditPlan plan = run.drive().plan(change);
        EditOutcome outcome = edit(change, plan);
        early_edits.push_back(change);
        early_events.insert(early_events.end(), run.events().begin(), run.events().end());
        return outcome;
    }
};

} // namespace roadloom
