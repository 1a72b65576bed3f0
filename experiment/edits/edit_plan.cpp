#include "experiment/edits/edit_plan.hpp"

#include "experiment/edits/edit_checks.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

// The check drives ahead in long strides, and makes sure of what it finds in short ones. All in m.
constexpr double checked_range = 15000;
constexpr double quick_stride = 150;
constexpr double careful_stride = 25;
constexpr double same_closure = 500; // one that was there before may lie this much further on

/// Refuses a new closure. A new dead end may be meant, as the scenario describes it, so that draws a warning.
void check_way(const LiveLayout::Draft& edited, const LiveLayout& present, std::vector<std::string>& warnings) {
    const auto end_in = [](const LiveLayout::Draft& draft, double stride, double range) {
        return draft.layout.end_ahead(draft.operands.values(), stride, range).value_or(EndAhead{});
    };
    EndAhead end = end_in(edited, quick_stride, checked_range);
    if (!end.closure && end.dead_end.empty())
        return;
    const double range = end.distance + same_closure;
    const LiveLayout::Draft before = present.draft();
    if (!end.closure) {
        const EndAhead earlier = end_in(before, quick_stride, checked_range);
        const bool went_further = earlier.dead_end.empty() ? !earlier.closure : earlier.distance > end.distance + 1;
        if (went_further && earlier.dead_end != end.dead_end)
            warnings.push_back(fmt::format("the road now ends at {}, {:.1f} km ahead, as nothing leads on from there",
                                           end.dead_end, end.distance / 1000));
        return;
    }
    if (end_in(before, quick_stride, range).closure)
        return;
    end = end_in(edited, careful_stride, range);
    if (end.closure && !end_in(before, careful_stride, range).closure)
        throw InputError(fmt::format("the road would end at a closure in '{}', {:.1f} km ahead, as {}; {}",
                                     end.closure->node, end.distance / 1000, end.closure->reason, end.closure->remedy));
}

} // namespace

EditPlan plan_edit(const Edit& edit, const LiveLayout& layout, WayCheck check) {
    EditPlan plan;
    if (!edit.concerns_roads())
        return plan;
    LiveLayout::Draft& draft = plan.draft.emplace(layout.draft());
    const std::shared_ptr<const Network> before = draft.operands.network();
    const Network& network = edit.network ? *edit.network : *before;
    plan.outcome = {.from_piece = draft.layout.next_piece(), .warnings = check_revision(*before, network)};
    plan.change = layout_edit(edit, network);
    const Key roads_before = draft.layout.fingerprint();
    LiveLayout::edit(draft, plan.change, edit.variables);
    // A program may set a variable in every step, and mostly that changes no road.
    if (check == WayCheck::wanted && (edit.network || draft.layout.fingerprint() != roads_before))
        check_way(draft, layout, plan.outcome.warnings);
    describe(plan.outcome, draft.result, plan.change, network);
    warn_of_final_choices(plan.outcome, draft.result.outlook->choices, edit, network);
    return plan;
}

} // namespace roadloom
