#pragma once

#include "experiment/edits/edit.hpp"

namespace roadloom::promises {

/// An edit for a drive on random_revision(seed, ...): the next revision, a force, a variable, or several of them.
/// `more` is added to the scenario's text.
Edit random_edit(const Network& present, std::uint64_t seed, std::uint64_t number, const std::string& more = "");

} // namespace roadloom::promises
