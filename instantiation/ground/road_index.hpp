// Which chords and areas matter where. Filled as it is asked, and kept across worlds where no road has changed.
#pragma once

#include "instantiation/ground/chord.hpp"
#include "instantiation/ground/deck.hpp"

#include <map>
#include <memory_resource>
#include <unordered_map>

namespace roadloom {

/// A road counts at a point only while it is less than this many times as far off as the nearest.
inline constexpr double rival_ratio = 3;
/// How far beside a bridge the terrain is kept below its deck, m.
inline constexpr double bridge_reach = 40;

/// How much of a road's level is left at d m from it: all to two thirds of its reach, none at its reach.
inline Sloped hold(Sloped d, double reach) {
    return fall(d, reach * 2 / 3, reach);
}

/// The lists that few cells have.
struct CellStructures {
    static const CellStructures none;

    std::span<const Deck* const> decks;
    std::span<const Chord* const> tunnels; ///< those that are near, or whose hills are
    // What holds those hills down.
    std::span<const Chord* const> open_roads;
    std::span<const Piece* const> open_areas;
};

/// What may matter in one square of the plane. Each list's order depends only on the things in it.
/// The lists lie side by side in memory, as scattered queries mostly wait for it.
struct Cell {
    struct Near {
        const Chord* chord = nullptr;
        double least_distance = 0; ///< m, from anywhere in the cell
    };

    bool is_made = false;
    bool may_be_paved = false;
    std::span<const Near> grounded;       ///< nearest first
    std::span<const Chord* const> beside; ///< grounded chords that a point of the cell may lie abreast of
    std::span<const Chord* const> ends;   ///< grounded chords with a last end
    std::span<const Piece* const> areas;
    std::span<const Chord* const> bridges;
    std::span<const Chord* const> inlays;
    const CellStructures* structures = &CellStructures::none;
};

class RoadIndex {
public:
    explicit RoadIndex(World world) : world_(std::move(world)) {}

    const World& world() const { return world_; }
    void set_world(const World& world);

    /// Valid until the next call.
    const Cell& cell_at(Vec2 point);

    /// One stretch of a course or a map, or all of an area. Valid until the next call of cell_at.
    const std::vector<Chord>& chords(const LaidPiece& laid, std::size_t stretch);

    /// The pieces whose reach may cover a point.
    const std::vector<const LaidPiece*>& pieces_around(Vec2 point);

private:
    /// The chords of a piece, for as long as all that they are made from stays the same.
    struct PieceChords {
        std::weak_ptr<const Piece> piece;
        Key form;
        std::uint64_t serial = 0;   ///< no other has had it
        std::uint64_t revision = 0; ///< of the world that it was last checked against
        std::map<std::size_t, std::vector<Chord>> stretches;
        std::optional<Deck> deck;
    };

    struct NearStretch {
        std::size_t piece = 0; ///< in its block's list
        std::size_t index = 0;
        Vec2 centre;
        double radius = 0; ///< m, which holds all of its road
        bool has_land = false;
        bool has_tunnel = false;
    };

    /// A square of many cells, which share the search for their roads.
    struct Block {
        static constexpr int side = 8;

        std::array<Cell, static_cast<std::size_t>(side) * side> cells;
        std::uint64_t revision = 0;
        std::vector<const LaidPiece*> pieces;
        std::vector<std::uint64_t> serials; ///< of their chords
        std::vector<NearStretch> stretches;
    };

    PieceChords& chords_of(const LaidPiece& laid);
    Block& block_at(GridIndex index);
    static void list_stretches(Block& block, Vec2 middle);
    Cell make_cell(const Block& block, Vec2 middle);
    CellStructures structures_at(const Block& block, Vec2 middle);
    void clear();

    World world_;
    std::uint64_t revision_ = 1;
    std::uint64_t last_serial_ = 0;
    std::size_t blocks_made_ = 0; ///< since the index was last cleared
    std::size_t stretches_made_ = 0;
    std::unordered_map<PieceId, PieceChords> chords_;
    std::unordered_map<GridIndex, Block, GridHash> blocks_;
    std::pmr::monotonic_buffer_resource lists_; ///< of the cells
    Vec2 first_point_;                          ///< asked about since the index was last cleared
};

} // namespace roadloom
