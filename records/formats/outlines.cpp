#include "records/formats/outlines.hpp"

#include "base/ranges.hpp"

namespace roadloom {
namespace {

constexpr double most_outline_points = 1500; // of one run of a road
constexpr double outline_turn = 0.08;        // rad between two points
constexpr Range outline_steps{1, 25};        // m

Json in_centimetres(double metres) {
    return rounded(std::round(metres * 100) / 100);
}

Json line_of(const Piece& piece, std::size_t index, Range s) {
    const Road& road = piece.roads()[index];
    Json points = Json::array();
    for (double at = s.low;;) {
        const RoadPoint point = road_point(piece, index, at, road.edges(at).middle());
        points.push_back({in_centimetres(point.position.x), in_centimetres(point.position.y)});
        if (at >= s.high)
            break;
        const Range bend = road.line->curvature_over({at, std::min(at + outline_steps.high, s.high)});
        const double step = outline_steps.clamp(outline_turn / std::max({-bend.low, bend.high, 1e-6}));
        at = std::min(at + std::max(step, s.size() / most_outline_points), s.high);
    }
    Json line{{"width", in_centimetres(road.edges(s.middle()).size())}};
    line["points"] = std::move(points);
    return line;
}

} // namespace

Json outline_of(const LaidPiece& laid, Vec2 around, double radius) {
    const Piece& piece = *laid.piece;
    std::map<std::size_t, std::vector<Range>> near; // by road
    for (const std::size_t stretch :
         all_stretches_near(piece, around, std::min(radius, distance(piece.centre, around) + piece.radius)))
        for (const auto& [road, s] : laid.standing_parts(stretch))
            near[road] = with(near[road], s);
    Json roads = Json::array();
    for (const auto& [road, ranges] : near)
        for (const Range s : ranges)
            roads.push_back(line_of(piece, road, s));
    Json ports = Json::array();
    for (std::size_t port = 0; port < piece.ports.size(); ++port)
        ports.push_back({{"name", piece.node().ports[port].name},
                         {"x", in_centimetres(piece.ports[port].position.x)},
                         {"y", in_centimetres(piece.ports[port].position.y)}});
    Json outline{{"piece", piece.id}, {"node", piece.node().name}, {"fixed", laid.fixed}};
    outline["ports"] = std::move(ports);
    outline["roads"] = std::move(roads);
    return outline;
}

} // namespace roadloom
