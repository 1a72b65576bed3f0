#include "instantiation/scenery/frontage.hpp"

#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double wall_step = 0.5;    // in which a side wall is probed
constexpr double back_lane = 1.5;    // left open before the land of another road
constexpr double least_wall = 0.3;   // of a house that comes to a point
constexpr double probe_inset = 0.15; // from a side wall, which may touch an area
constexpr double sample_step = 1;    // between the points that stand for an area's roads

constexpr int chamfer_headings = 8; // that are tried between the two fronts of a corner

/// m from its front corner for which a side wall is on its own road's land. Nothing where not even that corner is.
std::optional<double> free_wall(NearbyRoads roads, Vec2 front, Vec2 back, double d) {
    const double length = distance(front, back);
    const auto is_free = [&](double along) {
        return leave_room(roads, Outline::disc(front + along / length * (back - front), 0.01), d + along);
    };
    if (!is_free(0))
        return std::nullopt;
    if (is_free(length))
        return length;
    double along = wall_step;
    while (along < length && is_free(along))
        along += wall_step;
    return std::max(along - back_lane, least_wall);
}

/// The first terrace along the road. Null where there is none.
const Planting* street_terrace(const LandType& type) {
    for (const Share& use : type.belts.front().uses)
        for (const Planting& planting : type.uses[use.index].plantings)
            if (planting.pattern == Pattern::terrace)
                return &planting;
    return nullptr;
}

/// The outer edge of one side of an arm, in the area's frame.
struct Frontage {
    Vec2 start;  ///< at the port
    Vec2 inward; ///< along the arm
    Vec2 away;   ///< from it

    Vec2 at(double along, double d) const { return start + along * inward + d * away; }
};

/// `side` is as seen looking out.
Frontage frontage_at(const AreaPort& port, Side side) {
    const Vec2 outward = direction(port.pose.heading);
    const Vec2 away = sign_of(side) * left_of(outward);
    return {port.pose.position + port.cross_section.width(side) * away, -outward, away};
}

/// The next port round the area on that side of one.
const AreaPort& next_port(const Area& area, const AreaPort& port, Side side) {
    return *std::ranges::min_element(area.ports, {}, [&](const AreaPort& other) {
        const double turn = wrap_angle(heading_of(other.pose.position) - heading_of(port.pose.position));
        return sign_of(side) * turn > 0 ? std::abs(turn) : 2 * pi - std::abs(turn);
    });
}

/// What lies nearer to one frontage than to the other. Of two in line, each takes its half.
Polygon own_share(const Polygon& plot, const Frontage& own, const Frontage& other) {
    const Vec2 normal = other.away - own.away;
    if (norm(normal) < 0.2)
        return part_beyond(plot, 0.5 * (own.start + other.start), -own.inward);
    const bool is_reflex = dot(other.inward, own.away) > 0.01; // the arms are more than half a turn apart
    const Vec2 on_line = (dot(other.away, other.start) - dot(own.away, own.start)) / dot(normal, normal) * normal;
    return part_beyond(plot, on_line, is_reflex ? -normal : normal);
}

std::vector<Vec2> points_on_roads(const Area& area) {
    std::vector<Vec2> points;
    for (const Road& road : area.roads) {
        const int steps = 1 + static_cast<int>(road.length() / sample_step);
        for (int step = 0; step <= steps; ++step) {
            const double s = just_within({0, road.length()}, road.length() * step / steps);
            const LinePoint centre = road.line->at(s);
            const Range t = road.edges(s);
            const int across = 1 + static_cast<int>(t.size() / (2 * sample_step));
            for (int each = 0; each <= across; ++each)
                points.push_back(road.point(centre, s, t.low + t.size() * each / across).plan());
        }
    }
    return points;
}

/// The largest part that one straight cut, which faces the port or the arm, frees of roads.
Polygon chamfered(const Polygon& plot, const Frontage& frontage, const std::vector<Vec2>& on_roads) {
    std::vector<Vec2> inside;
    std::ranges::copy_if(on_roads, std::back_inserter(inside), [&](Vec2 point) { return encloses(plot, point); });
    if (inside.empty())
        return plot;
    Polygon best;
    for (int step = 0; step <= chamfer_headings; ++step) {
        const Vec2 turn = direction(pi / 2 * step / chamfer_headings);
        const Vec2 normal = turn.x * frontage.away - turn.y * frontage.inward;
        const Vec2 deepest = std::ranges::max(inside, {}, [&](Vec2 point) { return dot(point, normal); });
        if (Polygon part = part_beyond(plot, deepest + road_margin * normal, normal); area_of(part) > area_of(best))
            best = std::move(part);
    }
    return best;
}

class CornerBuilder {
public:
    explicit CornerBuilder(const Piece& piece) : piece_(piece), area_(*piece.area()) {}

    /// From a port inward, until a road or the next arm's terrace is in the way.
    void add_terrace(std::size_t port, Side side) {
        // The area's own left is that of a driver who goes from the bottom to the top.
        const Frontage own = frontage_at(area_.ports[port], side);
        const LandType& type = *piece_.node().landscape[own.start.x < 0 ? Side::left : Side::right].type;
        const Planting* terrace = street_terrace(type);
        if (terrace == nullptr)
            return;
        if (on_roads_.empty())
            on_roads_ = points_on_roads(area_);
        const Frontage other = frontage_at(next_port(area_, area_.ports[port], side), opposite(side));
        const double front = std::max(terrace->inset.low, road_margin);
        for (std::uint64_t index = 0; static_cast<double>(index) * terrace->spacing < 2 * piece_.radius; ++index) {
            const double along = static_cast<double>(index) * terrace->spacing;
            const Range x{along, along + terrace->spacing};
            const Key key = piece_.key.with("corners").with(port).with(side == Side::left ? 0 : 1).with(index);
            const ObjectLook look = draw_look(type.kinds[choose_share(terrace->kinds, key.with("kind").unit())], key);
            Polygon plot{own.at(x.low, front), own.at(x.high, front), own.at(x.high, front + look.width),
                         own.at(x.low, front + look.width)};
            if (area_of(plot) < 0)
                std::ranges::reverse(plot);
            plot = chamfered(own_share(plot, own, other), own, on_roads_);
            add_house(plot, look, heading_of(left_of(own.away)));
            if (std::ranges::none_of(plot, [&](Vec2 at) { return dot(at - own.start, own.inward) > x.high - 0.01; }))
                return;
        }
    }

    std::vector<TerraceHouse> finish() && { return std::move(houses_); }

private:
    void add_house(Polygon plot, const ObjectLook& look, double heading) {
        for (Vec2& corner : plot)
            corner = piece_.placement.to_world(corner);
        if (auto house = house_on(plot, wrap_angle(heading + piece_.placement.heading()), look))
            houses_.push_back(std::move(*house));
    }

    const Piece& piece_;
    const Area& area_;
    std::vector<Vec2> on_roads_;
    std::vector<TerraceHouse> houses_;
};

} // namespace

std::optional<TerraceHouse> fitted_between(NearbyRoads roads, const TerraceHouse& house, double d) {
    Polygon plot = plot_of(house.look, house.pose); // two corners of the front, and then two of the back
    for (const std::size_t end : {0, 1}) {
        const Vec2 front = plot[end];
        Vec2& back = plot[3 - end];
        const Vec2 inset = probe_inset / distance(plot[0], plot[1]) * (plot[1 - end] - front);
        const std::optional<double> wall = free_wall(roads, front + inset, back + inset, d);
        if (!wall)
            return std::nullopt;
        back = front + *wall / distance(front, back) * (back - front);
    }
    return house_on(plot, house.pose.heading, house.look);
}

std::vector<TerraceHouse> corner_houses(const Piece& area) {
    CornerBuilder builder(area);
    for (std::size_t port = 0; port < area.area()->ports.size(); ++port)
        for (const Side side : {Side::left, Side::right})
            builder.add_terrace(port, side);
    return std::move(builder).finish();
}

} // namespace roadloom
