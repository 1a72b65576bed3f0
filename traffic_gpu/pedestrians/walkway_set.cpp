#include "traffic_gpu/pedestrians/walkway_set.hpp"

namespace roadloom::traffic {
namespace {

constexpr double longest_step = 1.4;   // m through a link
constexpr double furthest_landing = 4; // m beyond a kerb
constexpr double strip_margin = 0.45;  // m around the middles of a crossing's cells

Spot spot_at(int row, int column) {
    return {static_cast<std::int16_t>(row), static_cast<std::int16_t>(column)};
}

int end_row(const Walkway& way, std::size_t end) {
    return end == 0 ? 0 : way.rows - 1;
}

std::int8_t direction_from(std::size_t end) {
    return end == 0 ? 1 : -1;
}

} // namespace

Index WalkwaySet::add(const Ribbon& ribbon, bool is_crossing) {
    const Index way = ways_.take(1).first;
    const Span rows = rows_.take(ribbon.rows.size());
    ways_.edit(way) = {.first_row = rows.first,
                       .rows = static_cast<std::int16_t>(rows.count),
                       .columns = static_cast<std::int16_t>(ribbon.columns),
                       .is_crossing = is_crossing,
                       .access = is_crossing ? Access::closed : Access::open,
                       .origin = {ribbon.origin.x, ribbon.origin.y, ribbon.origin.z}};
    for (Index row = 0; row < rows.count; ++row)
        rows_.edit(rows.first + row) = ribbon.rows[row];
    Disc bounds{place_of({way, spot_at(ways_[way].rows / 2, 0)}).plan()};
    for (int row = 0; row < ways_[way].rows; ++row)
        bounds.radius = std::max(bounds.radius, distance(place_of({way, spot_at(row, 0)}).plan(), bounds.centre));
    bounds.radius += most_columns * cell_width;
    grid_.grow(ways().size());
    grid_.insert(way, bounds);
    return way;
}

std::vector<Index> WalkwaySet::around(std::span<const Index> ways) const {
    std::vector<Index> found;
    for (const Index way : ways)
        std::ranges::copy(ways_near(bounds(way)), std::back_inserter(found));
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

void WalkwaySet::remove(std::span<const Index> ways) {
    const std::vector<Index> neighbours = around(ways);
    for (const Index way : ways) {
        grid_.erase(way);
        rows_.give_back({ways_[way].first_row, static_cast<Index>(ways_[way].rows)});
        ways_.give_back({way, 1});
        ways_.edit(way) = {};
    }
    for (const Index way : neighbours)
        for (std::size_t link = 0; link < ways_[way].links.size(); ++link)
            if (std::ranges::binary_search(ways, ways_[way].links.at(link).to))
                ways_.edit(way).links.at(link) = {};
}

std::size_t WalkwaySet::bar(Index way, std::span<const Patch> patches, double margin) {
    const Walkway& its = ways_[way];
    std::size_t tests = 0;
    for (int row = 0; row < its.rows; tests += patches.size()) {
        const Vec2 first = place_of({way, spot_at(row, 0)}).plan();
        double room = HUGE_VAL;
        for (const Patch& patch : patches) {
            const double its_room =
                patch.outline.distance_to(first) - static_cast<float>(its.columns) * cell_width - margin;
            room = std::min(room, its_room);
            tests += its_room < 0 ? static_cast<std::size_t>(its.columns) : 0;
            for (int column = 0; its_room < 0 && column < its.columns; ++column)
                if (const Vec3 cell = place_of({way, spot_at(row, column)});
                    patch.is_level_with(cell.z) && patch.outline.distance_to(cell.plan()) < margin &&
                    arrays().is_walkable(way, spot_at(row, column)))
                    rows_.edit(its.first_row + row).barred |= static_cast<std::uint8_t>(1U << column);
        }
        row += static_cast<int>(std::clamp(room / (2 * cell_length), 1.0, 1e4));
    }
    return tests;
}

/// Heading out of the walkway.
Pose WalkwaySet::end_pose(Index way, std::size_t end) const {
    const int row = end_row(ways_[way], end);
    const Vec2 first = place_of({way, spot_at(row, 0)}).plan();
    const Vec2 across = place_of({way, spot_at(row, 1)}).plan() - first;
    return {first + (ways_[way].columns - 1) / 2.0 * across, heading_of(direction_from(end) * left_of(across))};
}

void WalkwaySet::sew(Index way) {
    for (const std::size_t end : {0, 1}) {
        const Pose own = end_pose(way, end);
        for (const Index other : ways_near({own.position, 2})) {
            if (ways_[other].is_crossing)
                continue;
            for (const std::size_t its_end : {0, 1})
                if (std::cos(end_pose(other, its_end).heading - own.heading) < 0.2) {
                    open_end(way, end, other, its_end);
                    open_end(other, its_end, way, end);
                }
        }
    }
}

/// Of several pavements that meet an end, the one with the shortest step is taken.
void WalkwaySet::open_end(Index way, std::size_t end, Index other, std::size_t its_end) {
    const auto step_of = [&](Index to, const CellStep& cell_step) {
        return norm(place_of({way, cell_step.from}) - place_of({to, cell_step.to}));
    };
    const auto shortest_step = [&](const WalkwayLink& link) {
        double least = HUGE_VAL;
        for (const CellStep& cell_step : link.cell_steps)
            least = std::min(least, step_of(link.to, cell_step));
        return least;
    };
    WalkwayLink link{other, direction_from(its_end)};
    for (int column = 0; column < ways_[way].columns; ++column) {
        std::optional<CellStep> best;
        for (int its_column = 0; its_column < ways_[other].columns; ++its_column) {
            const CellStep cell_step{spot_at(end_row(ways_[way], end), column),
                                     spot_at(end_row(ways_[other], its_end), its_column)};
            if (arrays().is_walkable(way, cell_step.from) && arrays().is_walkable(other, cell_step.to) &&
                step_of(other, cell_step) < (best ? step_of(other, *best) : longest_step))
                best = cell_step;
        }
        if (best)
            link.cell_steps.add(*best);
    }
    if (shortest_step(link) < shortest_step(ways_[way].links.at(end)))
        ways_.edit(way).links.at(end) = link;
}

std::vector<CellAt> WalkwaySet::cells_near(Vec3 point, double radius) const {
    std::vector<CellAt> cells;
    for (const Index way : ways_near({point.plan(), radius})) {
        for (int row = 0; !ways_[way].is_crossing && row < ways_[way].rows;) {
            const double room = norm(place_of({way, spot_at(row, 0)}) - point) - most_columns * cell_width - radius;
            for (int column = 0; room < 0 && column < ways_[way].columns; ++column)
                if (const CellAt cell{way, spot_at(row, column)};
                    arrays().is_walkable(way, cell.spot) && norm(place_of(cell) - point) < radius)
                    cells.push_back(cell);
            row += static_cast<int>(std::clamp(room / (2 * cell_length), 1.0, 1e4));
        }
    }
    return cells;
}

std::optional<WalkwaySet::Landing> WalkwaySet::landing(Vec3 kerb, Vec2 away) const {
    std::vector<CellAt> cells = cells_near(kerb, furthest_landing);
    const auto beyond = [&](CellAt cell) { return dot(away, (place_of(cell) - kerb).plan()); };
    const auto column_of = [&](CellAt cell) {
        return std::floor(cross(away, (place_of(cell) - kerb).plan()) / cell_width + crossing_columns / 2.0);
    };
    std::erase_if(cells, [&](CellAt cell) {
        return beyond(cell) < 0 || column_of(cell) < 0 || column_of(cell) >= crossing_columns;
    });
    if (cells.empty())
        return std::nullopt;
    std::ranges::stable_sort(cells, {}, beyond);
    const double edge = std::max(beyond(cells.front()) - cell_length, -0.2);
    Landing found{cells.front().way, {}, kerb + at_height(edge * away, 0)};
    for (const CellAt cell : cells)
        if (auto& spot = found.spots.at(static_cast<std::size_t>(column_of(cell)));
            !spot && cell.way == found.way && beyond(cell) < edge + longest_step)
            spot = cell.spot;
    const auto is_free = [](const WalkwayLink& link) { return link.to == none; };
    const auto side_links = std::span(ways_[found.way].links).subspan(Walkway::first_side_link);
    const bool has_two = std::ranges::count(found.spots, std::optional<Spot>()) <= crossing_columns - 2;
    return has_two && std::ranges::any_of(side_links, is_free) ? std::optional(found) : std::nullopt;
}

/// People step on in one half of the columns, so that those who come over find the other half free.
void WalkwaySet::join_landing(Index crossing, std::size_t end, const Landing& landing) {
    WalkwayLink off{landing.way};
    for (int column = 0; column < crossing_columns; ++column)
        if (const std::optional<Spot> spot = landing.spots.at(column))
            off.cell_steps.add(
                {spot_at(end_row(ways_[crossing], end), end == 1 ? column : crossing_columns - 1 - column), *spot});
    WalkwayLink on{crossing, direction_from(end)};
    for (const CellStep& cell_step :
         std::span(off.cell_steps.begin(), off.cell_steps.end()).last(off.cell_steps.count / 2))
        on.cell_steps.add({cell_step.to, cell_step.from});
    ways_.edit(crossing).links.at(end) = off;
    const auto side_links = std::span(ways_.edit(landing.way).links).subspan(Walkway::first_side_link);
    if (const auto free = std::ranges::find(side_links, none, &WalkwayLink::to); free != side_links.end())
        *free = on;
}

std::optional<std::pair<Index, Patch>> WalkwaySet::add_crossing(const std::array<Vec3, 2>& kerbs) {
    const Vec2 axis = direction(heading_of((kerbs[1] - kerbs[0]).plan()));
    const std::optional<Landing> low = landing(kerbs[0], -axis);
    const std::optional<Landing> high = landing(kerbs[1], axis);
    if (!low || !high)
        return std::nullopt;
    const Ribbon ribbon = crossing_ribbon(low->last_row, high->last_row);
    const Index way = add(ribbon, true);
    join_landing(way, 0, *low);
    join_landing(way, 1, *high);
    return {{way, Patch{{ribbon.origin.plan(), axis, ribbon.length / 2 + strip_margin,
                         (crossing_columns - 1) * cell_width / 2 + strip_margin},
                        ribbon.origin.z}}};
}

void WalkwaySet::set_access(Index way, Access access) {
    if (ways_[way].access != access)
        ways_.edit(way).access = access;
}

void WalkwaySet::shut_row(Index way, int row, std::int8_t direction) {
    if (const Index index = ways_[way].first_row + static_cast<Index>(row); arrays().rows[index].shut_for != direction)
        rows_.edit(index).shut_for = direction;
}

void WalkwaySet::send_edits(WalkingEngine& engine) {
    engine.edit(ways_.edits(), rows_.edits());
    ways_.forget_edits();
    rows_.forget_edits();
}

} // namespace roadloom::traffic
