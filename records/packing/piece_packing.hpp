// Packs what a piece adds to its node: its place, key, ends and random line. Numbers are kept exactly.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

Json packed(const Piece& piece);

/// Throws a std::exception where the shape does not fit the network.
std::shared_ptr<const Piece> unpacked_piece(PieceId id, std::shared_ptr<const Network> network, const Json& shape);

} // namespace roadloom
