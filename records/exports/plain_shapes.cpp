#include "records/exports/plain_shapes.hpp"

namespace roadloom {
namespace {

constexpr Colour sign_white{240, 240, 236};
constexpr Colour sign_red{200, 30, 35};
constexpr Colour sign_blue{20, 80, 170};

/// A regular polygon that fills the board.
struct Silhouette {
    int corners = 0;
    double first = 0; // rad, of a corner
    Colour rim;
    Colour field;
};

Silhouette silhouette_of(SignKind kind) {
    switch (kind) {
    case SignKind::speed_limit:
        return {20, 0, sign_red, sign_white};
    case SignKind::give_way:
        return {3, -pi / 2, sign_red, sign_white};
    case SignKind::crossroads:
        return {3, pi / 2, sign_red, sign_white};
    case SignKind::stop:
        return {8, pi / 8, sign_white, sign_red};
    case SignKind::priority_road:
        return {4, 0, sign_white, {245, 195, 30}};
    case SignKind::text:
        return {4, pi / 4, sign_white, sign_blue};
    default:
        return {20, 0, sign_white, sign_blue};
    }
}

void add_plain_plant(Mesh& mesh, const Plant& plant) {
    const Placement place(plant.position, plant.variant);
    const double radius = plant.width / 2;
    const double top = plant.height;
    const double crown = top * (plant.growth == Growth::bush ? 0 : plant.growth == Growth::pine ? 0.55 : 0.2);
    if (crown > 0)
        add_revolved(mesh, place, {{-0.5, top / 60}, {1.3 * crown, top / 80}}, 3, {plant.trim_colour});
    const double widest = std::lerp(crown, top, plant.growth == Growth::spruce ? 0.05 : 0.25);
    const double shoulder = plant.growth == Growth::spruce ? 0.3 : 0.8;
    add_revolved(mesh, place,
                 {{crown, 0}, {widest, radius}, {std::lerp(crown, top, 0.72), shoulder * radius}, {top, 0}}, 5,
                 {plant.colour});
}

} // namespace

Mesh plain_plants(const TileObjects& objects, Vec3 origin) {
    Mesh mesh{origin};
    for (const auto* list : {&objects.trees, &objects.stand_ins})
        for (const Plant& plant : *list)
            add_plain_plant(mesh, plant);
    return mesh;
}

Mesh plain_sign(const SignBoard& board) {
    const auto& [lower_left, lower_right, upper_right, upper_left] = board.corners;
    Mesh mesh{lerp(lower_left, upper_right, 0.5)};
    const Vec3 right = lower_right - lower_left;
    const Vec3 up = upper_left - lower_left;
    const Silhouette outline = silhouette_of(board.sign.kind);
    const double reach = board.sign.kind == SignKind::text ? std::numbers::sqrt2 / 2 : 0.5;
    const auto corner = [&](int index, double share) {
        const Vec2 way = share * reach * direction(outline.first + 2 * pi * index / outline.corners);
        return mesh.origin + way.x * right + way.y * up;
    };
    const double field = outline.rim == sign_red ? 0.72 : 0.9;
    for (int i = 0; i < outline.corners; ++i) {
        add_face(mesh, {mesh.origin, corner(i, field), corner(i + 1, field)}, {outline.field});
        add_face(mesh, {corner(i, field), corner(i, 1), corner(i + 1, 1), corner(i + 1, field)}, {outline.rim});
        add_face(mesh, {mesh.origin, corner(i + 1, 1), corner(i, 1)}, {{150, 152, 155}});
    }
    return mesh;
}

} // namespace roadloom
