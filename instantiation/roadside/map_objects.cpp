#include "instantiation/roadside/map_objects.hpp"

#include "base/text.hpp"

namespace roadloom {

bool belongs_to(const Piece& piece, const Stretch& stretch, double s) {
    return s >= stretch.s.low && (s < stretch.s.high || stretch.s.high == piece.roads()[stretch.road].length());
}

const ObjectKind* scenery_kind(const MapObject& object) {
    constexpr double any_slope = 100;
    static const ObjectKind tree{
        "tree", Shape::broadleaf, {}, {5, 8}, {8, 13}, {{85, 122, 54}, {78, 115, 52}}, {{92, 72, 52}}, {}, any_slope};
    static const ObjectKind bush{"bush",          Shape::bush,    {}, {1.5, 3}, {1.2, 2.5},
                                 {{74, 108, 51}}, {{92, 72, 52}}, {}, any_slope};
    static const ObjectKind house{"building",
                                  Shape::house,
                                  {10, 10},
                                  {8, 8},
                                  {8, 8},
                                  {{240, 235, 221}, {232, 217, 176}, {213, 218, 216}},
                                  {{160, 76, 51}, {85, 82, 79}},
                                  {},
                                  any_slope};
    const std::string type = lower_case(object.type);
    if (!object.outline.empty() || std::hypot(object.length, object.width) / 2 > largest_footprint_radius ||
        object.radius > largest_footprint_radius)
        return nullptr;
    if (type == "tree" || type == "vegetation")
        return type == "tree" || object.height > 3 ? &tree : &bush;
    const bool is_house = std::min(object.length, object.width) > 3 && Range{2.5, 14}.contains(object.height);
    return type == "building" && is_house ? &house : nullptr;
}

Placement placement_of(const Piece& piece, std::size_t road, const MapObject& object) {
    const RoadPoint foot = road_point(piece, road, object.s, object.t);
    return {foot.position + Vec3{0, 0, object.above}, foot.heading + object.turn};
}

std::vector<Vec2> corners_of(const MapObject& object) {
    std::vector<Vec2> corners = object.outline;
    if (corners.empty() && object.length > 0 && object.width > 0) {
        const Vec2 half{object.length / 2, object.width / 2};
        corners = {-half, {half.x, -half.y}, half, {-half.x, half.y}};
    } else if (corners.empty() && object.radius > 0) {
        constexpr int sides = 10;
        for (int i = 0; i < sides; ++i)
            corners.push_back(object.radius * direction(2 * pi * i / sides));
    }
    double area = 0;
    for (std::size_t i = 0; i < corners.size(); ++i)
        area += cross(corners[i], corners[(i + 1) % corners.size()]);
    if (area < 0)
        std::ranges::reverse(corners);
    return corners;
}

Outline bounds_of(const Piece& piece, std::size_t road, const MapObject& object) {
    const std::vector<Vec2> corners = corners_of(object);
    Box box = Box::at(corners.empty() ? Vec2{} : corners.front());
    for (const Vec2 corner : corners)
        box = box.including(corner);
    const Placement place = placement_of(piece, road, object);
    return {place.to_world(box.middle()), place.turn({1, 0}), box.x.size() / 2, box.y.size() / 2};
}

double rail_value(const MapRail& rail, Range values, double s) {
    return std::lerp(values.low, values.high, (rail.s.clamp(s) - rail.s.low) / rail.s.size());
}

Range rail_across(const MapRail& rail, double s) {
    const double t = rail_value(rail, rail.t, s);
    return Range{t, t}.widened(std::max(0.03, rail_value(rail, rail.width, s) / 2));
}

} // namespace roadloom
