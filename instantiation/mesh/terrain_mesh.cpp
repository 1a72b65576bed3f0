#include "instantiation/mesh/terrain_mesh.hpp"

#include "instantiation/mesh/earthwork_mesh.hpp"
#include "instantiation/mesh/landscape_strips.hpp"
#include "instantiation/mesh/road_bed.hpp"
#include "instantiation/mesh/triangulation.hpp"

#include <algorithm>
#include <map>

namespace roadloom {
namespace {

/// Lattice steps along a tile's side. A float holds each of them exactly, so borders match.
constexpr std::int32_t lattice_size = 1 << 20;

// How far a vertex must be from those before it, in cells. Road edges are sampled at half a cell or less, so
// with this much room beside them they come out as edges of the Delaunay triangulation.
constexpr double room_for_earthwork = 0.02;
constexpr double room_for_extreme = 0.25;
constexpr double room_for_strip = 0.5;
constexpr double room_for_grid = 0.8;

constexpr Paint untinted{{255, 255, 255}};

/// Gathers a tile's vertices, the most important first.
class TileVertices {
public:
    TileVertices(Ground& ground, const Tile& tile, int cells)
        : mesh{at_height(tile.corner(), ground.at(tile.centre()).z)}, ground_(ground), tile_(tile), cells_(cells) {}

    /// Adds a vertex `depth` m under the ground, unless another is within `room` cells.
    void add(Vec2 position, double room, double depth = 0) {
        const Vec2 exact = (lattice_size / tile_.size()) * (position - tile_.corner());
        const auto snap = [](double at) { return std::clamp(static_cast<int>(std::lround(at)), 0, lattice_size); };
        const LatticePoint point{snap(exact.x), snap(exact.y)};
        if (crowded(point, room))
            return;
        points.push_back(point);
        by_cell_[cell_of(point)].push_back(point);
        const Vec2 snapped = tile_.corner() + (tile_.size() / lattice_size) * plan(point);
        const GroundSample sample = ground_.at(snapped);
        mesh.add_vertex(at_height(snapped, sample.z - depth), sample.normal, untinted);
    }

    /// Adds the ends of that part of a line which lies in the tile.
    void add_line(Vec2 from, Vec2 to, double depth) {
        Range share{0, 1};
        const Vec2 start = from - tile_.corner();
        for (const auto& [at, step] : {std::pair{start.x, to.x - from.x}, std::pair{start.y, to.y - from.y}}) {
            if (step != 0)
                share = share.within({std::min(-at / step, (tile_.size() - at) / step),
                                      std::max(-at / step, (tile_.size() - at) / step)});
            else if (at < 0 || at > tile_.size())
                return;
        }
        if (share.size() >= 0)
            for (const double end : {share.low, share.high})
                add(from + end * (to - from), 0, depth);
    }

    void add_grid(bool border) {
        for (int row = 0; row <= cells_; ++row)
            for (int column = 0; column <= cells_; ++column)
                if (border == (row % cells_ == 0 || column % cells_ == 0))
                    add(tile_.corner() + (tile_.size() / cells_) * plan({column, row}), border ? 0 : room_for_grid);
    }

    Mesh mesh;
    std::vector<LatticePoint> points; ///< one for each vertex

private:
    static Vec2 plan(LatticePoint point) { return {static_cast<double>(point[0]), static_cast<double>(point[1])}; }

    LatticePoint cell_of(LatticePoint point) const {
        return {point[0] / (lattice_size / cells_), point[1] / (lattice_size / cells_)};
    }

    bool crowded(LatticePoint point, double room) const {
        const auto [column, row] = cell_of(point);
        const auto near = [&](LatticePoint other) {
            return distance(plan(point), plan(other)) <= room * lattice_size / cells_;
        };
        for (int i = 0; i < 9; ++i)
            if (const auto cell = by_cell_.find({column + i % 3 - 1, row + i / 3 - 1});
                cell != by_cell_.end() && std::ranges::any_of(cell->second, near))
                return true;
        return false;
    }

    Ground& ground_;
    Tile tile_;
    int cells_;
    std::map<LatticePoint, std::vector<LatticePoint>> by_cell_;
};

void add_bed_outlines(TileVertices& vertices, const RoadBed& bed) {
    for (const std::vector<Rung>& rungs : bed.grounded) {
        for (std::size_t i = 1; i < rungs.size(); ++i) {
            vertices.add_line(rungs[i - 1].left.plan(), rungs[i].left.plan(), bed.depth);
            vertices.add_line(rungs[i - 1].right.plan(), rungs[i].right.plan(), bed.depth);
        }
    }
    for (const auto& [from, to] : bed.rims)
        vertices.add_line(from, to, bed.depth);
}

bool on_one_border(LatticePoint a, LatticePoint b) {
    return (a[0] == b[0] && a[0] % lattice_size == 0) || (a[1] == b[1] && a[1] % lattice_size == 0);
}

/// How far below an edge on the border a neighbour of this, the next finer or the next coarser level may lie, m.
/// A deeper skirt would be safe too, but a software renderer pays for every pixel of it.
double skirt_depth(Ground& ground, const RoadBed& bed, Vec3 from, Vec3 to, double cell) {
    const Vec3 middle = lerp(from, to, 0.5);
    const Vec2 along = (to - from).plan() / distance(from.plan(), to.plan());
    const auto height = [&](double offset) { return ground.at(middle.plan() + offset * along).z; };
    const double slope = (to.z - from.z) / distance(from.plan(), to.plan());
    double depth = 0;
    for (const double step : {-2.5, -1.5, -0.75, -0.25, 0.0, 0.25, 0.75, 1.5, 2.5})
        depth = std::max(depth, (middle.z + slope * step * cell - height(step * cell)) / (1 + std::abs(step) / 2));

    // Near a road the neighbour may also have been pressed down.
    const auto is_near = [&](const std::vector<Rung>& rungs) {
        return std::ranges::any_of(rungs, [&](const Rung& rung) {
            return distance(lerp(rung.left, rung.right, 0.5).plan(), middle.plan()) <
                   3 * cell + norm(rung.left - rung.right) / 2;
        });
    };
    const double reserve = std::ranges::any_of(bed.bridges, is_near)    ? 1
                           : std::ranges::any_of(bed.grounded, is_near) ? 0.08
                                                                        : 0.02;
    return 1.5 * depth + reserve * cell;
}

/// The skirt has the normals of the ground above it, so that it looks the same through a crack.
void add_skirt(Mesh& mesh, std::span<const LatticePoint> points, Ground& ground, const RoadBed& bed, double cell) {
    const auto below = [&](std::uint32_t index, double depth) {
        Vertex vertex = mesh.vertices[index];
        vertex.position[2] -= static_cast<float>(depth);
        mesh.vertices.push_back(vertex);
        return static_cast<std::uint32_t>(mesh.vertices.size() - 1);
    };
    for (const auto& triangle : std::vector(mesh.triangles))
        for (std::size_t i = 0; i < 3; ++i) {
            const std::uint32_t from = triangle[i];
            const std::uint32_t to = triangle[(i + 1) % 3];
            if (!on_one_border(points[from], points[to]))
                continue;
            const double depth = skirt_depth(ground, bed, mesh.position(from), mesh.position(to), cell);
            const std::uint32_t from_below = below(from, depth);
            const std::uint32_t to_below = below(to, depth);
            mesh.triangles.push_back({from, from_below, to_below});
            mesh.triangles.push_back({from, to_below, to});
        }
}

} // namespace

Mesh terrain_mesh(Ground& ground, const Tile& tile, const Detail& detail) {
    const double cell = detail.cell(tile.level);
    const RoadBed bed = road_bed(ground.world(), tile, cell);
    const std::vector<StripVertex> strips = landscape_vertices(ground, tile, Subdivision::for_cell(cell));

    TileVertices vertices(ground, tile, detail.cells);
    add_bed_outlines(vertices, bed);
    vertices.add_grid(true);
    for (const Vec2 point : earthwork_vertices(ground.world(), tile, cell))
        vertices.add(point, room_for_earthwork);
    for (const bool extremes : {true, false})
        for (const StripVertex& vertex : strips)
            if (vertex.on_extreme == extremes)
                vertices.add(vertex.position, extremes ? room_for_extreme : room_for_strip);
    vertices.add_grid(false);

    Mesh mesh = std::move(vertices.mesh);
    mesh.triangles = delaunay_triangles(vertices.points);
    press_under(bed, mesh);
    add_skirt(mesh, vertices.points, ground, bed, cell);
    cut_out_tunnels(ground.world(), tile, cell, mesh);
    return mesh;
}

} // namespace roadloom
