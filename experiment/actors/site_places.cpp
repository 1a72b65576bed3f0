#include "experiment/actors/site_places.hpp"

namespace roadloom::traffic {
namespace {

constexpr double edge_clearance = 0.3;  // m from the lanes that are driven on to one who stands by them
constexpr double narrowest_strip = 0.5; // m, below which a lane is not there

/// The lanes of one side that have a width, from the centre outward.
std::vector<LaneSlice> lanes_on(const Road& road, double s, Side side, const std::function<bool(const Lane&)>& suits) {
    std::vector<LaneSlice> found;
    for (const Lane& lane : road.section_at(s).lanes[side])
        if (const auto slice = suits(lane) ? road.lane(s, lane.id) : std::nullopt;
            slice && slice->t.size() > narrowest_strip)
            found.push_back(*slice);
    return found;
}

bool is_driven_on(const Lane& lane) {
    return lane.type == LaneType::driving;
}

/// The t of the outer line of the outermost lane that vehicles use on that side.
double carriageway_edge(const Road& road, double s, Side side) {
    const auto is_used = [](const Lane& lane) { return is_driven_on(lane) || lane.type == LaneType::bus; };
    const std::vector<LaneSlice> lanes = lanes_on(road, s, side, is_used);
    if (lanes.empty())
        return road.lane_offset.at(s).value;
    return side == Side::left ? lanes.back().t.high : lanes.back().t.low;
}

/// The t of one who stands off the driving lanes, on the road's `side`. They never reach into those.
double t_beside(const Road& road, double s, Side side, SitePlace::Lane kind, double width) {
    const auto suits = [&](const Lane& lane) {
        if (kind == SitePlace::Lane::pavement)
            return is_footway(lane);
        return kind == SitePlace::Lane::shoulder &&
               (lane.type == LaneType::shoulder || lane.type == LaneType::parking || lane.type == LaneType::cycling);
    };
    const double edge = carriageway_edge(road, s, side);
    const std::vector<LaneSlice> strips = lanes_on(road, s, side, suits);
    const double out = strips.empty() ? width / 2 + edge_clearance
                                      : std::max(width / 2, sign_of(side) * (strips.front().t.middle() - edge));
    return edge + sign_of(side) * out;
}

/// In a junction each lane is a road of its own, so the roadside lies beyond all that are driven on.
double t_beside_junction(const Piece& piece, const RoadPosition& at, Side side, const SitePlace& place,
                         Ground& ground) {
    constexpr double stride = 0.25;     // m
    constexpr double widest_refuge = 6; // m
    constexpr double furthest = 40;     // m
    constexpr double into_pavement = 1; // m
    double edge = 0;
    for (int step = 0; step * stride < std::min(edge + widest_refuge, furthest); ++step) {
        const Vec3 point = road_point(piece, at.road, at.s, sign_of(side) * step * stride).position;
        const std::optional<NearestRoad> near = ground.nearest_road(point.plan(), point.z);
        const Lane* lane = near && near->position.piece == piece.id && near->distance == 0
                               ? piece.roads()[near->position.road].section_at(near->position.s).find(near->lane)
                               : nullptr;
        edge = lane != nullptr && is_driven_on(*lane) ? (step + 1) * stride : edge;
    }
    return sign_of(side) *
           (edge + place.width / 2 + (place.lane == SitePlace::Lane::pavement ? into_pavement : edge_clearance));
}

std::optional<LaneSlice> lane_named(const SitePlace& place, const Road& road, double s, const DriversCourse& course) {
    const Side own_side = course.with_s ? road.drive_on : opposite(road.drive_on);
    const std::vector<LaneSlice> own = lanes_on(road, s, own_side, is_driven_on);
    const auto from_outside = [&](int count) {
        return count < std::ssize(own) ? std::optional(own.rbegin()[count]) : std::nullopt;
    };
    switch (place.lane) {
    case SitePlace::Lane::numbered:
        return road.lane(s, place.number);
    case SitePlace::Lane::oncoming: {
        const std::vector<LaneSlice> others = lanes_on(road, s, opposite(own_side), is_driven_on);
        return others.empty() ? std::nullopt : std::optional(others.front());
    }
    case SitePlace::Lane::inner:
        return own.empty() ? std::nullopt : std::optional(own.front());
    case SitePlace::Lane::driver:
        if (const auto id = course.lane ? road.follow(course.lane->first, course.lane->second, s) : std::nullopt)
            return road.lane(s, *id);
        return from_outside(0);
    default:
        return from_outside(place.number);
    }
}

} // namespace

DriversCourse course_on(const Piece& piece, std::size_t road, double s, const LaneChain& way,
                        const LaneNetwork& network, const Frame& frame) {
    std::optional<DriversCourse> found;
    double least = HUGE_VAL;
    for (const LaneChain::Link& link : way.links()) {
        const LaneNote& note = network.note(link.lane);
        const double middle = (note.origin.s[0] + note.origin.s[1]) / 2;
        if (note.piece == piece.id && note.origin.road == road && note.origin.id != 0 && std::abs(middle - s) < least) {
            least = std::abs(middle - s);
            found = {note.origin.runs_with_s(), std::pair(note.origin.id, middle)};
        }
    }
    if (found)
        return *found;
    const RoadPosition& on = frame.driver_road;
    if (on.piece == piece.id && on.road == road)
        return {std::cos(frame.driver.heading - road_point(piece, road, on.s, 0).heading) > 0};
    const auto from = [&](double end) {
        return norm(road_point(piece, road, end, 0).position - frame.driver.position);
    };
    return {piece.is_in_junction(road) || from(0) <= from(piece.roads()[road].length())};
}

StandingPlace standing_place(const SitePlace& place, const Piece& piece, std::size_t road, const DriversCourse& course,
                             Ground& ground, Evaluator& evaluator, const OperandValues& values) {
    const Road& own = piece.roads()[road];
    const double way = course.with_s ? 1 : -1;
    const double asked = place.s.read(evaluator, values) + way * (place.beyond.read(evaluator, values) +
                                                                  place.in_row * place.apart.read(evaluator, values));
    const double s = std::clamp(asked, 0.0, own.length());
    StandingPlace found{.position = {piece.id, road, s}, .is_on_road = std::abs(asked - s) < 0.01};
    bool faces_s = course.with_s;
    if (place.lane >= SitePlace::Lane::shoulder) {
        const Side side = place.side.value_or(own.drive_on);
        const Side of_road = course.with_s ? side : opposite(side);
        found.position.t = piece.is_in_junction(road) ? t_beside_junction(piece, found.position, of_road, place, ground)
                                                      : t_beside(own, s, of_road, place.lane, place.width);
    } else if (const std::optional<LaneSlice> slice = lane_named(place, own, s, course)) {
        found.position.t = slice->t.middle();
        faces_s = own.runs_with_s(slice->lane->id);
    } else {
        found.has_lane = false;
    }
    found.position.t += way * place.offset.read(evaluator, values);
    found.heading = wrap_angle(road_point(piece, road, s, 0).heading + (faces_s ? 0 : pi));
    return found;
}

} // namespace roadloom::traffic
