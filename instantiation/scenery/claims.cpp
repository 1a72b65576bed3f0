#include "instantiation/scenery/claims.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/stations.hpp"
#include "instantiation/pieces/structures.hpp"
#include "instantiation/roadside/map_objects.hpp"
#include "instantiation/scenery/frontage.hpp"
#include "instantiation/scenery/over_tunnels.hpp"
#include "instantiation/scenery/railway.hpp"
#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

constexpr std::uint64_t clearing_rank = std::uint64_t{1} << 63; // between automatic and placed objects
// The least of a terrace house. Its walls keep out all that ranks lower.
constexpr std::uint64_t terrace_rank = static_cast<std::uint64_t>(Pattern::terrace) << 56;
constexpr std::uint64_t track_rank = clearing_rank >> 1;
constexpr std::uint64_t first_track_number = 1'000'000'000'000;
constexpr double sign_thickness = 0.3; // m
constexpr double sight_length = 50;    // m before a sign that stay open
constexpr double model_clearing = 8;   // m around a model, whose size is not known here

const ObjectKind& kind_of(const ObjectSpec& spec) {
    static const ObjectKind sign{"sign", Shape::sign, {}, {2.4, 2.4}, {3, 3}, {{244, 196, 32}}, {{24, 24, 24}}};
    static const ObjectKind model{"model", Shape::model, {}, {2, 2}, {2, 2}, {{200, 200, 200}}, {{200, 200, 200}}};
    if (spec.land_type)
        return *std::ranges::find(spec.land_type->kinds, spec.type, &ObjectKind::name);
    return spec.type == sign.name ? sign : model;
}

Pose in_world(const Piece& piece, Pose local) {
    return {piece.placement.to_world(local.position), wrap_angle(local.heading + piece.placement.heading())};
}

Claim claim_at(const Piece& piece, std::uint64_t number, const ObjectLook& look, Pose pose, std::uint64_t rank) {
    const Outline outline = look.kind->shape == Shape::sign
                                ? Outline{pose.position, direction(pose.heading), sign_thickness / 2, look.width / 2}
                                : Outline::of(look, pose);
    return {{.piece = piece.id,
             .number = number,
             .look = look,
             .position = {pose.position.x, pose.position.y, 0},
             .heading = pose.heading,
             .radius = outline.inner_radius()},
            outline,
            rank};
}

/// Of the course's placed objects, the earlier ranks higher.
Claim placed_claim(const Piece& piece, std::size_t index) {
    const ObjectSpec& spec = piece.course()->objects[index];
    Pose pose = pose_beside(piece.road, spec.side, {spec.s, spec.d});
    pose.heading += spec.heading;
    // An experimenter's object looks the same in every piece and for every seed.
    const ObjectLook look = draw_look(kind_of(spec), Key(index));
    const std::uint64_t rank = ~(std::uint64_t{index + 1} << 32 | piece.key.with(index).bits() >> 32);
    Claim claim = claim_at(piece, index, look, in_world(piece, pose), rank);
    claim.object.placed = &spec;
    return claim;
}

/// The ground that a placed object keeps free of automatic ones.
Outline clearing_of(const Claim& claim) {
    const Outline& body = claim.outline;
    if (const double radius = claim.object.placed->radius; radius > 0)
        return Outline::disc(body.centre, radius);
    if (claim.object.look.kind->shape == Shape::sign)
        return {body.centre - (sight_length / 2 - 1) * body.axis, body.axis, sight_length / 2 + 1, body.half_width + 1};
    return claim.object.look.kind->shape == Shape::model ? Outline::disc(body.centre, model_clearing) : body;
}

/// A map's own trees and houses. Each stretch numbers its objects in a block of its own, and these come last in it.
std::vector<Claim> map_claims(const Piece& piece, std::size_t index) {
    const Stretch stretch = piece.stretch(index);
    std::vector<Claim> claims;
    for (const MapObject& object : piece.map()->facts[stretch.road].objects) {
        const ObjectKind* kind = belongs_to(piece, stretch, object.s) ? scenery_kind(object) : nullptr;
        if (kind == nullptr || claims.size() == most_proposals)
            continue;
        const std::uint64_t number = (3 * index + 2) * most_proposals + claims.size();
        ObjectLook look = draw_look(*kind, Key(number));
        if (const double size = std::max(2 * object.radius, object.width); size > 0)
            look.length = look.width = size;
        look.length = is_round(kind->shape) ? look.length : object.length;
        look.height = object.height > 0 ? object.height : look.height;
        const Placement place = placement_of(piece, stretch.road, object);
        // A row of trees stands closer than their crowns are wide.
        ObjectLook foot = look;
        if (is_round(kind->shape))
            foot.length = foot.width = std::min(look.width, 1.0);
        claims.push_back(claim_at(piece, number, foot, {place.origin().plan(), place.heading()},
                                  ~(number << 20 | piece.key.bits() >> 44)));
        claims.back().object.look = look;
    }
    return claims;
}

std::vector<Claim> placed_claims(const Piece& piece, std::size_t stretch) {
    if (!piece.course())
        return {};
    const std::vector<ObjectSpec>& specs = piece.course()->objects;
    const std::size_t last = stretch_count(piece.road) - 1;
    std::vector<Claim> claims;
    for (std::size_t index = 0; index < specs.size(); ++index)
        if (!piece.ends_before(specs[index].s) &&
            std::min(static_cast<std::size_t>(piece.extent().clamp(specs[index].s) / stretch_length), last) == stretch)
            claims.push_back(placed_claim(piece, index));
    return claims;
}

/// Nothing where the roads leave no room for it.
std::optional<Claim> automatic_claim(const Piece& piece, std::uint64_t number, const Proposal& proposal,
                                     NearbyRoads roads) {
    std::optional<TerraceHouse> object = TerraceHouse{proposal.look, in_world(piece, proposal.pose)};
    const bool is_terrace = !proposal.look.footprint.empty();
    if (is_terrace)
        object = fitted_between(roads, *object, proposal.place.d);
    if (!object)
        return std::nullopt;
    Claim claim = claim_at(piece, number, object->look, object->pose, proposal.rank);
    claim.object.from_road = proposal.place.d;
    return leave_room(roads, claim.outline, is_terrace ? 0 : proposal.place.d) ? std::optional(claim) : std::nullopt;
}

std::vector<Claim> corner_claims(const Piece& piece, NearbyRoads roads) {
    std::vector<const RoadCover*> others;
    std::ranges::copy_if(roads, std::back_inserter(others),
                         [&](const RoadCover* road) { return !road->area || road->bounds.centre != piece.centre; });
    std::vector<Claim> claims;
    std::uint64_t number = 0;
    for (const auto& [look, pose] : corner_houses(piece)) {
        Claim claim = claim_at(piece, number, look, pose, terrace_rank | piece.key.with(number).bits() >> 16);
        ++number;
        if (leave_room(others, claim.outline, 0))
            claims.push_back(std::move(claim));
    }
    return claims;
}

/// The tracks of a stretch's level crossings. They rank above all other automatic objects.
void add_track_claims(const LaidStretch& stretch, NearbyRoads roads, std::vector<Claim>& claims) {
    const Piece& piece = stretch.piece();
    for (const LevelCrossing& crossing : crossings_on(stretch)) {
        const Track track = track_of(piece, crossing, roads);
        for (const auto& [look, pose] : parts_of(track)) {
            // By its place, so that no number depends on where the track ends.
            const double place =
                (dot(pose.position - track.origin, track.left) + LevelCrossing::reach) / track_part_length;
            const std::uint64_t number =
                first_track_number + 1000 * crossing.group + static_cast<std::uint64_t>(2 * place);
            claims.push_back(claim_at(piece, number, look, pose, track_rank | piece.key.with(number).bits() >> 16));
        }
    }
    std::ranges::sort(claims, {}, [](const Claim& claim) { return claim.object.number; });
}

void take_ground(Claims& found) {
    for (const Claim& claim : found.claims) {
        found.taken.insert(claim.outline, claim.rank);
        if (const SceneryObject& object = claim.object; !object.look.footprint.empty())
            found.taken.insert(outline_around(object.look, {object.position.plan(), object.heading}), terrace_rank - 1);
    }
}

} // namespace

Outline land_of(const Piece& piece, std::size_t stretch) {
    if (piece.area())
        return {piece.centre, piece.placement.turn({1, 0}), piece.area()->width / 2 + 2 * largest_footprint_radius,
                piece.area()->length / 2 + 2 * largest_footprint_radius};
    const auto [road, s] = piece.stretch(stretch);
    const Land& land = piece.lands[road];
    const std::vector<Station> cuts = stations(piece, road, s);
    const Vec2 origin = cuts.front().position;
    const Vec2 axis = cuts[cuts.size() / 2].tangent;
    Range along;
    Range across;
    const auto take_in = [&](Vec2 point, double radius) {
        const Vec2 local{dot(axis, point - origin), cross(axis, point - origin)};
        along = {std::min(along.low, local.x - radius), std::max(along.high, local.x + radius)};
        across = {std::min(across.low, local.y - radius), std::max(across.high, local.y + radius)};
    };
    for (const Side side : {Side::left, Side::right}) {
        const double t = land.exists ? std::max(-land.edges.low, land.edges.high) + land.relief[side].widest() : 0;
        const double bulge = 1 + 0.01 * t; // of the land's border between two cuts
        for (const Station& cut : cuts) {
            take_in(cut.position, largest_footprint_radius + bulge);
            take_in(cut.at(sign_of(side) * t), largest_footprint_radius + bulge);
        }
    }
    for (const Claim& claim : placed_claims(piece, stretch))
        for (const Outline& outline : {claim.outline, clearing_of(claim)})
            take_in(outline.centre, outline.outer_radius());
    if (piece.map())
        for (const Claim& claim : map_claims(piece, stretch))
            take_in(claim.outline.centre, claim.outline.outer_radius());
    return {origin + along.middle() * axis + across.middle() * left_of(axis), axis, along.size() / 2,
            across.size() / 2};
}

Claims claims_of(const LaidStretch& stretch, NearbyRoads roads) {
    const Piece& piece = stretch.piece();
    Claims found;
    if (piece.area()) {
        if (!is_deck(*stretch.laid))
            found.claims = corner_claims(piece, roads);
        take_ground(found);
        return found;
    }
    for (const Claim& claim : placed_claims(piece, stretch.index)) {
        const ObjectSpec& spec = *claim.object.placed;
        if (const double s = piece.extent().clamp(spec.s); !meets(stretch.laid->standing, {s, s}))
            continue;
        // A clearing may be wider than another road's reach, so no other road has a say in it.
        found.taken.insert(clearing_of(claim), clearing_rank);
        if (leave_room_for_placed(roads, claim.outline, spec.d))
            found.claims.push_back(claim);
    }

    const std::vector<Range> grounded = with_land(*stretch.laid, stretch.road());
    const Land& land = piece.lands[stretch.road()];
    for (const Side side : {Side::left, Side::right}) {
        if (!land.exists)
            break;
        const std::size_t block = (piece.map() ? 3 : 2) * stretch.index + (side == Side::left ? 0 : 1);
        std::uint64_t number = (piece.map() ? 0 : piece.course()->objects.size()) + block * most_proposals;
        for (const Proposal& proposal :
             closed_over_tunnels(piece, side,
                                 propose_objects(piece.roads()[stretch.road()], side, land.relief[side], land.use[side],
                                                 stretch.s()))) {
            if (meets(grounded, {proposal.place.s, proposal.place.s}))
                if (auto claim = automatic_claim(piece, number, proposal, roads))
                    found.claims.push_back(std::move(*claim));
            ++number;
        }
    }
    if (piece.map())
        std::ranges::copy(map_claims(piece, stretch.index), std::back_inserter(found.claims));
    add_track_claims(stretch, roads, found.claims);
    take_ground(found);
    return found;
}

} // namespace roadloom
