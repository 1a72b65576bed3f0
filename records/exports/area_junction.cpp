// An area as a junction.
#include "instantiation/roadside/signals.hpp"
#include "network/geometry/line_builder.hpp"
#include "records/exports/map_assembly.hpp"
#include "records/exports/road_parts.hpp"

namespace roadloom {
namespace {

// A junction's connections need a road outside it. All in m.
constexpr double stub_length = 1; // beyond a port that leads nowhere
constexpr double seam = 0.15;     // that each of two joined areas gives up to the road between them

/// The id of a driving lane, counted from the centre, that runs towards a road's end or away from it.
int driving_lane_at(const Map& map, RoadTip tip, int number, bool towards) {
    const Side with_s = map.roads[tip.road].drive_on;
    const Side side = (tip.end == end_port) == towards ? with_s : opposite(with_s);
    for (const Lane& lane : map.section_at(tip).lanes[side])
        if (lane.type == LaneType::driving && lane.width.at(map.roads[tip.road].s_of(tip.end)).value >= 0.01 &&
            --number == 0)
            return lane.id;
    return 0;
}

class AreaJunction {
public:
    AreaJunction(MapAssembly& assembly, const LaidPiece& laid, const Area& area)
        : assembly_(assembly), map_(assembly.map), laid_(laid), piece_(*laid.piece), area_(area),
          junction_(map_.junctions.size()), first_roads_(area_.ports.size()) {
        map_.junctions.push_back({.name = piece_.node().name});
        for (std::size_t port = 0; port < area_.ports.size(); ++port) {
            tips_.push_back(tip_at(port));
            map_.facts[tips_.back().road].junctions_at.at(tips_.back().end) = junction_;
        }
    }

    void add_roads() {
        std::vector<bool> is_lane(area_.roads.size());
        for (const AreaRoute& route : area_.routes) {
            add_route(route);
            for (const std::size_t road : route.roads)
                is_lane[road] = true;
        }
        for (std::size_t road = 0; road < area_.roads.size(); ++road)
            if (const Road& strips = area_.roads[road]; !is_lane[road] && strips.length() > 0)
                assembly_.add_barriers(add_inner_road(placed_part(strips, {0, strips.length()}, piece_.placement)));
    }

    void add_signals() {
        std::map<std::size_t, std::size_t> controllers; // by signal group
        for (const AreaEntry& entry : area_.entries) {
            const std::optional<std::size_t> road = first_roads_[entry.port];
            if (!road)
                continue;
            const SignPost post = entry_post(piece_, entry);
            assembly_.add_signs(*road, post);
            if (area_.control != Control::signals)
                continue;
            const auto [known, is_new] =
                controllers.emplace(area_.signal_group_at(entry.port), map_.controllers.size());
            if (is_new)
                map_.controllers.push_back({.name = piece_.node().name, .junction = junction_});
            assembly_.add_signal(*road,
                                 {.name = "traffic light",
                                  .country = "OpenDRIVE",
                                  .type = "1000001",
                                  .subtype = "-1",
                                  .above = 2.2,
                                  .width = 0.35,
                                  .height = 1,
                                  .dynamic = true,
                                  .controller = known->second},
                                 post.foot.plan(), post.heading);
        }
    }

private:
    bool meets_junction(std::size_t port) const {
        const Piece* other = laid_.joins[port] ? assembly_.world.find(laid_.joins[port]->piece)->piece.get() : nullptr;
        return other != nullptr && other->is_in_junction(other->tip_of(laid_.joins[port]->port).road);
    }

    RoadTip tip_at(std::size_t port) {
        const std::optional<PiecePort> join = laid_.joins[port];
        if (const auto known = join ? assembly_.tips.find({join->piece, join->port}) : assembly_.tips.end();
            known != assembly_.tips.end())
            return known->second;
        const PortPose& pose = piece_.ports[port];
        LineBuilder line({pose.position.plan() - (join ? seam : 0) * direction(pose.heading), pose.heading});
        line.straight(join ? 2 * seam : stub_length);
        const Road stub{.line = std::make_shared<const ReferenceLine>(std::move(line).finish()),
                        .elevation = Profile(pose.position.z),
                        .sections = {lane_section(area_.ports[port].cross_section)},
                        .speed_limit = area_.roads.front().speed_limit,
                        .drive_on = piece_.network->drive_on};
        const std::size_t road = assembly_.add_road(placed_part(stub, {0, stub.length()}, {}),
                                                    {.name = piece_.node().name + "." + area_.ports[port].name});
        assembly_.tips[{piece_.id, port}] = {road, end_port};
        return {road, begin_port};
    }

    std::size_t add_inner_road(Road road) {
        RoadFacts facts{.name = piece_.node().name + "." + road.id, .junction = junction_};
        return assembly_.add_road(std::move(road), std::move(facts));
    }

    void add_route(const AreaRoute& route) {
        std::vector<Road> parts;
        for (const std::size_t road : route.roads)
            if (area_.roads[road].length() > 0)
                parts.push_back(area_.roads[road]);
        Road whole = joined_roads(parts);
        whole.id = area_.ports[route.from_port].name + "_" + std::to_string(route.from_lane) + "_" +
                   area_.ports[route.to_port].name + "_" + std::to_string(route.to_lane);
        const Range s{meets_junction(route.from_port) ? seam : 0,
                      whole.length() - (meets_junction(route.to_port) ? seam : 0)};
        const std::size_t road = add_inner_road(placed_part(whole, s, piece_.placement));
        const int lane = whole.drive_on == Side::right ? -1 : 1;
        const RoadTip from = tips_[route.from_port];
        const RoadTip to = tips_[route.to_port];
        add_contact(map_, {road, begin_port}, from,
                    std::array{LaneLink{lane, driving_lane_at(map_, from, route.from_lane, true)}});
        add_contact(map_, {road, end_port}, to,
                    std::array{LaneLink{lane, driving_lane_at(map_, to, route.to_lane, false)}});
        first_roads_[route.from_port] = first_roads_[route.from_port].value_or(road);
    }

    MapAssembly& assembly_;
    Map& map_;
    const LaidPiece& laid_;
    const Piece& piece_;
    const Area& area_;
    std::size_t junction_;
    std::vector<RoadTip> tips_;                           // by port
    std::vector<std::optional<std::size_t>> first_roads_; // by port: of the routes that start there
};

} // namespace

void add_area(MapAssembly& assembly, const LaidPiece& laid, const Area& area) {
    AreaJunction junction(assembly, laid, area);
    junction.add_roads();
    junction.add_signals();
}

} // namespace roadloom
