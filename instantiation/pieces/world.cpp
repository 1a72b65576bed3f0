#include "instantiation/pieces/world.hpp"

namespace roadloom {
namespace {

/// The t that a cross section covers, looking out of its port.
Range across_port(const Port& port) {
    return {-port.cross_section.width(Side::right), port.cross_section.width(Side::left)};
}

RoadEnd course_end(const Piece& piece, double s, std::size_t facing) {
    const RoadPoint point = road_point(piece, 0, s, 0);
    return {{point.position, facing == end_port ? point.heading : wrap_angle(point.heading + pi)},
            across_port(piece.node().ports[facing])};
}

} // namespace

bool LaidPiece::reaches(std::size_t port) const {
    return meets(standing, {piece->port_s(port), piece->port_s(port)});
}

std::vector<Range> LaidPiece::standing_on(std::size_t road) const {
    return piece->course() ? standing : std::vector{Range{0, piece->roads()[road].length()}};
}

std::vector<Range> LaidPiece::bridges_on(std::size_t road) const {
    const Range all{0, piece->roads()[road].length()};
    if (piece->area())
        return bridges.empty() ? bridges : std::vector{all};
    if (piece->map())
        return piece->map()->facts[road].bridges;
    std::vector<Range> found = bridges;
    for (const Range described : piece->model().facts[road].bridges)
        if (described.within(all).size() > 0)
            found = with(found, described.within(all));
    return found;
}

std::vector<Stretch> LaidPiece::standing_parts(std::size_t stretch) const {
    std::vector<Stretch> parts;
    if (const Area* area = piece->area()) {
        for (std::size_t road = 0; road < area->roads.size(); ++road)
            parts.push_back({road, {0, area->roads[road].length()}});
        return parts;
    }
    const Stretch own = piece->stretch(stretch);
    for (const Range range : standing_on(own.road))
        if (range.within(own.s).size() > 0)
            parts.push_back({own.road, range.within(own.s)});
    return parts;
}

std::vector<Range> LaidPiece::grounded(std::size_t road) const {
    std::vector<Range> rest = standing_on(road);
    for (const Range bridge : bridges_on(road))
        rest = without(rest, bridge);
    return rest;
}

const LaidPiece* World::find(PieceId id) const {
    const auto found = std::ranges::lower_bound(*pieces, id, {}, [](const LaidPiece& laid) { return laid.piece->id; });
    return found != pieces->end() && found->piece->id == id ? &*found : nullptr;
}

bool World::is_closed_beyond(PiecePort exit) const {
    return closed_exits && std::ranges::binary_search(*closed_exits, exit);
}

std::vector<RoadEnd> road_ends(const LaidPiece& laid) {
    const Piece& piece = *laid.piece;
    std::vector<RoadEnd> ends;
    if (!piece.course()) {
        for (std::size_t port = 0; port < piece.ports.size(); ++port)
            if (!laid.joins[port])
                ends.push_back({piece.ports[port], across_port(piece.node().ports[port]), piece.tip_of(port).road});
        return ends;
    }
    for (const Range range : laid.standing) {
        if (range.low > 0 || !laid.joins[begin_port])
            ends.push_back(course_end(piece, range.low, begin_port));
        if (range.high < piece.road.length() || !laid.joins[end_port])
            ends.push_back(course_end(piece, range.high, end_port));
    }
    return ends;
}

} // namespace roadloom
