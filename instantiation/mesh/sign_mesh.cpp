// Signs on their posts.
#include "instantiation/mesh/sign_mesh.hpp"

#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/roadside/sign_posts.hpp"

namespace roadloom {
namespace {

constexpr double widest_on_one_pole = 1.4; // m
constexpr double deepest_footing = 3;      // m below the road, for what stands on a slope beside it

void add_sign_poles(Mesh& mesh, const SignPost& post, const std::vector<MountedSign>& signs) {
    const Placement place(post.foot, post.heading);
    const MountedSign& widest =
        *std::ranges::max_element(signs, {}, [](const MountedSign& each) { return each.size.x; });
    const bool is_wide = widest.size.x > widest_on_one_pole;
    if (!is_wide || signs.size() > 1)
        add_pole(mesh, place.to_world(Vec3{pole_setback, 0, 0}),
                 {-1, signs.front().top - std::min(0.3, signs.front().size.y / 2)});
    if (is_wide)
        for (const double side : {-0.33, 0.33})
            add_pole(mesh, place.to_world(Vec3{pole_setback, side * widest.size.x, 0}),
                     {-deepest_footing, widest.top - 0.1}, 0.05);
}

void add_sign_post(RoadPart& part, const Country& country, const SignPost& post) {
    const Placement place(post.foot, post.heading);
    const std::vector<MountedSign> signs = mounted_signs(country, post);
    if (post.span)
        add_overhead_frame(part.mesh, post);
    else
        add_sign_poles(part.mesh, post, signs);
    for (const auto& [sign, size, left, top] : signs)
        part.signs.push_back(sign_board(sign, {place.to_world(Vec3{0, left, 0}), post.heading}, size, top));
}

} // namespace

SignBoard sign_board(RoadSign sign, const Placement& place, Vec2 size, double top) {
    const auto at = [&](double right, double up) {
        return place.to_world(Vec3{0, size.x * (0.5 - right), top - size.y * (1 - up)});
    };
    return {std::move(sign), {at(0, 0), at(1, 0), at(1, 1), at(0, 1)}};
}

void add_overhead_frame(Mesh& mesh, const SignPost& post) {
    constexpr Range depth{0.3, 0.7};  // m behind the signs
    constexpr Range beam{0.35, 0.95}; // m above their lower edge
    constexpr double half_leg = 0.2;
    const Placement place(post.foot, post.heading);
    const SignSpan& span = *post.span;
    const Range across = span.lanes.including(0).including(span.far_leg.value_or(0));
    add_box(mesh, place, {depth.low, across.low, span.height + beam.low},
            {depth.high, across.high, span.height + beam.high}, galvanised);
    for (const std::optional<double> leg : {std::optional(0.0), span.far_leg})
        if (leg)
            add_box(mesh, place, {depth.low - 0.02, *leg - half_leg, -deepest_footing},
                    {depth.high + 0.02, *leg + half_leg, span.height + beam.high + 0.05}, galvanised);
}

void add_sign_posts(RoadPart& part, const Furnishing& at) {
    if (!at.shows_signs())
        return;
    const Piece& piece = at.piece();
    const Country& country = *piece.network->country;
    if (piece.map())
        add_map_signals(part, piece, piece.stretch(at.stretch));
    for (SignBoard& board : part.signs) // those of the steps before
        board.sign = in_country(country, std::move(board.sign));
    std::erase_if(part.signs, [&](const SignBoard& board) { return !country.has(board.sign); });
    for (const auto& [road, post] : posts_of(at.ground.world(), at.laid, at.stretch))
        add_sign_post(part, country, post);
    add_gantries(part, at.laid, at.stretch);
}

} // namespace roadloom
