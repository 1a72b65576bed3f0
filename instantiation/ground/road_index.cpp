#include "instantiation/ground/road_index.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double cell_size = 32;                                    // m
constexpr double cell_radius = cell_size / std::numbers::sqrt2 + 1; // m, with room for the chords' tolerance
constexpr double block_size = 8 * cell_size;                        // m
constexpr std::size_t most_cells = 40000;
constexpr std::size_t most_stretches = 20000;

GridIndex square_at(Vec2 point, double size) {
    return {static_cast<std::int64_t>(std::floor(point.x / size)),
            static_cast<std::int64_t>(std::floor(point.y / size))};
}

Vec2 middle_of(GridIndex index, double size) {
    return {(static_cast<double>(index.column) + 0.5) * size, (static_cast<double>(index.row) + 0.5) * size};
}

/// The distance that a road at `d` counts as: its own, growing without bound towards its reach.
double felt_distance(double d, double reach) {
    const double left = hold({d, {}}, reach).value;
    return left > 0 ? d / left : std::numeric_limits<double>::infinity();
}

/// Collects a cell's lists, leaving out what a nearer road outweighs everywhere in it.
class CellBuilder {
public:
    explicit CellBuilder(Vec2 middle) : middle_(middle) {}

    void add_area(const Piece& piece) {
        const double d = distance_to_area(piece, middle_);
        if (admit(d, piece.reach))
            cell_.areas.push_back(&piece);
    }

    void add(const Chord& chord) {
        const double d = chord.distance_to(middle_);
        if (chord.role == Chord::Role::grounded && admit(d, chord.piece->reach, chord.reach))
            cell_.grounded.push_back({&chord, std::max(0.0, d - cell_radius)});
        else if (chord.role == Chord::Role::bridge && d < bridge_reach + cell_radius)
            cell_.bridges.push_back(&chord);
        else if (chord.role == Chord::Role::inlay && d < cell_radius + 2)
            cell_.inlays.push_back(&chord);
    }

    Cell finish() {
        std::erase_if(cell_.areas, [&](const Piece* area) { return outweighed(distance_to_area(*area, middle_)); });
        std::erase_if(cell_.grounded, [&](Cell::Near near) { return outweighed(near.least_distance + cell_radius); });
        std::ranges::stable_sort(cell_.grounded, {}, &Cell::Near::least_distance);
        cell_.grounded.shrink_to_fit();
        for (const auto& [chord, least_distance] : cell_.grounded) {
            if (chord->from.ahead(middle_) > -cell_radius && chord->to.ahead(middle_) < cell_radius)
                cell_.beside.push_back(chord);
            if (chord->from.last || chord->to.last)
                cell_.ends.push_back(chord);
        }
        return std::move(cell_);
    }

    bool outweighed(double d) const { return d - cell_radius > rival_ratio * nearest_; }

private:
    bool admit(double d, double reach) { return admit(d, reach, reach); }

    bool admit(double d, double greatest_reach, double reach) {
        nearest_ = std::min(nearest_, felt_distance(d + cell_radius, reach));
        return d - cell_radius < greatest_reach && !outweighed(d);
    }

    Vec2 middle_;
    double nearest_ = std::numeric_limits<double>::infinity(); // the felt distance is nowhere more than this
    Cell cell_;
};

} // namespace

void RoadIndex::set_world(const World& world) {
    if (world.pieces != world_.pieces)
        clear();
    world_ = world;
}

const Cell& RoadIndex::cell_at(Vec2 point) {
    const GridIndex index = square_at(point, cell_size);
    if (const auto found = cells_.find(index); found != cells_.end())
        return found->second;

    // A long course brings no new world for hours, so the index also forgets by distance.
    constexpr double furthest = 10000; // m
    if (cells_.size() >= most_cells || chords_.size() >= most_stretches || distance(point, first_point_) > furthest)
        clear();
    if (cells_.empty())
        first_point_ = point;
    return cells_[index] = make_cell(middle_of(index, cell_size));
}

const std::vector<Chord>& RoadIndex::chords(const LaidPiece& laid, std::size_t stretch) {
    const auto [found, is_new] = chords_.try_emplace({laid.piece->id, stretch});
    if (is_new)
        found->second = make_chords(world_, laid, stretch);
    return found->second;
}

const std::vector<const LaidPiece*>& RoadIndex::pieces_around(Vec2 point) {
    return block_at(point).pieces;
}

const RoadIndex::Block& RoadIndex::block_at(Vec2 point) {
    const GridIndex index = square_at(point, block_size);
    const auto [found, is_new] = blocks_.try_emplace(index);
    Block& block = found->second;
    if (!is_new)
        return block;
    const Vec2 middle = middle_of(index, block_size);
    for (const LaidPiece& laid : *world_.pieces) {
        const Piece& piece = *laid.piece;
        const double radius = piece.reach + block_size / std::numbers::sqrt2;
        if (distance(piece.centre, middle) > radius + piece.radius)
            continue;
        block.pieces.push_back(&laid);
        if (piece.course())
            for (const std::size_t stretch : stretches_near(piece, middle, radius + piece.half_width()))
                block.stretches.emplace_back(&laid, stretch);
    }
    return block;
}

Cell RoadIndex::make_cell(Vec2 middle) {
    const Block& block = block_at(middle);
    CellBuilder builder(middle);
    for (const LaidPiece* laid : block.pieces) {
        if (!laid->piece->area())
            continue;
        builder.add_area(*laid->piece);
        if (distance_to_area(*laid->piece, middle) < cell_radius)
            for (const Chord& chord : chords(*laid, 0))
                builder.add(chord);
    }
    for (const auto& [laid, stretch] : block.stretches)
        for (const Chord& chord : chords(*laid, stretch))
            builder.add(chord);
    return builder.finish();
}

void RoadIndex::clear() {
    cells_.clear();
    blocks_.clear();
    chords_.clear();
}

} // namespace roadloom
