#include "experiment/edit_plan.hpp"

#include "experiment/edit_checks.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

// The check drives ahead in long strides, and makes sure of what it finds in short ones. All in m.
constexpr double checked_range = 15000;
constexpr double quick_stride = 150;
constexpr double careful_stride = 25;
constexpr double same_closure = 500; // one that was there before may lie this much further on

void refuse_closure(const LiveLayout::Draft& edited, const LiveLayout& present) {
    const auto closure_in = [](const LiveLayout::Draft& draft, double stride, double range) {
        return draft.layout.closure_ahead(draft.operands.values(), stride, range);
    };
    std::optional<ClosureAhead> closure = closure_in(edited, quick_stride, checked_range);
    if (!closure)
        return;
    const double range = closure->distance + same_closure;
    const LiveLayout::Draft before = present.draft();
    if (closure_in(before, quick_stride, range) || !(closure = closure_in(edited, careful_stride, range)) ||
        closure_in(before, careful_stride, range))
        return;
    const Conflict& conflict = closure->conflict;
    throw InputError(fmt::format("the road would end at a closure in '{}', {:.1f} km ahead, as {}; {}", conflict.node,
                                 closure->distance / 1000, conflict.reason, conflict.remedy));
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
        refuse_closure(draft, layout);
    describe(plan.outcome, draft.result, plan.change, network);
    warn_of_final_choices(plan.outcome, draft.result.outlook->choices, edit, network);
    return plan;
}

} // namespace roadloom
