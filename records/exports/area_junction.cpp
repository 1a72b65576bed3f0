// An area as a junction.
#include "instantiation/pieces/structures.hpp"
#include "network/geometry/line_builder.hpp"
#include "records/exports/map_assembly.hpp"
#include "records/exports/marked_road.hpp"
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
          junction_(map_.junctions.size()) {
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
        lane_copies_ = copies_.size();
        for (std::size_t index = 0; index < area_.roads.size(); ++index)
            if (const Range all{0, area_.roads[index].length()}; !is_lane[index] && all.size() > 0) {
                const std::size_t road = add_inner_road(placed_part(marked_road(piece_, index), all, piece_.placement));
                assembly_.add_barriers(road);
                copies_.push_back({{index, all}, road});
            }
    }

    void add_signals() {
        const std::vector<SignalHead> heads = signal_heads(assembly_.ground, laid_, 0);
        std::vector<SignalHead> done;
        for (std::size_t route = 0; route < area_.routes.size() && area_.control == Control::signals; ++route)
            if (const SignalHead* head = add_light(area_.routes[route], route_roads_[route], heads))
                done.push_back(*head);
        add_lights_and_zebras(assembly_, laid_, std::span(copies_).first(lane_copies_), done);
        add_furniture(assembly_, laid_, copies_);
    }

private:
    bool meets_junction(std::size_t port) const {
        const Piece* other =
            laid_.joins[port] ? assembly_.ground.world().find(laid_.joins[port]->piece)->piece.get() : nullptr;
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
        const EndSlopes slopes = area_.slopes_at(port);
        Road stub{.line = std::make_shared<const ReferenceLine>(std::move(line).finish()),
                  .elevation = Profile(
                      std::vector{Cubic{0, pose.position.z - (join ? seam : 0) * slopes.gradient, slopes.gradient}}),
                  .superelevation = Profile(std::atan(slopes.cross_slope)),
                  .sections = {lane_section(area_.ports[port].cross_section)},
                  .speed_limit = area_.roads.front().speed_limit,
                  .drive_on = piece_.network->drive_on};
        paint_marks(stub, *piece_.network->country);
        const std::size_t road = assembly_.add_road(placed_part(stub, {0, stub.length()}, {}),
                                                    {.name = piece_.node().name + "." + area_.ports[port].name});
        assembly_.tips[{piece_.id, port}] = {road, end_port};
        return {road, begin_port};
    }

    std::size_t add_inner_road(Road road) {
        RoadFacts facts{.name = piece_.node().name + "." + road.id, .junction = junction_};
        if (is_deck(laid_))
            facts.bridges = {{0, road.length()}};
        return assembly_.add_road(std::move(road), std::move(facts));
    }

    /// Each route gets a light and a stop line of its own, as a signal holds only for its road. Returns the head that
    /// the light stands for, unless that is another group's.
    const SignalHead* add_light(const AreaRoute& route, std::size_t road, const std::vector<SignalHead>& heads) {
        const RoadCopy whole{{0, {0, map_.roads[road].length()}}, road};
        const RoadPoint line = road_point(piece_, route.entry_road(), 0, 0);
        const std::size_t group = route.signal_group.value_or(area_.signal_group_at(route.from_port));
        const SignalHead* nearest = nullptr;
        const auto rank = [&](const SignalHead& head) {
            return std::pair(head.id.group != group, distance(head.position.plan(), line.position.plan()));
        };
        for (const SignalHead& head : heads)
            if (std::cos(head.heading - line.heading) > 0.9 && (nearest == nullptr || rank(head) < rank(*nearest)))
                nearest = &head;
        if (nearest == nullptr)
            return nullptr;
        assembly_.add_stop_line(assembly_.seat_of({&whole, 1}, line.position, line.heading),
                                area_.roads[route.entry_road()].edges(0).size());
        assembly_.add_light(assembly_.seat_of({&whole, 1}, foot_of(*nearest), nearest->heading), piece_, group);
        return nearest->id.group == group ? nearest : nullptr;
    }

    void add_route(const AreaRoute& route) {
        std::vector<Road> parts;
        for (const std::size_t road : route.roads)
            if (area_.roads[road].length() > 0)
                parts.push_back(marked_road(piece_, road));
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
        route_roads_.push_back(road);
        double start = -s.low;
        for (const std::size_t part : route.roads) {
            const double length = area_.roads[part].length();
            copies_.push_back({{part, Range{0, length}.within({-start, s.size() - start})}, road, start});
            start += length;
        }
    }

    MapAssembly& assembly_;
    Map& map_;
    const LaidPiece& laid_;
    const Piece& piece_;
    const Area& area_;
    std::size_t junction_;
    std::vector<RoadTip> tips_;            // by port
    std::vector<std::size_t> route_roads_; // by route
    std::vector<RoadCopy> copies_;
    std::size_t lane_copies_ = 0; // the first so many are those of routes
};

} // namespace

void add_area(MapAssembly& assembly, const LaidPiece& laid, const Area& area) {
    AreaJunction junction(assembly, laid, area);
    junction.add_roads();
    junction.add_signals();
}

} // namespace roadloom
