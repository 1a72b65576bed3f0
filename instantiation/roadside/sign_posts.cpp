#include "instantiation/roadside/sign_posts.hpp"

#include "instantiation/roadside/map_objects.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double lowest_sign = 2;       // m, of its lower edge
constexpr double usual_sign = 0.9;      // m
constexpr double tallest_plain = 1.1;   // m; up to here, a sign that is taller than usual hangs lower
constexpr double overhead_gap = 0.3;    // m between two boards
constexpr double overhead_growth = 1.5; // of a sign that is made for a post
constexpr double in_line = 2.5;         // m to the side within which one post hides another

using RoadPosts = std::vector<std::pair<std::size_t, SignPost>>;

/// Its signs go on top of a post that it would hide, unless that has their kind: a limit there is the one that holds.
void add_or_share(RoadPosts& posts, std::size_t road, SignPost post) {
    const auto hidden = std::ranges::find_if(posts, [&](const auto& other) {
        const Vec2 offset = Placement(post.foot, post.heading).to_local(other.second.foot.plan());
        return !other.second.span && std::abs(offset.x) < least_sign_spacing && std::abs(offset.y) < in_line &&
               std::cos(other.second.heading - post.heading) > 0.5;
    });
    if (hidden == posts.end()) {
        posts.emplace_back(road, std::move(post));
        return;
    }
    std::vector<RoadSign>& signs = hidden->second.signs;
    std::erase_if(post.signs,
                  [&](const RoadSign& sign) { return std::ranges::count(signs, sign.kind, &RoadSign::kind) > 0; });
    signs.insert(signs.begin(), post.signs.begin(), post.signs.end());
}

/// Those of the stretches before and after may share a post with its own.
void add_site_posts(RoadPosts& posts, const Piece& piece, const Stretch& part) {
    std::vector<SignSite> near;
    std::ranges::copy_if(piece.model().facts[part.road].signs, std::back_inserter(near), [&](const SignSite& site) {
        return part.s.widened(stretch_length).contains(site.s) && !piece.ends_before(site.s);
    });
    for (SignSite& site : gathered_sites(std::move(near))) {
        site.s = std::min(site.s, piece.roads()[part.road].length());
        if (belongs_to(piece, part, site.s))
            posts.emplace_back(part.road, site_post(piece, part.road, site));
    }
}

std::vector<MountedSign> side_by_side(std::vector<MountedSign> signs, const SignSpan& span) {
    double width = 0;
    for (MountedSign& each : signs) {
        each.size = (each.sign.kind == SignKind::direction ? 1 : overhead_growth) * each.size;
        width += each.size.x + overhead_gap;
    }
    const Range room = span.lanes.including(0);
    const double scale = std::min(1.0, room.size() / width);
    const Range row = scale * width > span.lanes.size() ? room : span.lanes;
    const double gap = (row.size() - scale * width) / static_cast<double>(signs.size()) + scale * overhead_gap;
    double left = row.high + gap / 2;
    for (MountedSign& each : signs) {
        each.size = scale * each.size;
        each.left = left - gap - each.size.x / 2;
        each.top = span.height + each.size.y;
        left -= gap + each.size.x;
    }
    return signs;
}

} // namespace

SignPost overhead_post(const Piece& piece, std::size_t index, double s, Facing facing, std::optional<double> t) {
    const Road& road = piece.roads()[index];
    const double foot_t = post_t(road, {.s = s, .facing = facing, .t = t}, 0);
    const RoadPoint foot = road_point(piece, index, s, foot_t);
    const double sense = facing == Facing::with_s ? 1 : -1;
    const auto left_at = [&](double other) { return sense * (other - foot_t) * road.plan_share(s); };
    SignSpan span{.lanes = {HUGE_VAL, -HUGE_VAL}};
    for (const int lane : driving_lanes(road, road.section_at(s), facing)) {
        const Range across = road.lane(s, lane)->t;
        for (const double edge : {across.low, across.high}) {
            span.lanes = span.lanes.including(left_at(edge));
            span.height = std::max(span.height, road_point(piece, index, s, edge).position.z - foot.position.z);
        }
    }
    if (span.lanes.size() <= 0)
        span.lanes = Range{}.including(left_at(0));
    span.height += overhead_clearance;
    if (!piece.is_in_junction(index))
        span.far_leg = left_at(post_t(road, {.s = s, .facing = facing, .is_across = true}, 0));
    return {foot.position, foot.heading + (facing == Facing::with_s ? 0 : pi), {}, span};
}

SignPost site_post(const Piece& piece, std::size_t road, const SignSite& site) {
    if (site.is_overhead) {
        SignPost post = overhead_post(piece, road, site.s, site.facing, site.t);
        post.signs = site.signs;
        return post;
    }
    double width = 0;
    for (const RoadSign& sign : site.signs)
        width = std::max(width, piece.network->country->size_of(sign).x);
    const RoadPoint foot = road_point(piece, road, site.s, post_t(piece.roads()[road], site, width));
    const double heading = foot.heading + (site.facing == Facing::with_s ? 0 : pi);
    // Before the pole, so that two which stand back to back share it.
    return {Placement(foot.position, heading).to_world(Vec3{-pole_setback, 0, 0}), heading, site.signs};
}

RoadPosts posts_of(const World& world, const LaidPiece& laid, std::size_t stretch) {
    const Piece& piece = *laid.piece;
    RoadPosts posts;
    for (const Stretch& part : laid.standing_parts(stretch))
        add_site_posts(posts, piece, part);
    for (SignPost& post : entry_posts(piece))
        add_or_share(posts, 0, std::move(post));
    for (const std::size_t port : {begin_port, end_port})
        if (piece.course() && belongs_to(piece, piece.stretch(stretch), limit_post_s(piece, port)))
            if (std::optional<SignPost> post = limit_post(world, laid, port))
                add_or_share(posts, 0, std::move(*post));
    for (auto& [road, post] : posts)
        std::erase_if(post.signs, [&](const RoadSign& sign) { return !piece.network->country->has(sign); });
    std::erase_if(posts, [](const auto& each) { return each.second.signs.empty(); });
    return posts;
}

RoadSign in_country(const Country& country, RoadSign sign) {
    if (sign.kind == SignKind::speed_limit && sign.speed > 0)
        sign.text = country.limit_sign(sign.speed).text;
    sign.design = country.design_of(sign);
    return sign;
}

std::vector<MountedSign> mounted_signs(const Country& country, const SignPost& post) {
    std::vector<MountedSign> signs;
    double top = lowest_sign;
    for (const RoadSign& sign : post.signs) {
        const Vec2 size = country.size_of(sign);
        signs.push_back({in_country(country, sign), size});
        top += size.y <= tallest_plain ? std::min(size.y, usual_sign) : size.y;
    }
    if (post.span)
        return side_by_side(std::move(signs), *post.span);
    for (MountedSign& each : signs)
        each.top = std::exchange(top, top - each.size.y);
    return signs;
}

} // namespace roadloom
