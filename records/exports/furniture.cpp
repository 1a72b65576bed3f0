// What stands on and by a piece's roads, as a map's objects and signals.
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/railway_mesh.hpp"
#include "instantiation/roadside/crosswalks.hpp"
#include "instantiation/roadside/sign_posts.hpp"
#include "records/exports/map_assembly.hpp"

#include <charconv>

namespace roadloom {
namespace {

// All in m.
constexpr double variable_sign_size = 1.5;
constexpr double gantry_beam = 0.6;
constexpr double track_bed = 3.8;

std::string_view object_type(const Obstacle& obstacle) {
    switch (obstacle.kind) {
    case ObstacleKind::barrier:
        return "barrier";
    case ObstacleKind::pothole:
        return "patch";
    case ObstacleKind::vehicle:
        return obstacle.vehicle == StoppedVehicle::car ? "car" : "van";
    default:
        return "obstacle";
    }
}

MapSignal signal_of(const Country& country, const RoadSign& sign, Vec2 size) {
    const auto [code, type, subtype] = country.code_of(sign);
    MapSignal signal{.name = sign_name(sign),
                     .country = code,
                     .type = type,
                     .subtype = subtype,
                     .text = sign.text,
                     .width = size.x,
                     .height = size.y};
    if (int number = 0;
        sign.kind == SignKind::speed_limit &&
        std::from_chars(sign.text.data(), sign.text.data() + sign.text.size(), number).ec == std::errc()) {
        signal.value = number;
        signal.unit = country.unit_of(sign.speed);
        signal.text.clear();
    }
    return signal;
}

/// Those of the copies that may hold what stands in a stretch.
std::vector<RoadCopy> copies_in(const LaidPiece& laid, std::size_t stretch, std::span<const RoadCopy> copies) {
    std::vector<RoadCopy> found;
    for (const Stretch& part : laid.standing_parts(stretch))
        for (RoadCopy copy : copies) {
            copy.source.s = copy.source.s.within(part.s.widened(stretch_length / 10));
            if (copy.source.road == part.road && copy.source.s.size() > 0)
                found.push_back(copy);
        }
    return found;
}

/// Adds what lies at an s of one of the piece's roads, unless no copy holds that s.
class RoadFurnisher {
public:
    RoadFurnisher(MapAssembly& assembly, const Piece& piece, std::size_t road, std::span<const RoadCopy> copies)
        : assembly_(assembly), piece_(piece), index_(road), road_(piece.roads()[road]), copies_(copies) {}

    void add(const Obstacle& obstacle) const {
        const bool is_hole = obstacle.kind == ObstacleKind::pothole;
        add_object(obstacle.s, obstacle.t,
                   {.name = std::string(obstacle.type_name()),
                    .type = std::string(object_type(obstacle)),
                    .above = is_hole ? -obstacle.height : 0,
                    .turn = obstacle.heading,
                    .length = obstacle.length,
                    .width = obstacle.width,
                    .height = is_hole ? 0 : obstacle.height});
    }

    void add(const BusStop& stop) const {
        if (const std::optional<LaneSlice> lane = road_.lane(stop.s.middle(), stop.lane))
            add_object(stop.s.middle(), lane->t.middle(),
                       {.name = "bus stop", .type = "roadMark", .length = stop.s.size(), .width = lane->t.size()});
    }

    void add(const StopLine& line) const {
        const Range t = lanes_of(line.s, line.facing);
        if (const auto seat = seat_at(line.s, t.middle(), 0, line.facing); seat && t.size() > 0)
            assembly_.add_stop_line(*seat, t.size());
    }

    /// Its panels show their first faces.
    void add(const Gantry& gantry) const {
        if (gantry.lane_sign) // it spans nothing, and is blank
            return;
        const Range all = lanes_of(gantry.s, gantry.facing);
        if (all.size() <= 0)
            return;
        add_object(gantry.s, all.middle(),
                   {.name = gantry.name.empty() ? "gantry" : gantry.name,
                    .type = "gantry",
                    .above = overhead_clearance,
                    .length = gantry_beam,
                    .width = all.size(),
                    .height = gantry_beam});
        const double s = just_within(road_.section_range(section_under(road_, gantry)), gantry.s);
        const std::vector<int> lanes = lanes_under(road_, gantry);
        for (std::size_t panel = 0; panel < lanes.size(); ++panel)
            if (const auto seat =
                    seat_at(gantry.s, road_.lane(s, lanes[panel])->t.middle(), overhead_clearance, gantry.facing))
                assembly_.add_signal(*seat, panel_signal(gantry.first, panel));
    }

    void add(const LevelCrossing& crossing) const {
        const Range t = road_.edges(crossing.s);
        add_object(crossing.s, t.middle(),
                   {.name = "railway track", .type = "patch", .length = track_bed, .width = t.size()});
        for (const BarrierPost& post : barrier_posts(piece_, crossing)) {
            if (!seat_at(crossing.s, 0))
                return;
            // Upright, as it stands while the road is open.
            const RoadSeat seat = assembly_.seat_of(copies_, post.pivot(), post.place.heading());
            assembly_.add_object(seat, {.name = "half barrier",
                                        .type = "barrier",
                                        .length = 0.1,
                                        .width = 0.14,
                                        .height = std::abs(post.boom)});
        }
    }

private:
    std::optional<RoadSeat> seat_at(double s, double t, double above = 0, Facing facing = Facing::with_s) const {
        for (const RoadCopy& copy : copies_)
            if (copy.source.road == index_ && copy.source.s.contains(s))
                return RoadSeat{copy.road, s + copy.shift, t, above, facing == Facing::against_s ? pi : 0};
        return std::nullopt;
    }

    void add_object(double s, double t, MapObject object) const {
        if (std::optional<RoadSeat> seat = seat_at(s, t, object.above)) {
            seat->turn = wrap_angle(object.turn);
            assembly_.add_object(*seat, std::move(object));
        }
    }

    /// The t of one direction's driving lanes.
    Range lanes_of(double s, Facing facing) const {
        Range t{HUGE_VAL, -HUGE_VAL};
        for (const int lane : driving_lanes(road_, road_.section_at(s), facing))
            if (const std::optional<LaneSlice> slice = road_.lane(s, lane))
                t = t.including(slice->t.low).including(slice->t.high);
        return t;
    }

    MapSignal panel_signal(const GantryFace& face, std::size_t panel) const {
        const Country& country = *piece_.network->country;
        const RoadSign shown = face.closes(panel) ? RoadSign{SignKind::panel_closed}
                               : face.limit > 0   ? country.limit_sign(face.limit)
                                                  : RoadSign{};
        MapSignal signal = signal_of(country, shown, {variable_sign_size, variable_sign_size});
        signal.name = MapSignal::variable_sign;
        signal.text = face.text;
        signal.dynamic = true;
        return signal;
    }

    MapAssembly& assembly_;
    const Piece& piece_;
    std::size_t index_;
    const Road& road_;
    std::span<const RoadCopy> copies_;
};

void add_post(MapAssembly& assembly, const Country& country, const SignPost& post, std::span<const RoadCopy> copies) {
    const Placement place(post.foot, post.heading);
    for (const auto& [sign, size, left, top] : mounted_signs(country, post))
        assembly.add_signal(assembly.seat_of(copies, place.to_world(Vec3{0, left, top - size.y}), post.heading),
                            signal_of(country, sign, size));
}

void add_zebra(MapAssembly& assembly, const Crosswalk& crosswalk, std::span<const RoadCopy> copies) {
    const auto [from, to] = crosswalk.ends;
    assembly.add_object(assembly.seat_of(copies, lerp(from, to, 0.5), heading_of(left_of((to - from).plan()))),
                        {.name = crosswalk.pedestrian_group ? "crosswalk" : "zebra",
                         .type = "crosswalk",
                         .length = crosswalk_width,
                         .width = distance(from.plan(), to.plan())});
}

} // namespace

std::vector<SignalHead> signal_heads(Ground& ground, const LaidPiece& laid, std::size_t stretch) {
    RoadPart part;
    const Furnishing at{ground, laid, stretch, 1};
    add_level_crossings(part, at);
    add_signal_posts(part, at);
    return std::move(part.signals);
}

Vec3 foot_of(const SignalHead& head) {
    return head.position - Vec3{0, 0, 0.5};
}

void add_furniture(MapAssembly& assembly, const LaidPiece& laid, std::span<const RoadCopy> copies) {
    const Piece& piece = *laid.piece;
    for (std::size_t road = 0; road < piece.roads().size(); ++road) {
        const RoadFurnisher furnisher(assembly, piece, road, copies);
        const auto add_all = [&](const auto& items) {
            for (const auto& item : items)
                furnisher.add(item);
        };
        const RoadFacts& facts = piece.model().facts[road];
        add_all(facts.obstacles);
        add_all(facts.bus_stops);
        add_all(facts.stop_lines);
        add_all(facts.gantries);
        add_all(facts.level_crossings);
    }
    for (std::size_t stretch = 0; stretch < piece.stretch_count(); ++stretch)
        for (const auto& [road, post] : posts_of(assembly.ground.world(), laid, stretch))
            if (const std::vector<RoadCopy> near = copies_in(laid, stretch, copies); !near.empty())
                add_post(assembly, *piece.network->country, post, near);
}

void add_lights_and_zebras(MapAssembly& assembly, const LaidPiece& laid, std::span<const RoadCopy> copies,
                           std::span<const SignalHead> done) {
    const Piece& piece = *laid.piece;
    for (std::size_t stretch = 0; stretch < piece.stretch_count(); ++stretch) {
        const std::vector<RoadCopy> near = copies_in(laid, stretch, copies);
        if (near.empty())
            continue;
        for (const SignalHead& head : signal_heads(assembly.ground, laid, stretch))
            if (std::ranges::count(done, head.position, &SignalHead::position) == 0)
                assembly.add_light(assembly.seat_of(near, foot_of(head), head.heading), piece, head.id.group);
        for (const Crosswalk& crosswalk : crosswalks_of(piece, stretch))
            if (crosswalk.is_marked || crosswalk.pedestrian_group)
                add_zebra(assembly, crosswalk, near);
    }
}

} // namespace roadloom
