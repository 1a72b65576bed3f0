// The little that tells a piece from others of its node. Every number comes back exactly.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

Json packed(const Piece& piece);

/// Throws a std::exception where the shape does not fit the network.
std::shared_ptr<const Piece> unpacked_piece(PieceId id, std::shared_ptr<const Network> network, const Json& shape);

} // namespace roadloom
