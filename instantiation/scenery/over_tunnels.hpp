// The objects on the hill over a tunnel.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/scenery/scenery.hpp"
#include "landscape/proposals.hpp"

namespace roadloom {

/// Over a course's tunnels, leaves out what lines a road and moves the rest in, as the land use has moved.
std::vector<Proposal> closed_over_tunnels(const Piece& piece, Side side, std::vector<Proposal> proposals);

/// Whether a seated object would reach down into a tunnel.
bool pierces_tunnel(const SceneryObject& object, double radius, Ground& ground);

} // namespace roadloom
