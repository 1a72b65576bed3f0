#include "instantiation/mesh/facet.hpp"
#include "instantiation/mesh/landscape_strips.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/terrain_mesh.hpp"
#include "instantiation/mesh/vertex_counts.hpp"
#include "instantiation/mesh/view_meshes.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

#include <map>
#include <set>

namespace roadloom {
namespace {

using scenes::first_frame;

const std::string straight_road = "start: {node: road, s: 3000}\ncourses: {road: {path: [{straight: 6000}]}}\n";

View view_of(const Frame& frame) {
    return {frame.driver.position.plan(), frame.visibility};
}

struct Hit {
    double z = 0;
    Layer layer = Layer::base;
};

/// Every upward face of a mesh above or below a point.
std::vector<Hit> hits(const Mesh& mesh, Vec3 point) {
    std::vector<Hit> found;
    const double x = point.x - mesh.origin.x;
    const Vertex* vertices = mesh.vertices.data();
    for (const auto& [i, j, k] : mesh.triangles) {
        const int to_the_west = (vertices[i].position[0] < x ? 1 : 0) + (vertices[j].position[0] < x ? 1 : 0) +
                                (vertices[k].position[0] < x ? 1 : 0);
        if (to_the_west % 3 == 0)
            continue;
        if (const Facet facet(mesh.position(i), mesh.position(j), mesh.position(k)); facet.covers(point.plan()))
            found.push_back({point.z - facet.height_of(point), vertices[i].paint.layer});
    }
    return found;
}

double top_of(const Mesh& mesh, Vec3 point) {
    const std::vector<Hit> found = hits(mesh, point);
    return found.empty() ? -HUGE_VAL : std::ranges::max(found, {}, &Hit::z).z;
}

Tile tile_at(Vec3 point, int level) {
    const Vec2 index = point.plan() / Tile{level}.size();
    return {level, static_cast<std::int64_t>(std::floor(index.x)), static_cast<std::int64_t>(std::floor(index.y))};
}

std::string difficult_scene() {
    return scenes::rough_land +
           GENERATE(as<std::string>(), scenes::hairpin, scenes::bridge, scenes::junction("roundabout"));
}

} // namespace

TEST_CASE("Tiles cover the view once, and grow with their distance") {
    const View view{GENERATE(Vec2{0, 0}, Vec2{-777.7, 1e6}), GENERATE(50.0, 2000.0)};
    const std::vector<Tile> tiles = tiles_in(view);
    for (int i = 0; i <= 200; ++i) {
        const Vec2 point = view.centre + view.radius * i / 200.1 * direction(i);
        REQUIRE(std::ranges::count_if(tiles, [&](const Tile& tile) { return tile.contains(point); }) == 1);
    }
    for (const Tile& tile : tiles) {
        CHECK((tile.level == 0 || tile.distance_to(view.centre) >= tile.size()));
        CHECK(tile.distance_to(view.centre) < 4 * tile.size());
    }
}

TEST_CASE("A road's stations are closer in bends and at finer levels") {
    const Frame frame = first_frame(scenes::hairpin);
    const Piece& piece = *frame.world.pieces->front().piece;
    const auto count = [&](Range s, double cell) { return subdivide_road(piece, piece.road, s, cell).size(); };
    CHECK(count({325, 375}, 20) > 3 * count({100, 150}, 20));
    CHECK(count({325, 375}, 5) > 2 * count({325, 375}, 80));

    const double cell = GENERATE(5.0, 80.0);
    const auto stations = subdivide_road(piece, piece.road, {200, 400}, cell);
    for (std::size_t i = 1; i < stations.size(); ++i) {
        const Vec3 exact =
            road_point(piece, 0, (stations[i - 1].s + stations[i].s) / 2, stations[i].edges.low).position;
        const Vec3 drawn = lerp(edge_at(stations[i - 1], Side::right), edge_at(stations[i], Side::right), 0.5);
        CHECK(distance(drawn.plan(), exact.plan()) <= road_tolerance(cell));
    }
}

TEST_CASE("Landscape vertices lie on the crests and troughs at every level") {
    const Frame frame = first_frame(R"(
start: {node: road, s: 1000}
courses:
  road:
    path: [{straight: 3000}]
    landscape: {type: bare, height_curves: [{s: 0, a1: 1, f1: 0.05, a2: 20, f2: 0.016, offset: 0, smoothing: 40}]}
)");
    Ground ground(frame.world);
    const Tile tile{GENERATE(3, 4), 1, 0};
    const Mesh mesh = terrain_mesh(ground, tile, {.cells = 6});
    for (const double d : {pi / 2 / 0.016, 3 * pi / 2 / 0.016}) {
        const Vec3 extreme{1.5 * tile.size() + 1, 5.25 + d, 0};
        CHECK_THAT(top_of(mesh, extreme), near(20 * std::sin(0.016 * d) + std::sin(0.05 * d), 0.01));
    }
}

TEST_CASE("Each finer method of subdivision needs fewer vertices") {
    const Frame frame = first_frame(straight_road, 2000);
    const VertexCounts counts = count_landscape_vertices(frame.world, view_of(frame), {});
    CHECK(counts.uniform > 2 * counts.adaptive);
    CHECK(counts.adaptive > 3 * counts.thinned / 2);
    CHECK(counts.thinned > 1000);
}

TEST_CASE("A terrain tile has no hole, and its skirt reaches its neighbours of either level") {
    const Frame frame = first_frame(difficult_scene());
    Ground ground(frame.world);
    const Tile tile = tile_at(frame.driver.position, GENERATE(0, 2));
    const Mesh mesh = terrain_mesh(ground, tile, {});

    double area = 0;
    std::set<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (const auto& [i, j, k] : mesh.triangles) {
        area += std::abs(Facet(mesh.position(i), mesh.position(j), mesh.position(k)).normal.z) / 2;
        edges.insert({{i, j}, {j, k}, {k, i}});
    }
    CHECK_THAT(area, near(tile.size() * tile.size(), 1e-3));
    const auto on_border = [&](std::uint32_t vertex) {
        const Vec2 offset = mesh.position(vertex).plan() - tile.centre();
        return std::max(std::abs(offset.x), std::abs(offset.y)) == tile.size() / 2;
    };
    for (const auto& [from, to] : edges)
        if (!edges.contains({to, from}))
            REQUIRE((on_border(from) && on_border(to)));

    // The lowest point of a mesh on the line between two tiles is the foot of its skirt.
    const double border = tile.centre().x + tile.size() / 2;
    const auto foot_of = [&](const Mesh& of, double y) {
        double lowest = HUGE_VAL;
        for (const auto& triangle : of.triangles)
            for (std::size_t i = 0; i < 3; ++i)
                if (const Vec3 a = of.position(triangle[i]), b = of.position(triangle[(i + 1) % 3]);
                    a.x == border && b.x == border && (a.y - y) * (b.y - y) < 0)
                    lowest = std::min(lowest, std::lerp(a.z, b.z, (y - a.y) / (b.y - a.y)));
        return lowest;
    };
    for (const int level : {tile.level, tile.level + 1}) {
        const Tile east = tile_at({border + 1, tile.centre().y, 0}, level);
        const Mesh neighbour = terrain_mesh(ground, east, {});
        for (int i = -40; i <= 40; ++i) {
            const double y = tile.centre().y + (i + 0.123) * tile.size() / 82;
            REQUIRE(foot_of(mesh, y) < top_of(neighbour, {border + 1e-3, y, 0}));
            if (east.corner().x == border)
                REQUIRE(foot_of(neighbour, y) < top_of(mesh, {border - 1e-3, y, 0}));
        }
    }
}

TEST_CASE("Asphalt is the top surface on every lane, over terrain of any level") {
    const Frame frame = first_frame(difficult_scene());
    const int level = GENERATE(0, 2, 4);
    const double cell = Detail{}.cell(level);
    CAPTURE(level);

    // A road may be drawn one level coarser than the terrain under it.
    Ground ground(frame.world);
    std::vector<Mesh> roads;
    for (const LaidPiece& laid : *frame.world.pieces) {
        if (laid.piece->area())
            roads.push_back(area_mesh(ground, *laid.piece, 2 * cell));
        else
            for (std::size_t stretch = 0; stretch < stretch_count(laid.piece->road); ++stretch)
                roads.push_back(stretch_mesh(ground, laid, stretch, 2 * cell));
    }
    std::map<Tile, Mesh> terrain;
    for (const Vec3 point : scenes::lane_points(frame.world, 7.3)) {
        CAPTURE(point.x, point.y, point.z);
        std::optional<double> asphalt;
        for (const Mesh& road : roads)
            for (const Hit hit : hits(road, point))
                if (hit.layer == Layer::asphalt && std::abs(hit.z - point.z) <= road_tolerance(2 * cell))
                    asphalt = hit.z;
        REQUIRE(asphalt);
        const Tile tile = tile_at(point, level);
        if (!terrain.contains(tile))
            terrain[tile] = terrain_mesh(ground, tile, {});
        const double below = *asphalt - top_of(terrain[tile], point);
        REQUIRE(below > 0);
        REQUIRE(std::isfinite(below));
    }
}

TEST_CASE("Near the driver the terrain is drawn where the wheels find it") {
    const Frame frame = first_frame(difficult_scene());
    Ground ground(frame.world);
    const Tile tile = tile_at(frame.driver.position, 0);
    const Mesh mesh = terrain_mesh(ground, tile, {.cells = 32});
    double sum = 0;
    for (int i = 0; i < 100; ++i) {
        const Vec2 point = tile.centre() + 0.3 * i * direction(i);
        sum += std::abs(top_of(mesh, at_height(point, 0)) - ground.at(point).z);
    }
    CHECK(sum / 100 < 0.05);
}

TEST_CASE("Markings and barriers stand where the cross section puts them") {
    const Frame frame = first_frame(R"(
start: {node: road}
cross_sections:
  walled:
    both:
      - {type: driving, width: 3.5, marking: solid}
      - {type: shoulder, width: 1.5, barrier: guardrail}
      - {type: verge, width: 1, barrier: noise_barrier}
courses: {road: {path: [{straight: 100}], cross_section: walled}}
)");
    const LaidPiece& laid = frame.world.pieces->front();
    Ground ground(frame.world);
    const Mesh mesh = stretch_mesh(ground, laid, 0, 5);
    const auto top_layer = [&](double t) { return std::ranges::max(hits(mesh, {49, t, 0}), {}, &Hit::layer).layer; };
    const auto tallest = [&](const Mesh& of, Range t) {
        double z = 0;
        for (std::uint32_t i = 0; i < of.vertices.size(); ++i)
            z = t.contains(of.position(i).y) ? std::max(z, of.position(i).z) : z;
        return z;
    };
    for (const double side : {-1, 1}) {
        CHECK(top_layer(2 * side) == Layer::asphalt);
        CHECK(top_layer(3.5 * side) == Layer::marking);
        CHECK(top_layer(5.4 * side) == Layer::verge);
        CHECK_THAT(tallest(mesh, Range{4.75 * side, 4.75 * side}.widened(0.25)), near(0.75, 1e-6));
        CHECK_THAT(tallest(mesh, Range{5.75 * side, 5.75 * side}.widened(0.25)), near(3.5, 1e-6));
    }
    CHECK(tallest(mesh, {-4.5, 4.5}) == 0);
    for (const RoadEnd& end : road_ends(laid))
        for (const Range t : {Range{-6.01, -5.99}, Range{-1, 1}, Range{5.99, 6.01}})
            CHECK(tallest(road_end_mesh(end), t) > 1);
}

TEST_CASE("A street has kerbs, and none lies on a junction's lanes") {
    const Frame frame =
        first_frame("defaults: {cross_section: street}\n" + scenes::junction(GENERATE("crossroads", "roundabout")));
    Ground ground(frame.world);
    const Piece& area = *frame.world.find(2)->piece;
    const Mesh mesh = area_mesh(ground, area, 2);
    const double level = area.placement.origin().z;
    CHECK_THAT(top_of(mesh, {301, -3.35, 0}) - level, near(0.12, 1e-3));
    for (const Vec3 point : scenes::lane_points(frame.world, 1))
        REQUIRE(top_of(mesh, point) < level + 1e-3);
}

TEST_CASE("No grass grows through a road, nor through the end of a bridge") {
    const Frame frame = first_frame("defaults: {landscape: bare}\n" + scenes::bridge);
    Ground ground(frame.world);
    const LaidPiece& laid = frame.world.pieces->front();
    for (const double s : {laid.bridges.at(0).low, laid.bridges.at(0).high}) {
        const std::vector<Plant> tufts = tufts_on(ground, tile_at(road_point(*laid.piece, 0, s, 0).position, 0), 2);
        CHECK(tufts.size() > 1000);
        CHECK(std::ranges::none_of(tufts, [&](const Plant& tuft) {
            const GroundSample top = ground.at(tuft.position + Vec3{0, 0, tuft.height});
            return top.cover.surface == Surface::asphalt && top.z < tuft.position.z + tuft.height;
        }));
    }
}

TEST_CASE("An object stands on the terrain as it is drawn, however coarse that is") {
    const Frame frame = first_frame(scenes::rough_land + R"(
start: {node: road}
courses: {road: {path: [{straight: 900}], objects: [{type: sign, text: A, s: 333, d: 170, side: left}]}}
)");
    const auto batches = Scenery(frame.world).batches_near({333, 0}, 300);
    Ground ground(frame.world);
    const Tile tile = tile_at({333, 175, 0}, 4);
    const Mesh terrain = terrain_mesh(ground, tile, {});
    const std::vector<SignBoard> signs = tile_objects(batches, tile, terrain, {}).signs;
    REQUIRE(signs.size() == 1);
    const Vec3 foot = lerp(signs.front().corners[2], signs.front().corners[3], 0.5) - Vec3{0, 0, 3};
    REQUIRE(std::abs(top_of(terrain, foot) - ground.at(foot.plan()).z) > 0.1);
    CHECK_THAT(foot.z, near(top_of(terrain, foot), 1e-6));
}

TEST_CASE("A view's parts are kept while they show, freed when they do not, and the same on any threads", "[threads]") {
    const Frame frame = first_frame(straight_road, 400);
    const Detail detail{.cells = 6, .texels = 8};
    ViewMeshes meshes(detail);
    View view = view_of(frame);
    Parts first = meshes.update(frame.world, view);
    CHECK(meshes.update(frame.world, view) == first);

    const Parts threaded = ViewMeshes(detail, 3).update(frame.world, view);
    const auto mesh_of = [](const Part& part) { return std::visit([](const auto& each) { return each.mesh; }, part); };
    CHECK(
        std::ranges::equal(first, threaded, [&](const auto& a, const auto& b) { return mesh_of(*a) == mesh_of(*b); }));

    view.centre.x += 40;
    const Parts nearby = meshes.update(frame.world, view);
    const auto is_kept = [&](const auto& part) { return std::ranges::count(first, part) > 0; };
    CHECK(std::ranges::count_if(nearby, is_kept) > std::ssize(nearby) / 2);

    view.centre.x += 2000;
    const std::vector<std::weak_ptr<const Part>> left_behind(first.begin(), first.end());
    meshes.update(frame.world, view);
    first.clear();
    const auto held = std::ranges::count_if(
        left_behind, [&](const auto& part) { return !part.expired() && std::ranges::count(nearby, part.lock()) == 0; });
    CHECK(held == 0);
}

} // namespace roadloom
