#include "instantiation/ground/ground.hpp"

#include "instantiation/ground/nearest_road.hpp"
#include "instantiation/ground/terrain.hpp"
#include "instantiation/ground/tunnels.hpp"
#include "instantiation/pieces/road_levels.hpp"

namespace roadloom {
namespace {

GroundSample sample_of(const SurfacePoint& surface) {
    const Vec2 slope = surface.z.gradient;
    const double scale = 1 / std::sqrt(1 + dot(slope, slope));
    return {surface.z.value, {-slope.x * scale, -slope.y * scale, scale}, surface.cover};
}

/// The weights of a quadratic B-spline's three levels, at u within [-0.5, 0.5] tiles from the middle one.
std::array<Sloped, 3> spline_weights(Sloped u) {
    return {0.5 * ((0.5 - u) * (0.5 - u)), 0.75 - u * u, 0.5 * ((u + 0.5) * (u + 0.5))};
}

} // namespace

struct Ground::State {
    RoadIndex index;
    std::unordered_map<GridIndex, double, GridHash> estimates; // of levels out of view, which are not frozen yet

    double level(GridIndex tile) {
        if (const auto frozen = index.world().far_ground->level(tile))
            return *frozen;
        if (estimates.size() > 10000)
            estimates.clear();
        const auto [found, is_new] = estimates.try_emplace(tile);
        if (const Vec2 middle = FarGround::middle_of(tile); is_new)
            found->second = RoadLevels(*index.world().pieces, middle, 0).at(middle);
        return found->second;
    }

    Sloped far_ground(Vec2 point) {
        const GridIndex tile = FarGround::tile_at(point);
        const Vec2 u = (point - FarGround::middle_of(tile)) / FarGround::tile;
        const auto columns = spline_weights({u.x, {1 / FarGround::tile, 0}});
        const auto rows = spline_weights({u.y, {0, 1 / FarGround::tile}});
        Sloped z;
        for (int row = 0; row < 3; ++row) {
            Sloped along;
            for (int column = 0; column < 3; ++column)
                along = along + level({tile.column + column - 1, tile.row + row - 1}) * columns[column];
            z = z + rows[row] * along;
        }
        return z;
    }

    SurfacePoint surface(const Cell& cell, Vec2 point) {
        if (const auto paved = cell.may_be_paved ? paving(cell, point) : std::nullopt)
            return *paved;
        return terrain(cell, point, [this, &point] { return far_ground(point); });
    }
};

Ground::Ground(World world) : state_(new State{RoadIndex(std::move(world)), {}}) {}
Ground::Ground(Ground&&) noexcept = default;
Ground& Ground::operator=(Ground&&) noexcept = default;
Ground::~Ground() = default;

void Ground::set_world(const World& world) {
    if (world.pieces != state_->index.world().pieces)
        state_->estimates.clear();
    state_->index.set_world(world);
}

const World& Ground::world() const {
    return state_->index.world();
}

GroundSample Ground::at(Vec2 point) {
    return sample_of(state_->surface(state_->index.cell_at(point), point));
}

GroundSample Ground::lowest_at(Vec2 point) {
    const Cell& cell = state_->index.cell_at(point);
    SurfacePoint lowest = state_->surface(cell, point);
    for (const Chord* chord : cell.structures->tunnels)
        if (const auto floor = chord->piece->course() ? built_surface(*chord, point) : std::nullopt;
            floor && floor->z.value <= lowest.z.value)
            lowest = *floor;
    return sample_of(lowest);
}

GroundSample Ground::at(Vec3 point) {
    const Cell& cell = state_->index.cell_at(point.plan());
    SurfacePoint nearest = state_->surface(cell, point.plan());
    if (!cell.structures->tunnels.empty())
        if (const auto floor = tunnel_floor(cell, point, nearest.z.value))
            return sample_of(*floor);
    const auto consider = [&](const std::optional<SurfacePoint>& deck) {
        // Where a deck leaves the terrain the two are level, and the deck is meant.
        constexpr double preference = 0.5; // m
        if (deck && std::abs(deck->z.value - point.z) < std::abs(nearest.z.value - point.z) + preference)
            nearest = *deck;
    };
    for (const Chord* chord : cell.structures->tunnels)
        if (chord->piece->course())
            consider(built_surface(*chord, point.plan()));
    for (const Chord* chord : cell.bridges)
        consider(built_surface(*chord, point.plan()));
    for (const Deck* deck : cell.structures->decks)
        consider(deck_surface(cell, *deck, point.plan()));
    return sample_of(nearest);
}

std::optional<double> Ground::tunnel_depth(Vec3 point) {
    return depth_in_tunnel(state_->index.cell_at(point.plan()), point);
}

std::optional<double> Ground::tunnel_roof(Vec2 point, double radius) {
    return roof_near(state_->index.cell_at(point), point, radius);
}

std::optional<NearestRoad> Ground::nearest_road(Vec2 point, std::optional<double> z, double inset) {
    return find_nearest_road(state_->index, point, z, inset);
}

} // namespace roadloom
