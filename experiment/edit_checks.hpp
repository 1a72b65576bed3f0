// From an edit's names to the network's ports, and back to what the experimenter is told.
#pragma once

#include "experiment/edit.hpp"
#include "instantiation/layout/layout.hpp"

namespace roadloom {

/// Throws InputError for a change that no drive could follow. Returns a warning for each that waits for the next.
std::vector<std::string> check_revision(const Network& before, const Network& after);

/// Throws InputError for a force that is not one of its port's alternatives, and for a value that is no number.
LayoutEdit layout_edit(const Edit& edit, const Network& network);

/// In the network's own spelling.
std::map<std::string, std::optional<std::string>> forces_of(const LayoutEdit& edit, const Network& network);

/// Adds what the layout has made of the edit.
void describe(EditOutcome& outcome, const Layout& layout, const LayoutEdit& edit, const Network& network);

} // namespace roadloom
