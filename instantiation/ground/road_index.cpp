#include "instantiation/ground/road_index.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/grid.hpp"

#include <bit>
#include <limits>

namespace roadloom {
namespace {

constexpr double cell_size = 32;                                    // m
constexpr double cell_radius = cell_size / std::numbers::sqrt2 + 1; // m, with room for the chords' tolerance
constexpr double block_size = 8 * cell_size;                        // m
constexpr std::size_t most_blocks = 1000;
constexpr std::size_t most_stretches = 20000;
constexpr double stretch_slack = 5; // m by which a chord may lie outside its stretch's bounds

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

/// Of all that make_chords() reads besides the piece itself.
Key form_of(const World& world, const LaidPiece& laid) {
    Key form;
    for (const std::vector<Range>* ranges : {&laid.standing, &laid.bridges}) {
        form = form.with(ranges->size());
        for (const Range s : *ranges)
            form = form.with(std::bit_cast<std::uint64_t>(s.low)).with(std::bit_cast<std::uint64_t>(s.high));
    }
    for (std::size_t port = 0; laid.piece->course() && port < laid.joins.size(); ++port)
        if (const std::optional<PiecePort>& join = laid.joins[port]) {
            const LaidPiece& other = *world.find(join->piece);
            const double s = other.piece->port_s(join->port);
            if (other.piece->course())
                form = form.with(port).with(join->piece).with(join->port).with(meets(with_land(other), {s, s}) ? 1 : 0);
        }
    return form;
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

    /// Only narrows down what can matter.
    void scout(const Chord& chord) {
        if (chord.role == Chord::Role::grounded)
            admit(chord.distance_to(middle_), chord.reach);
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

const CellStructures CellStructures::none;

void RoadIndex::set_world(const World& world) {
    revision_ += world.pieces != world_.pieces ? 1 : 0;
    world_ = world;
}

const Cell& RoadIndex::cell_at(Vec2 point) {
    const GridIndex index = square_at(point, cell_size);
    const Vec2 middle = middle_of_square(index, cell_size);
    const GridIndex of_block = square_at(middle, block_size); // the point's own quotient may round to zero
    const auto slot = static_cast<std::size_t>((index.row - Block::side * of_block.row) * Block::side + index.column -
                                               Block::side * of_block.column);
    if (const auto found = blocks_.find(of_block);
        found != blocks_.end() && found->second.revision == revision_ && found->second.cells[slot].is_made)
        return found->second.cells[slot];

    // A long course brings no new world for hours, so the index also forgets by distance.
    constexpr double furthest = 10000; // m
    if (blocks_made_ >= most_blocks || stretches_made_ >= most_stretches || distance(point, first_point_) > furthest)
        clear();
    if (blocks_.empty())
        first_point_ = point;
    Block& block = block_at(of_block);
    if (!block.cells[slot].is_made)
        block.cells[slot] = make_cell(block, middle);
    return block.cells[slot];
}

RoadIndex::PieceChords& RoadIndex::chords_of(const LaidPiece& laid) {
    PieceChords& known = chords_[laid.piece->id];
    if (known.revision == revision_)
        return known;
    if (const Key form = form_of(world_, laid); known.piece.lock() != laid.piece || known.form != form)
        known = {laid.piece, form, ++last_serial_};
    known.revision = revision_;
    return known;
}

const std::vector<Chord>& RoadIndex::chords(const LaidPiece& laid, std::size_t stretch) {
    const auto [found, is_new] = chords_of(laid).stretches.try_emplace(stretch);
    if (is_new) {
        found->second = make_chords(world_, laid, stretch);
        ++stretches_made_;
    }
    return found->second;
}

const std::vector<const LaidPiece*>& RoadIndex::pieces_around(Vec2 point) {
    return block_at(square_at(point, block_size)).pieces;
}

/// It keeps its cells in a new world if its pieces keep their chords.
RoadIndex::Block& RoadIndex::block_at(GridIndex index) {
    static_assert(block_size == Block::side * cell_size);
    Block& block = blocks_[index];
    if (block.revision == revision_)
        return block;
    const Vec2 middle = middle_of_square(index, block_size);
    std::vector<std::uint64_t> serials;
    block.pieces.clear();
    for (const LaidPiece& laid : *world_.pieces)
        if (const Piece& piece = *laid.piece;
            distance(piece.centre, middle) <= piece.reach + block_size / std::numbers::sqrt2 + piece.radius) {
            block.pieces.push_back(&laid);
            serials.push_back(chords_of(laid).serial);
        }
    if (block.revision == 0 || serials != block.serials) {
        ++blocks_made_;
        block.serials = std::move(serials);
        block.cells = {};
        list_stretches(block, middle);
    }
    block.revision = revision_;
    return block;
}

void RoadIndex::list_stretches(Block& block, Vec2 middle) {
    block.stretches.clear();
    for (std::size_t place = 0; place < block.pieces.size(); ++place) {
        const Piece& piece = *block.pieces[place]->piece;
        const double radius = piece.reach + block_size / std::numbers::sqrt2 + piece.half_width();
        for (const std::size_t index : stretches_near(piece, middle, radius)) {
            const auto [road, s] = piece.stretch(index);
            const Box* box = piece.map() ? &piece.map()->stretch_boxes[index] : nullptr;
            const Vec2 centre = box != nullptr ? box->middle() : piece.road.line->at(s.middle()).position;
            const double size = box != nullptr ? distance(centre, box->low()) : s.size() / 2 + piece.half_width();
            block.stretches.push_back({place, index, piece.placement.to_world(centre), size + stretch_slack,
                                       box == nullptr || piece.lands[road].exists,
                                       meets(piece.model().facts[road].tunnels, s)});
        }
    }
}

/// It makes no chords of a stretch that cannot matter.
Cell RoadIndex::make_cell(const Block& block, Vec2 middle) {
    CellBuilder builder(middle);
    for (const LaidPiece* laid : block.pieces) {
        if (!laid->piece->area())
            continue;
        if (!is_deck(*laid))
            builder.add_area(*laid->piece);
        if (distance_to_area(*laid->piece, middle) < cell_radius)
            for (const Chord& chord : chords(*laid, 0))
                builder.add(chord);
    }
    const auto remoteness = [&](const NearStretch& stretch) {
        return stretch.has_land ? dot(stretch.centre - middle, stretch.centre - middle) : HUGE_VAL;
    };
    if (const auto nearest = std::ranges::min_element(block.stretches, {}, remoteness);
        nearest != block.stretches.end())
        for (const Chord& chord : chords(*block.pieces[nearest->piece], nearest->index))
            builder.scout(chord);
    for (const NearStretch& stretch : block.stretches) {
        const double d = distance(stretch.centre, middle) - stretch.radius;
        if (d - cell_radius < std::max(bridge_reach, reach_without_land) ||
            (stretch.has_land && !builder.outweighed(d)))
            for (const Chord& chord : chords(*block.pieces[stretch.piece], stretch.index))
                builder.add(chord);
    }
    Cell cell = builder.finish(lists_);
    if (const CellStructures found = structures_at(block, middle); !found.decks.empty() || !found.tunnels.empty())
        cell.structures = stored(std::vector{found}, lists_).data();
    return cell;
}

/// No road outweighs these.
CellStructures RoadIndex::structures_at(const Block& block, Vec2 middle) {
    const auto chords_within = [&](const NearStretch& stretch, double reach) {
        return distance(stretch.centre, middle) - stretch.radius - cell_radius < reach
                   ? std::span(chords(*block.pieces[stretch.piece], stretch.index))
                   : std::span<const Chord>();
    };
    std::vector<const Chord*> tunnels;
    for (const NearStretch& stretch : block.stretches)
        if (stretch.has_tunnel)
            for (const Chord& chord : chords_within(stretch, block.pieces[stretch.piece]->piece->reach))
                if (chord.role == Chord::Role::tunnel &&
                    chord.distance_to(middle) - cell_radius < std::max(bridge_reach, chord.hill.spread))
                    tunnels.push_back(&chord);

    std::vector<const Deck*> decks;
    std::vector<const Piece*> open_areas;
    for (const LaidPiece* laid : block.pieces) {
        if (is_deck(*laid) && distance_to_area(*laid->piece, middle) - cell_radius < bridge_reach) {
            std::optional<Deck>& deck = chords_of(*laid).deck;
            decks.push_back(deck ? &*deck : &deck.emplace(*laid->piece));
        }
        if (!tunnels.empty() && laid->piece->area() &&
            distance_to_area(*laid->piece, middle) - cell_radius < hillside_run)
            open_areas.push_back(laid->piece.get());
    }

    std::vector<const Chord*> open_roads;
    if (std::ranges::any_of(tunnels, [](const Chord* chord) { return chord->hill.spread > 0; }))
        for (const NearStretch& stretch : block.stretches)
            for (const Chord& chord : chords_within(stretch, hillside_run))
                if (chord.role != Chord::Role::tunnel && !chord.is_buried &&
                    chord.distance_to(middle) - cell_radius < hillside_run)
                    open_roads.push_back(&chord);
    return {stored(decks, lists_), stored(tunnels, lists_), stored(open_roads, lists_), stored(open_areas, lists_)};
}

void RoadIndex::clear() {
    lists_.release();
    blocks_.clear();
    chords_.clear();
    blocks_made_ = stretches_made_ = 0;
}

} // namespace roadloom
