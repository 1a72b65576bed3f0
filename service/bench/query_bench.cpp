#include "service/bench/query_bench.hpp"

#include "base/thread_time.hpp"
#include "instantiation/layout/layout.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "network/opendrive/read.hpp"
#include "network/opendrive/write.hpp"
#include "records/exports/flat_map.hpp"
#include "scenario/load.hpp"

#include <malloc.h>

namespace roadloom {
namespace {

constexpr std::size_t place_count = 100000;
constexpr double lane_step = 0.5; // m
constexpr double mesh_cell = 26;  // m: the coarsest with markings. Edges stray by 0.065 m at most.

template <typename Work>
double median_seconds(Work work) {
    std::array<double, 5> times{};
    for (double& time : times) {
        const double start = thread_time_ms();
        work();
        time = (thread_time_ms() - start) / 1000;
    }
    std::ranges::sort(times);
    return times[2];
}

/// ns for each item. `ask` returns a number, so that it cannot be optimised away.
template <typename T, typename Ask>
double time_each(const std::vector<T>& items, Ask ask) {
    const double seconds = median_seconds([&] {
        for (const T& item : items) {
            const volatile double answer = ask(item);
            static_cast<void>(answer);
        }
    });
    return 1e9 * seconds / static_cast<double>(items.size());
}

LoadFigures measure_load(std::string_view text, const std::filesystem::path& file) {
    const auto heap = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd) / 1e6; };
    const double before = heap();
    std::vector<LoadedMap> maps{parse_map(text, file)};
    const double memory = heap() - before;
    const double seconds = median_seconds([&] { maps.push_back(parse_map(text, file)); });
    return {maps.front().map->roads.size(), 1000 * seconds, memory};
}

/// Evenly by s, and evenly across.
std::vector<LanePlace> random_places(const Map& map) {
    std::vector<double> ends;
    ends.reserve(map.roads.size());
    for (const Road& road : map.roads)
        ends.push_back((ends.empty() ? 0 : ends.back()) + road.length());
    std::vector<LanePlace> places;
    for (std::size_t draw = 0; places.size() < place_count && draw < 100 * place_count; ++draw) {
        const Key key = Key(3).with(draw);
        const auto index =
            static_cast<std::size_t>(std::ranges::lower_bound(ends, key.between(0, ends.back())) - ends.begin());
        const double s = key.with("s").between(0, map.roads[index].length());
        if (const Range edges = map.roads[index].edges(s); edges.size() > 0.01)
            places.push_back({index, s, key.with("t").within(edges)});
    }
    return places;
}

/// The middles of the driving lanes, one lane after the other.
std::vector<Vec3> points_along_lanes(const Map& map) {
    std::vector<Vec3> points;
    for (const Road& road : map.roads)
        for (std::size_t section = 0; section < road.sections.size(); ++section)
            for (const Side side : {Side::left, Side::right})
                for (const Lane& lane : road.sections[section].lanes[side]) {
                    const Range range = road.section_range(section);
                    for (int step = 0; lane.type == LaneType::driving && (step + 0.5) * lane_step < range.size();
                         ++step) {
                        const double s = range.low + (step + 0.5) * lane_step;
                        points.push_back(road.point(s, road.lane(s, lane.id)->t.middle()));
                    }
                }
    return points;
}

void measure_places(const Map& map, QueryFigures& figures) {
    const std::vector<LanePlace> places = random_places(map);
    const auto point_of = [&](const LanePlace& place) { return map.roads[place.road].point(place.s, place.t); };
    const auto locate = [&](Vec3 point) { return map.locator.locate(map.roads, point.plan(), point.z); };
    std::vector<Vec3> points(places.size());
    std::ranges::transform(places, points.begin(), point_of);
    figures.worst_round_trip = worst_round_trip(map);
    figures.road_to_world = time_each(places, [&](const LanePlace& place) {
        const Vec3 point = point_of(place);
        return point.x + point.y + point.z;
    });
    figures.unhinted = time_each(points, [&](Vec3 point) { return locate(point).value_or(LanePlace{}).s; });
    LanePlace last;
    figures.hinted = time_each(points_along_lanes(map), [&](Vec3 point) {
        last = map.locator.follow(map.roads, point.plan(), point.z, last).value_or(last);
        return last.s;
    });
}

/// Copies of the map in a row.
std::string repeated(const LaidPiece& laid, int copies) {
    std::vector<LaidPiece> pieces;
    for (int copy = 0; copy < copies; ++copy) {
        Piece piece = *laid.piece;
        piece.id += static_cast<PieceId>(copy);
        piece.placement = {{2 * piece.radius * copy, 0, 0}, 0};
        pieces.emplace_back(laid).piece = std::make_shared<const Piece>(std::move(piece));
    }
    return opendrive_text(flat_map({std::make_shared<const std::vector<LaidPiece>>(std::move(pieces)), nullptr}));
}

} // namespace

double worst_round_trip(const Map& map) {
    double worst = 0;
    for (const LanePlace& place : random_places(map)) {
        const Vec3 point = map.roads[place.road].point(place.s, place.t);
        const std::optional<LanePlace> found = map.locator.locate(map.roads, point.plan(), point.z);
        worst = std::max(worst, found ? norm(map.roads[found->road].point(found->s, found->t) - point) : HUGE_VAL);
    }
    return worst;
}

QueryFigures measure_queries(std::string_view opendrive, const std::filesystem::path& file) {
    QueryFigures figures{.load = measure_load(opendrive, file)};
    const Layout layout(parse_network(opendrive, file).network);
    const LaidPiece& laid = layout.world().pieces->front();
    measure_places(*laid.piece->map(), figures); // by kind: it times a map's own index against a peer's
    figures.mesh_ms = 1000 * median_seconds([&] {
                          Ground ground(layout.world());
                          figures.triangles = 0;
                          for (std::size_t stretch = 0; stretch < laid.piece->stretch_count(); ++stretch)
                              figures.triangles += stretch_mesh(ground, laid, stretch, mesh_cell).triangles.size();
                      });
    figures.once = measure_load(repeated(laid, 1), file);
    figures.tenfold = measure_load(repeated(laid, 10), file);
    return figures;
}

} // namespace roadloom
