// The part of an edit that takes time, done on a copy of the layout while steps go on.
#pragma once

#include "experiment/edits/edit.hpp"
#include "instantiation/layout/live_layout.hpp"

namespace roadloom {

/// Whether a plan drives ahead, to refuse an edit that closes the driver's way. One that has passed need not again.
enum class WayCheck { wanted, passed };

struct EditPlan {
    LayoutEdit change;
    std::optional<LiveLayout::Draft> draft; ///< nothing where the edit does not concern the roads
    EditOutcome outcome;
};

/// Any thread may plan, while no other edits. Throws InputError for an edit that the roads cannot take.
EditPlan plan_edit(const Edit& edit, const LiveLayout& layout, WayCheck check);

} // namespace roadloom
