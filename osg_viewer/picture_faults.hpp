#pragma once

#include "scenario/model/network.hpp"

namespace roadloom {

/// Errors for pictures that cannot be shown, and warnings for texts with characters that no installed font has.
/// A build without the viewer finds none.
std::vector<Diagnostic> picture_faults(const Network& network);

} // namespace roadloom
