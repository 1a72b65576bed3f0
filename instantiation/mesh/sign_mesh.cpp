// Signs on their posts.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {

namespace {

constexpr double sign_size = 0.9; // m

void add_sign_post(RoadPart& part, const SignPost& post) {
    const Placement place(post.foot, post.heading);
    double top = 2 + sign_size * static_cast<double>(post.signs.size());
    add_pole(part.mesh, place.to_world(Vec3{0.06, 0, 0}), {-1, top - 0.3});
    for (const RoadSign& sign : post.signs) {
        const double size = sign.kind == SignKind::give_way || sign.kind == SignKind::crossroads ? 1.2 : 1;
        part.signs.push_back(sign_board(sign, place, size * Vec2{sign_size, sign_size}, top));
        top -= size * sign_size;
    }
}

} // namespace

SignBoard sign_board(RoadSign sign, const Placement& place, Vec2 size, double top) {
    const auto at = [&](double right, double up) {
        return place.to_world(Vec3{0, size.x * (0.5 - right), top - size.y * (1 - up)});
    };
    return {std::move(sign), {at(0, 0), at(1, 0), at(1, 1), at(0, 1)}};
}

void add_sign_posts(RoadPart& part, const Furnishing& at) {
    if (!at.shows_signs())
        return;
    const Piece& piece = at.piece();
    if (piece.map())
        add_map_signals(part, piece, piece.stretch(at.stretch));
    for (const SignPost& post : entry_posts(piece))
        add_sign_post(part, post);
    for (const std::size_t port : {begin_port, end_port})
        if (piece.course() && piece.stretch(at.stretch).s.contains(piece.port_s(port)))
            if (const std::optional<SignPost> post = limit_post(at.ground.world(), at.laid, port))
                add_sign_post(part, *post);
}

} // namespace roadloom
