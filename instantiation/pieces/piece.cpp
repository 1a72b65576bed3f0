#include "instantiation/pieces/piece.hpp"

#include "network/courses/lane_facts.hpp"
#include "scenario/model/clamps.hpp"

namespace roadloom {
namespace {

void collect_stretches(const Road& road, std::size_t first, std::size_t last, Vec2 point, double radius,
                       std::vector<std::size_t>& found) {
    // No point of a range is further from its middle than half its length.
    const Range s{stretch_range(road, first).low, stretch_range(road, last).high};
    if (distance(road.line->at(s.middle()).position, point) > radius + s.size() / 2)
        return;
    if (first == last) {
        found.push_back(first);
        return;
    }
    const std::size_t middle = (first + last) / 2;
    collect_stretches(road, first, middle, point, radius, found);
    collect_stretches(road, middle + 1, last, point, radius, found);
}

bool line_comes_within(const ReferenceLine& line, Range s, Vec2 point, double radius) {
    const double gap = distance(line.at(s.middle()).position, point) - radius;
    if (gap > s.size() / 2)
        return false;
    return gap <= 1 || line_comes_within(line, {s.low, s.middle()}, point, radius) ||
           line_comes_within(line, {s.middle(), s.high}, point, radius);
}

} // namespace

std::optional<double> Piece::reading(NodeParameter::Target target) const {
    const std::vector<NodeParameter>& parameters = node().parameters;
    const auto found = std::ranges::find(parameters, target, &NodeParameter::target);
    if (found == parameters.end())
        return std::nullopt;
    const auto index = static_cast<std::size_t>(found - parameters.begin());
    return readings.empty() ? found->number.value : clamped_reading(found->number, readings[index]);
}

CrowdMix Piece::crowds() const {
    const CrowdMix& mix = node().crowds;
    return {reading(NodeParameter::Target::pedestrians).value_or(mix.pedestrians),
            reading(NodeParameter::Target::birds).value_or(mix.birds),
            reading(NodeParameter::Target::herds).value_or(mix.herds)};
}

double Piece::half_width() const {
    return course() ? std::max(-lands.front().edges.low, lands.front().edges.high) : 0;
}

void furnish_lanes(Piece& piece) {
    const Course& course = *piece.course();
    if (!course.lanes.changes_anything() && course.lanes.parking.empty() && course.lanes.bus_stops.empty())
        return;
    const auto model = std::make_shared<RoadModel>(course.model);
    add_lane_facts(model->facts.front(), piece.road, course.lanes, *piece.network->country, piece.key.with("lanes"));
    piece.own_model = model;
}

std::size_t Piece::stretch_count() const {
    return course() ? roadloom::stretch_count(road) : map() ? map()->stretches.size() : 1;
}

Stretch Piece::stretch(std::size_t index) const {
    return map() ? map()->stretches[index] : Stretch{0, course() ? stretch_range(road, index) : extent()};
}

RoadPoint road_point(const Piece& piece, std::size_t road, double s, double t) {
    const Road& local = piece.roads()[road];
    const LinePoint on_line = local.line->at(s);
    return {piece.placement.to_world(local.point(on_line, s, t)),
            wrap_angle(on_line.heading + piece.placement.heading()), on_line.curvature};
}

std::vector<std::size_t> stretches_near(const Piece& piece, Vec2 point, double radius) {
    std::vector<std::size_t> found;
    if (distance(piece.centre, point) > radius + piece.radius)
        return found;
    if (piece.map())
        return piece.map()->stretches_near(piece.placement.to_local(point), radius);
    if (piece.course())
        collect_stretches(piece.road, 0, stretch_count(piece.road) - 1, piece.placement.to_local(point), radius, found);
    return found;
}

std::vector<std::size_t> all_stretches_near(const Piece& piece, Vec2 point, double radius) {
    if (piece.area() && comes_within(piece, {}, point, radius))
        return {0};
    return stretches_near(piece, point, radius);
}

Vec2 middle_of(const Piece& piece, std::size_t stretch) {
    if (piece.area())
        return piece.centre;
    const auto [road, s] = piece.stretch(stretch);
    const double t = piece.map() ? piece.roads()[road].edges(s.middle()).middle() : 0;
    return road_point(piece, road, s.middle(), t).position.plan();
}

Transit transit_to(const Piece& piece, std::size_t port, Vec2 place) {
    constexpr double street_detour = 1.2; // of the way through a map, over the straight line
    return {(piece.map() ? street_detour : 1) * distance(piece.ports[port].position.plan(), place),
            piece.roads()[piece.tip_of(port).road].speed_limit, piece.map() != nullptr};
}

Transit transit_between(const Piece& piece, std::size_t entry, std::size_t exit) {
    return piece.course() ? Transit{piece.road.length(), piece.road.speed_limit}
                          : transit_to(piece, entry, piece.ports[exit].position.plan());
}

bool comes_within(const Piece& piece, Range s, Vec2 point, double radius) {
    const double from_centre = distance(piece.centre, point);
    if (from_centre > radius + piece.radius)
        return false;
    if (from_centre < radius - piece.radius)
        return true;
    if (piece.area())
        return distance_to_area(piece, point) <= radius;
    if (piece.map())
        return !stretches_near(piece, point, radius).empty();
    return line_comes_within(*piece.road.line, s.within(piece.extent()), piece.placement.to_local(point),
                             radius + piece.half_width());
}

double distance_to_area(const Piece& piece, Vec2 point) {
    return norm(offset_from_area(*piece.area(), piece.placement.to_local(point)));
}

Vec2 offset_from_area(const Area& area, Vec2 local) {
    if (area.outline.empty())
        return local - Vec2{std::clamp(local.x, -area.width / 2, area.width / 2),
                            std::clamp(local.y, -area.length / 2, area.length / 2)};
    std::optional<Vec2> least;
    for (std::size_t corner = 0; corner < area.outline.size(); ++corner) {
        const Vec2 from = area.outline[corner];
        const Vec2 side = area.outline[(corner + 1) % area.outline.size()] - from;
        if (cross(side, local - from) >= 0)
            continue;
        const Vec2 offset = local - from - std::clamp(dot(local - from, side) / dot(side, side), 0.0, 1.0) * side;
        if (!least || norm(offset) < norm(*least))
            least = offset;
    }
    return least.value_or(Vec2{});
}

} // namespace roadloom
