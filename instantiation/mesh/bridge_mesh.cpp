#include "instantiation/mesh/bridge_mesh.hpp"

#include "instantiation/ground/deck.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/structure_parts.hpp"

namespace roadloom {
namespace {

constexpr Paint pier_concrete{{164, 162, 156}, Layer::base, Finish::concrete};

// All in m.
constexpr double slab_depth = 0.9;
constexpr double pier_spacing = 25;
constexpr double column_spacing = 16;
constexpr double pier_clearance = 3; // from a road below
constexpr double lowest_pier = 2.5;  // nearer to the ground, an abutment carries the slab
constexpr double foundation = 5;     // under the ground, whose mesh may lie lower than it is
constexpr double abutment_step = 3;
constexpr int most_abutment_steps = 16;
constexpr int most_columns_in_a_row = 24;

/// How far the ground lies below a line under the deck, at most. Nothing where a lower road is in the way.
std::optional<double> drop_below(Ground& ground, Vec3 from, Vec3 to) {
    const double length = distance(from.plan(), to.plan());
    const Vec2 along = (to - from).plan() / length;
    const int steps = 2 + static_cast<int>(length / pier_clearance);
    double drop = 0;
    for (int step = 0; step <= steps; ++step) {
        const Vec3 top = lerp(from, to, 1.0 * step / steps);
        const double beyond = step == 0 ? -1 : step == steps ? 1 : 0;
        for (const double aside : {-1.0, 0.0, 1.0}) {
            const Vec2 point = top.plan() + pier_clearance * (beyond * along + aside * left_of(along));
            const double z = ground.at(point).z;
            if (const auto road = ground.nearest_road(point, z);
                road && road->lane != 0 && z - road->position.h < top.z - lowest_pier)
                return std::nullopt;
            drop = std::max(drop, top.z - z);
        }
    }
    return drop;
}

/// A line across a road, over a share of its width.
Rung across_road(const Piece& piece, std::size_t road, double s, double share) {
    const Station station = station_at(piece, piece.roads()[road], s);
    const Range t = station.edges.widened((share - 1) * station.edges.size() / 2);
    return {in_section(station, {t.high, 0}), in_section(station, {t.low, 0})};
}

void add_pier(Mesh& mesh, Ground& ground, const Piece& piece, std::size_t road, double s) {
    const Rung head = across_road(piece, road, s, 0.8);
    if (distance(head.left.plan(), head.right.plan()) < 1)
        return;
    const std::optional<double> drop = drop_below(ground, head.left, head.right);
    if (!drop || *drop < lowest_pier)
        return;
    const double thickness = 1 + *drop / 30;
    const Rung shaft = across_road(piece, road, s, 0.5);
    add_beam(mesh, head.left, head.right, thickness + 0.4, {-slab_depth - 0.9, -slab_depth + 0.1}, pier_concrete);
    add_beam(mesh, shaft.left, shaft.right, thickness, {-*drop - foundation, -slab_depth - 0.8}, pier_concrete);
}

/// Walls in the wedge between the slab and the ground, where the two part. `line_at` takes the m from the end.
template <typename LineAt>
void add_abutment(Mesh& mesh, Ground& ground, double longest, LineAt line_at) {
    for (int step = 0; step < most_abutment_steps && (step + 1) * abutment_step < longest; ++step) {
        const Rung line = line_at((step + 0.5) * abutment_step);
        if (distance(line.left.plan(), line.right.plan()) < 1)
            return;
        const Vec3 middle = lerp(line.left, line.right, 0.5);
        const double gap = middle.z - ground.at(middle.plan()).z;
        const std::optional<double> drop = drop_below(ground, line.left, line.right);
        if (!drop || gap > lowest_pier + slab_depth)
            return;
        add_beam(mesh, line.left, line.right, abutment_step + 0.3, {-*drop - foundation, -slab_depth / 2},
                 pier_concrete);
    }
}

/// As the railing of a road's bridge.
void add_parapet(Mesh& mesh, Vec3 from, Vec3 to, bool is_near) {
    add_beam(mesh, from, to, 0.3, {-slab_depth, 0.35}, fair_concrete);
    add_beam(mesh, from, to, 0.06, {1, 1.1}, galvanised);
    if (!is_near)
        return;
    add_beam(mesh, from, to, 0.04, {0.66, 0.71}, galvanised);
    const int gaps = 1 + static_cast<int>(norm(to - from) / 2);
    for (int post = 0; post <= gaps; ++post)
        add_pole(mesh, lerp(from, to, 1.0 * post / gaps), {0.3, 1.05}, 0.05);
}

Vec3 on_deck(const Piece& deck, Vec2 local) {
    return deck.placement.to_world(deck.area()->point(local));
}

/// The m to the left that a port's road covers, looking out.
Range width_at(const AreaPort& port) {
    return {-port.cross_section.width(Side::right), port.cross_section.width(Side::left)};
}

/// Along one side of the slab, but for its ports.
void add_parapets(Mesh& mesh, const Furnishing& at, Vec2 from, Vec2 to) {
    const Vec2 along = (to - from) / distance(from, to);
    std::vector<Range> closed{{0, distance(from, to)}};
    for (const AreaPort& port : at.piece().area()->ports)
        if (const Vec2 offset = port.pose.position - from;
            std::abs(cross(along, offset)) < 0.01 && cross(direction(port.pose.heading), along) > 0.99)
            closed =
                without(closed, {dot(along, offset) + width_at(port).low, dot(along, offset) + width_at(port).high});
    for (const Range part : closed)
        if (part.size() > 0.1)
            add_parapet(mesh, on_deck(at.piece(), from + part.low * along),
                        on_deck(at.piece(), from + part.high * along), at.shows_posts());
}

void add_columns(Mesh& mesh, Ground& ground, const Deck& slab) {
    constexpr double radius = 0.7; // m
    const Piece& deck = *slab.piece;
    const Area& area = *deck.area();
    const auto count = [](double size) {
        return std::min(1 + static_cast<int>(size / column_spacing), most_columns_in_a_row);
    };
    const int columns = count(area.width);
    const int rows = count(area.length);
    for (int index = 0; index < columns * rows; ++index) {
        const auto [row, column] = std::div(index, columns);
        const Vec2 place{area.width * ((column + 0.5) / columns - 0.5), area.length * ((row + 0.5) / rows - 0.5)};
        if (!slab.holds(deck.placement.to_world(place), 2 * radius))
            continue;
        const auto drop =
            drop_below(ground, on_deck(deck, place - Vec2{radius, 0}), on_deck(deck, place + Vec2{radius, 0}));
        if (drop && *drop > slab_depth)
            add_revolved(mesh, {on_deck(deck, place), 0}, {{-*drop - foundation, radius}, {-slab_depth / 2, radius}},
                         10, pier_concrete);
    }
}

} // namespace

void add_bridges(Mesh& mesh, const Furnishing& at) {
    const Piece& piece = at.piece();
    const Stretch own = piece.stretch(at.stretch);
    for (const Range standing : at.laid.standing_on(own.road))
        for (const Range bridge : parts_within(at.laid.bridges_on(own.road), standing)) {
            const Range s = bridge.within(own.s);
            if (s.size() <= 0)
                continue;
            add_walkways(mesh, piece, {own.road, s}, at.cell);
            every(pier_spacing, {s}, [&](double along) { add_pier(mesh, at.ground, piece, own.road, along); });
            for (const auto& [end, inward] : {std::pair{bridge.low, 1.0}, {bridge.high, -1.0}})
                if (s.contains(end) && at.shows_signs())
                    add_abutment(mesh, at.ground, bridge.size() / 2, [&, end = end, inward = inward](double along) {
                        return across_road(piece, own.road, end + inward * along, 0.96);
                    });
        }
}

void add_deck(Mesh& mesh, const Furnishing& at) {
    const Piece& deck = at.piece();
    for (Vertex& vertex : mesh.vertices)
        if (vertex.paint.finish == Finish::grass)
            vertex.paint = {fair_concrete.colour, vertex.paint.layer, fair_concrete.finish};
    const Deck slab(deck);
    const std::vector<Vec2>& corners = slab.corners;
    const Vec3 down{0, 0, -slab_depth};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vec2 next = corners[(i + 1) % corners.size()];
        add_parapets(mesh, at, corners[i], next);
        const Vec3 first = on_deck(deck, corners[0]);
        const Vec3 from = on_deck(deck, corners[i]);
        const Vec3 to = on_deck(deck, next);
        add_face(mesh, {from + down, to + down, to, from}, fair_concrete);
        if (i == 0 || i + 1 == corners.size())
            continue;
        add_face(mesh, {first, from, to}, fair_concrete);
        add_face(mesh, {to + down, from + down, first + down}, fair_concrete);
    }
    add_columns(mesh, at.ground, slab);
    for (const AreaPort& port : deck.area()->ports)
        add_abutment(mesh, at.ground, std::min(deck.area()->width, deck.area()->length) / 2, [&](double along) {
            const Vec2 outward = direction(port.pose.heading);
            const Vec2 middle = port.pose.position - along * outward;
            const Range t = width_at(port).widened(-0.3);
            return Rung{on_deck(deck, middle + t.high * left_of(outward)),
                        on_deck(deck, middle + t.low * left_of(outward))};
        });
}

} // namespace roadloom
