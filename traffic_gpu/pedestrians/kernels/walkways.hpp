// Pavements and crossings as flat arrays, and the people on them. Each is a ribbon of cells: rows follow its course,
// and columns lie across it.
#pragma once

#include "base/key.hpp"
#include "traffic_gpu/device/transfer.hpp"

#include <vector>

namespace roadloom::traffic {

inline constexpr float cell_length = 0.6F;  ///< m, about; with less, bodies overlap
inline constexpr float cell_width = 0.55F;  ///< m, likewise
inline constexpr int most_columns = 6;      ///< WalkwayRow::barred has room for 8
inline constexpr float walking_tick = 0.2F; ///< s; nobody is faster than a cell a tick

/// A cell of a walkway.
struct Spot {
    std::int16_t row = 0;
    std::int16_t column = 0;

    friend bool operator==(Spot, Spot) = default;
};

struct WalkwayRow {
    std::array<float, 3> first{};  ///< m from the walkway's origin to the middle of column 0
    std::array<float, 3> across{}; ///< m to the next column, which lies to the left
    std::uint8_t barred = 0;       ///< a bit for each column that nobody may step on
    std::int8_t shut_for = 0;      ///< the direction in which people wait before it, at a level crossing; or 0
};

/// A step from a cell of one walkway to a cell of another.
struct CellStep {
    Spot from;
    Spot to;
};

struct WalkwayLink {
    Index to = none;           ///< a walkway
    std::int8_t direction = 0; ///< in which the rows are followed there; 0 for either
    FixedList<CellStep, most_columns> cell_steps;
};

/// A crossing's, in the order of its cycle. Pavements are always `open`.
enum class Access : std::uint8_t { closed, open, clearing };

struct Walkway {
    /// The first two links are at its ends, and the others lead onto crossings.
    static constexpr std::size_t first_side_link = 2;

    Index first_row = 0;
    std::int16_t rows = 0; ///< 0 for a free place in the array
    std::int16_t columns = 0;
    bool is_crossing = false;
    Access access = Access::open;
    std::array<WalkwayLink, 6> links;
    std::array<double, 3> origin{}; ///< m, in the world
};

struct Walker {
    std::uint32_t id = 0;
    Index way = none;
    Spot spot;
    Index trailing = none;     ///< the cell that it has yet to clear
    std::int8_t direction = 1; ///< along the rows
    std::int8_t link = -1;     ///< that it makes for; negative where that is to be chosen
    bool waits = false;        ///< for a crossing to open
    std::uint8_t pause = 0;    ///< ticks for which it stands to turn round
    std::uint16_t held = 0;    ///< ticks for which it has got no nearer
    float nearest = INFINITY;  ///< m from the link that it has got
    float pace = 1.3F;         ///< m/s
    /// The lead goes from cell to cell at that pace. The body trails it, and so rounds its corners. m, in the world.
    std::array<double, 3> lead{};
    std::array<double, 3> body{};
    /// While the lead is more than a tick from its cell, a walker decides nothing, and reads nothing of the walkways.
    bool is_between_cells = false;
    std::array<float, 3> rest{}; ///< m from the lead to the cell, meanwhile
};

struct WalkwayArrays {
    const Walkway* ways = nullptr;
    const WalkwayRow* rows = nullptr;

    ON_DEVICE Index cell_of(Index way, Spot spot) const {
        return (ways[way].first_row + spot.row) * most_columns + spot.column;
    }

    ON_DEVICE bool is_walkable(Index way, Spot spot) const {
        const Walkway& its = ways[way];
        return spot.row >= 0 && spot.row < its.rows && spot.column >= 0 && spot.column < its.columns &&
               (rows[its.first_row + spot.row].barred >> spot.column & 1) == 0;
    }

    /// Whether every cell of a row is barred. Beyond the ends there are no such rows.
    ON_DEVICE bool is_walled(Index way, int row) const {
        const Walkway& its = ways[way];
        return row >= 0 && row < its.rows && rows[its.first_row + row].barred == (1 << its.columns) - 1;
    }

    ON_DEVICE std::array<double, 3> place_of(Index way, Spot spot) const {
        const WalkwayRow& row = rows[ways[way].first_row + spot.row];
        std::array<double, 3> place = ways[way].origin;
        for (int axis = 0; axis < 3; ++axis)
            place[axis] += row.first[axis] + static_cast<float>(spot.column) * row.across[axis];
        return place;
    }
};

/// What holds for all walkers in one tick.
struct TickContext {
    Key key;
    std::array<double, 3> car{};      ///< m: the middle of the driver's car, which people walk round
    std::array<double, 2> car_axis{}; ///< a unit vector
};

class WalkingEngine {
public:
    virtual ~WalkingEngine() = default;

    virtual void edit(const Edited<Walkway>& ways, const Edited<WalkwayRow>& rows) = 0;
    /// Walkers take their cells before their first step, and free them before they or their walkway go. No two may
    /// share a cell.
    virtual void mark(std::span<const Walker> walkers, bool are_taken) = 0;
    /// One tick of some walkers, while the others stand. They are the caller's between calls.
    virtual void step(const TickContext& context, std::span<Walker> walkers) = 0;
};

} // namespace roadloom::traffic
