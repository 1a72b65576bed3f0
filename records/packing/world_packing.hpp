// A drive's worlds as a chain of changes, for the database and for visual channels. Every number comes back exactly.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "records/formats/json.hpp"

#include <functional>
#include <map>

namespace roadloom {

/// The difference between two worlds, with pieces by id. Empty where they are equal. A chain starts from World{}.
Json world_change(const World& before, const World& after);

/// The pieces of `after` that `before` lacks.
std::vector<std::shared_ptr<const Piece>> new_pieces(const World& before, const World& after);

/// Follows a chain of changes. Both calls throw a std::exception where it is faulty.
class WorldReader {
public:
    using PieceSource = std::function<std::shared_ptr<const Piece>(PieceId)>;

    void apply(const Json& change);
    /// Goes back to before the first change.
    void rewind();
    /// Builds the present world. Only pieces that are new since the last call are loaded, so seeking is cheap.
    const World& world(const PieceSource& piece_of);

private:
    std::map<PieceId, LaidPiece> laid_; // without their pieces
    std::map<std::pair<std::int64_t, std::int64_t>, double> levels_;
    bool has_new_roads_ = true;
    bool has_new_levels_ = true;
    World world_;
};

} // namespace roadloom
