#include "instantiation/ground/road_index.hpp"

#include "instantiation/ground/grid.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double cell_size = 32;                                    // m
constexpr double cell_radius = cell_size / std::numbers::sqrt2 + 1; // m, with room for the chords' tolerance
constexpr double block_size = 8 * cell_size;                        // m
constexpr std::size_t most_blocks = 1000;
constexpr std::size_t most_stretches = 20000;

/// The distance that a road at `d` counts as: its own, growing without bound towards its reach.
double felt_distance(double d, double reach) {
    const double left = hold({d, {}}, reach).value;
    return left > 0 ? d / left : std::numeric_limits<double>::infinity();
}

template <typename T>
std::span<const T> stored(const std::vector<T>& list, std::pmr::memory_resource& memory) {
    if (list.empty())
        return {};
    T* const first = std::pmr::polymorphic_allocator<T>(&memory).allocate(list.size());
    return {first, std::uninitialized_copy(list.begin(), list.end(), first)};
}

/// Collects a cell's lists, leaving out what a nearer road outweighs everywhere in it.
class CellBuilder {
public:
    explicit CellBuilder(Vec2 middle) : middle_(middle) {}

    void add_area(const Piece& piece) {
        const double d = distance_to_area(piece, middle_);
        if (admit(d, piece.reach))
            areas_.push_back(&piece);
    }

    void add(const Chord& chord) {
        const double d = chord.distance_to(middle_);
        if (chord.role == Chord::Role::grounded &&
            admit(d, chord.piece->map() ? chord.reach : chord.piece->reach, chord.reach))
            grounded_.push_back({&chord, std::max(0.0, d - cell_radius)});
        else if (chord.role == Chord::Role::bridge && d < bridge_reach + cell_radius)
            bridges_.push_back(&chord);
        else if (chord.role == Chord::Role::inlay && d < cell_radius + 2)
            inlays_.push_back(&chord);
    }

    Cell finish(std::pmr::memory_resource& memory) {
        std::erase_if(areas_, [&](const Piece* area) { return outweighed(distance_to_area(*area, middle_)); });
        std::erase_if(grounded_, [&](Cell::Near near) { return outweighed(near.least_distance + cell_radius); });
        std::ranges::stable_sort(grounded_, {}, &Cell::Near::least_distance);
        std::vector<const Chord*> beside;
        std::vector<const Chord*> ends;
        for (const auto& [chord, least_distance] : grounded_) {
            if (chord->from.ahead(middle_) > -cell_radius && chord->to.ahead(middle_) < cell_radius)
                beside.push_back(chord);
            if (chord->from.last || chord->to.last)
                ends.push_back(chord);
        }
        Cell cell{true, !areas_.empty() || (!grounded_.empty() && grounded_.front().least_distance == 0)};
        cell.ends = stored(ends, memory);
        cell.beside = stored(beside, memory);
        cell.grounded = stored(grounded_, memory);
        cell.areas = stored(areas_, memory);
        cell.bridges = stored(bridges_, memory);
        cell.inlays = stored(inlays_, memory);
        return cell;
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
    std::vector<Cell::Near> grounded_;
    std::vector<const Piece*> areas_;
    std::vector<const Chord*> bridges_;
    std::vector<const Chord*> inlays_;
};

} // namespace

void RoadIndex::set_world(const World& world) {
    if (world.pieces != world_.pieces)
        clear();
    world_ = world;
}

const Cell& RoadIndex::cell_at(Vec2 point) {
    const GridIndex index = square_at(point, cell_size);
    const Vec2 middle = middle_of_square(index, cell_size);
    const GridIndex of_block = square_at(middle, block_size); // the point's own quotient may round to zero
    const auto slot = static_cast<std::size_t>((index.row - Block::side * of_block.row) * Block::side + index.column -
                                               Block::side * of_block.column);
    if (const auto found = blocks_.find(of_block); found != blocks_.end() && found->second.cells[slot].is_made)
        return found->second.cells[slot];

    // A long course brings no new world for hours, so the index also forgets by distance.
    constexpr double furthest = 10000; // m
    if (blocks_.size() >= most_blocks || chords_.size() >= most_stretches || distance(point, first_point_) > furthest)
        clear();
    if (blocks_.empty())
        first_point_ = point;
    Block& block = block_at(of_block);
    return block.cells[slot] = make_cell(block, middle);
}

const std::vector<Chord>& RoadIndex::chords(const LaidPiece& laid, std::size_t stretch) {
    const auto [found, is_new] = chords_.try_emplace({laid.piece->id, stretch});
    if (is_new)
        found->second = make_chords(world_, laid, stretch);
    return found->second;
}

const std::vector<const LaidPiece*>& RoadIndex::pieces_around(Vec2 point) {
    return block_at(square_at(point, block_size)).pieces;
}

RoadIndex::Block& RoadIndex::block_at(GridIndex index) {
    static_assert(block_size == Block::side * cell_size);
    const auto [found, is_new] = blocks_.try_emplace(index);
    Block& block = found->second;
    if (!is_new)
        return block;
    const Vec2 middle = middle_of_square(index, block_size);
    for (const LaidPiece& laid : *world_.pieces) {
        const Piece& piece = *laid.piece;
        const double radius = piece.reach + block_size / std::numbers::sqrt2;
        if (distance(piece.centre, middle) > radius + piece.radius)
            continue;
        block.pieces.push_back(&laid);
        for (const std::size_t stretch : stretches_near(piece, middle, radius + piece.half_width()))
            block.stretches.emplace_back(&laid, stretch);
    }
    return block;
}

Cell RoadIndex::make_cell(const Block& block, Vec2 middle) {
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
    return builder.finish(lists_);
}

void RoadIndex::clear() {
    lists_.release();
    blocks_.clear();
    chords_.clear();
}

} // namespace roadloom
