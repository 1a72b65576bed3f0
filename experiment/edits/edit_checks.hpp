// From an edit's names to the network's ports, and back to what the experimenter is told.
#pragma once

#include "experiment/edits/edit.hpp"
#include "instantiation/layout/live_layout.hpp"

namespace roadloom {

/// Throws InputError for a change that no drive could follow. Returns a warning for each that waits for the next.
std::vector<std::string> check_revision(const Network& before, const Network& after);

/// Throws InputError for a force that is not one of its port's alternatives, and for a value that is no number.
LayoutEdit layout_edit(const Edit& edit, const Network& network);

/// Whether `to` is an alternative of `port`. Both are "node.PORT".
bool can_force(const Network& network, const std::string& port, const std::string& to);

/// In the network's own spelling.
std::map<std::string, std::optional<std::string>> forces_of(const LayoutEdit& edit, const Network& network);

/// Adds what the layout has made of the edit.
void describe(EditOutcome& outcome, const LiveLayout::Result& result, const LayoutEdit& edit, const Network& network);

/// Warns of each choice ahead that reads a variable of the edit, and is final already.
void warn_of_final_choices(EditOutcome& outcome, std::span<const ComingChoice> coming, const Edit& edit,
                           const Network& network);

} // namespace roadloom
