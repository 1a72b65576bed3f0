#pragma once

#include "scenario/model/network.hpp"

namespace roadloom {

/// An error for each of its sounds that cannot be played: a file that is empty or cannot be decoded, an unknown voice,
/// or a text without espeak-ng. It decodes and speaks them all.
std::vector<Diagnostic> sound_faults(const Network& network);

} // namespace roadloom
