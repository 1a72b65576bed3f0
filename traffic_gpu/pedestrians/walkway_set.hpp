// The host's copy of the walkways, and the links that join them where they meet.
#pragma once

#include "traffic_gpu/pedestrians/ribbons.hpp"
#include "traffic_gpu/pedestrians/sweeps.hpp"
#include "traffic_gpu/vehicles/lanes/pool.hpp"

namespace roadloom::traffic {

struct CellAt {
    Index way = none;
    Spot spot;
};

class WalkwaySet {
public:
    Index add(const Ribbon& ribbon, bool is_crossing);
    /// With all links that lead to them. `ways` are sorted.
    void remove(std::span<const Index> ways);
    /// Bars the cells of a pavement that lie within `margin` m of any of the patches. Returns how many
    /// distances that took.
    std::size_t bar(Index way, std::span<const Patch> patches, double margin);
    /// Joins a pavement's ends with those of others that face them.
    void sew(Index way);
    /// Lays a crossing between the pavements beyond two kerbs, and gives the strip that its people take up.
    /// Nothing where either has no room.
    std::optional<std::pair<Index, Patch>> add_crossing(const std::array<Vec3, 2>& kerbs);
    void set_access(Index way, Access access);
    /// As WalkwayRow::shut_for.
    void shut_row(Index way, int row, std::int8_t direction);

    /// With free places, which have no rows.
    std::span<const Walkway> ways() const { return ways_.all(); }
    WalkwayArrays arrays() const { return {ways_.all().data(), rows_.all().data()}; }
    /// It holds all its cells.
    const Disc& bounds(Index way) const { return grid_[way]; }
    /// Those that may come into a disc, sorted.
    std::vector<Index> ways_near(Disc disc) const { return grid_.touching(disc); }
    /// These ways, and all that may have a link to one of them. Sorted.
    std::vector<Index> around(std::span<const Index> ways) const;
    Vec3 place_of(CellAt cell) const { return to_vector(arrays().place_of(cell.way, cell.spot)); }
    /// The pavements' cells that may be stepped on.
    std::vector<CellAt> cells_near(Vec3 point, double radius) const;

    void send_edits(WalkingEngine& engine);

private:
    /// Of one side of a crossing: by column, as seen from the road, the first cell beyond the kerb.
    struct Landing {
        Index way = none;
        std::array<std::optional<Spot>, crossing_columns> spots;
        Vec3 last_row; ///< the middle of the crossing's
    };

    std::optional<Landing> landing(Vec3 kerb, Vec2 away) const;
    void join_landing(Index crossing, std::size_t end, const Landing& landing);
    Pose end_pose(Index way, std::size_t end) const;
    void open_end(Index way, std::size_t end, Index other, std::size_t its_end);

    Pool<Walkway> ways_;
    Pool<WalkwayRow> rows_;
    DiscGrid grid_;
};

} // namespace roadloom::traffic
