#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// Only actors have sizes of their own, so those are packed once, in Frame::actors, and a model only as its path.
/// This gives an unpacked frame's vehicles and figures their sizes, and its actors the models of the world's scenarios.
void restore_actor_looks(Frame& frame);

} // namespace roadloom
