#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {
namespace {

constexpr double obstacle_search_slack = 20; // m that NearObstacles looks further, and so goes between two searches

void add_obstacles_on(std::vector<PlacedObstacle>& found, const LaidPiece& laid, std::size_t road, Range s) {
    const Piece& piece = *laid.piece;
    // One on the border of two stretches belongs to the later.
    const bool is_last = s.high >= piece.roads()[road].length();
    for (const Obstacle& thing : obstacles_within(piece.model().facts[road].obstacles, s))
        if ((is_last || thing.s < s.high) && has_room_for(piece, thing) && laid.stands({road, {thing.s, thing.s}}))
            found.push_back(placed(piece, road, thing));
}

Fields fields_of_obstacle(const std::string& id, PieceId piece, const Obstacle& thing, Vec3 position, double heading) {
    return {computed("id", id, "", "No other obstacle of the drive has it"),
            computed("type", std::string(thing.type_name())),
            computed("x", position.x, "m"),
            computed("y", position.y, "m"),
            computed("z", position.z, "m", "Of the road under the middle of its box"),
            computed("heading", heading, "rad"),
            computed("length", thing.length, "m"),
            computed("width", thing.width, "m"),
            computed("height", thing.height, "m", "A pothole's depth"),
            computed("piece", piece),
            computed("s", thing.s, "m"),
            computed("t", thing.t, "m"),
            computed("hazard_lights", thing.has_hazard_lights)};
}

} // namespace

std::size_t PlacedObstacle::number() const {
    return static_cast<std::size_t>(thing - piece->model().facts[road].obstacles.data());
}

std::string PlacedObstacle::id() const {
    return std::to_string(piece->id) + ":" + std::to_string(road) + ":" + std::to_string(number());
}

Fields fields_of(const PlacedObstacle& obstacle) {
    return fields_of_obstacle(obstacle.id(), obstacle.piece->id, *obstacle.thing, obstacle.position,
                              heading_of(obstacle.axis));
}

Fields obstacle_fields() {
    return fields_of_obstacle("", 0, {}, {}, 0);
}

bool has_room_for(const Piece& piece, const Obstacle& thing) {
    return !piece.ends_before(thing.s + (thing.can_be_driven_over() ? thing.extent_along() : 0));
}

PlacedObstacle placed(const Piece& piece, std::size_t road, const Obstacle& thing) {
    const RoadPoint point = road_point(piece, road, thing.s, thing.t);
    return {&piece, road, &thing, point.position, direction(point.heading + thing.heading)};
}

std::vector<PlacedObstacle> obstacles_on(const LaidPiece& laid, std::size_t stretch) {
    const Piece& piece = *laid.piece;
    std::vector<PlacedObstacle> found;
    if (piece.area() == nullptr)
        add_obstacles_on(found, laid, piece.stretch(stretch).road, piece.stretch(stretch).s);
    else
        for (std::size_t road = 0; road < piece.roads().size(); ++road)
            add_obstacles_on(found, laid, road, {0, piece.roads()[road].length()});
    return found;
}

std::vector<PlacedObstacle> obstacles_within(const World& world, Vec2 point, double radius) {
    std::vector<PlacedObstacle> found;
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (distance(piece.centre, point) > radius + largest_obstacle + piece.radius ||
            std::ranges::all_of(piece.model().facts, [](const RoadFacts& facts) { return facts.obstacles.empty(); }))
            continue;
        for (const std::size_t stretch :
             all_stretches_near(piece, point, radius + largest_obstacle + piece.half_width()))
            for (const PlacedObstacle& obstacle : obstacles_on(laid, stretch))
                if (obstacle.outline().distance_to(point) <= radius)
                    found.push_back(obstacle);
    }
    return found;
}

const std::vector<PlacedObstacle>& NearObstacles::around(const World& world, Vec2 point, double radius) {
    if (pieces_.lock() != world.pieces || distance(point, centre_) + radius > radius_) {
        pieces_ = world.pieces;
        centre_ = point;
        radius_ = radius + obstacle_search_slack;
        found_ = obstacles_within(world, point, radius_);
    }
    return found_;
}

} // namespace roadloom
