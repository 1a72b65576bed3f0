#include "instantiation/scenery/railway.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double track_clearing = 12; // the width that is kept free
constexpr double track_joint = 0.1;   // between the outlines of two lengths
constexpr double track_from_road = 0.05;
constexpr double track_headroom = 7;

ObjectLook track_look(Shape shape) {
    static const ObjectKind track{"track", Shape::track, {}, {}, {}, {{122, 114, 104}}, {{74, 60, 48}}, {}, HUGE_VAL};
    static const ObjectKind portal{"portal",          Shape::portal,   {}, {},      {},
                                   {{160, 156, 148}}, {{92, 120, 60}}, {}, HUGE_VAL};
    const ObjectKind& kind = shape == Shape::track ? track : portal;
    return {
        &kind, track_part_length - track_joint, track_clearing, track_headroom, kind.colours[0], kind.trim_colours[0]};
}

double track_edge(const Track& track, Side side) {
    return side == Side::left ? track.road.high : track.road.low;
}

/// Along the track, of a length that counts from 0 at the road.
double part_middle(const Track& track, Side side, int part) {
    return track_edge(track, side) + sign_of(side) * (track_from_road + (part + 0.5) * track_part_length);
}

} // namespace

Track track_of(const Piece& piece, const LevelCrossing& crossing, NearbyRoads roads) {
    const RoadPoint centre = road_point(piece, 0, crossing.s, 0);
    const Range edges = piece.road.edges(crossing.s);
    const double share = piece.road.plan_share(crossing.s);
    Track track{centre.position.plan(), left_of(direction(centre.heading)), {share * edges.low, share * edges.high}};
    track.all = track.road;
    for (const Side side : {Side::left, Side::right}) {
        const double width = piece.lands.front().relief[side].section(crossing.s).width;
        const double furthest = std::min(LevelCrossing::reach, std::abs(track_edge(track, side)) + width);
        for (int part = 0; std::abs(part_middle(track, side, part)) <= furthest; ++part) {
            const double middle = part_middle(track, side, part);
            // The first length touches its own road.
            const double half_length = part == 0 ? track_joint : track_part_length / 2;
            if (!leave_room(roads, {track.at(middle), track.left, half_length, track_clearing / 2}, 0))
                break;
            track.all = track.all.including(middle);
        }
    }
    return track;
}

Track track_of(const World& world, const Piece& piece, const LevelCrossing& crossing) {
    const RoadPoint centre = road_point(piece, 0, crossing.s, 0);
    const Outline land{centre.position.plan(), direction(centre.heading), track_clearing,
                       LevelCrossing::reach + track_part_length};
    std::vector<RoadCover> covers;
    for (const LaidStretch& stretch : stretches_reaching(world, land))
        covers.emplace_back(stretch);
    std::vector<const RoadCover*> roads(covers.size());
    std::ranges::transform(covers, roads.begin(), [](const RoadCover& cover) { return &cover; });
    return track_of(piece, crossing, roads);
}

std::vector<std::pair<ObjectLook, Pose>> parts_of(const Track& track) {
    std::vector<std::pair<ObjectLook, Pose>> parts;
    for (const Side side : {Side::left, Side::right})
        for (int part = 0; track.all.contains(part_middle(track, side, part)); ++part) {
            const bool is_last = !track.all.contains(part_middle(track, side, part + 1));
            parts.emplace_back(track_look(is_last ? Shape::portal : Shape::track),
                               Pose{track.at(part_middle(track, side, part)), heading_of(sign_of(side) * track.left)});
        }
    return parts;
}

std::vector<LevelCrossing> crossings_on(const LaidStretch& stretch) {
    std::vector<LevelCrossing> found;
    for (const LevelCrossing& crossing : stretch.piece().model().facts[stretch.road()].level_crossings)
        if (crossing.s >= stretch.s().low && crossing.s < stretch.s().high &&
            covers(stretch.laid->grounded(stretch.road()),
                   Range{crossing.s, crossing.s}.widened(LevelCrossing::barrier)))
            found.push_back(crossing);
    return found;
}

} // namespace roadloom
