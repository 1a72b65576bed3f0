#include "records/exports/flat_map.hpp"

#include "base/text.hpp"
#include "records/exports/map_assembly.hpp"
#include "records/exports/marked_road.hpp"
#include "records/exports/road_parts.hpp"
#include "records/exports/valid_map.hpp"

#include <set>

#include <utility>

namespace roadloom {
namespace {

bool is_number(std::string_view id) {
    return !id.empty() && id.size() < 10 && (id == "0" || id[0] != '0') && std::ranges::all_of(id, is_digit);
}

bool has_pavement(const Road& road) {
    return std::ranges::any_of(std::array{Side::left, Side::right}, [&](Side side) {
        return std::ranges::any_of(road.sections.front().lanes[side], is_footway);
    });
}

/// What lies within `s` of these ranges, counted from its beginning.
std::vector<Range> moved_into(const std::vector<Range>& ranges, Range s) {
    std::vector<Range> moved;
    for (const Range range : ranges)
        if (const Range part = range.within(s); part.size() > 0)
            moved.push_back({part.low - s.low, part.high - s.low});
    return moved;
}

void add_course(MapAssembly& assembly, const LaidPiece& laid) {
    const Piece& piece = *laid.piece;
    const Road whole = marked_road(piece, 0);
    std::vector<RoadCopy> copies;
    for (const Range s : laid.standing) {
        if (s.size() <= 0)
            continue;
        const std::size_t road = assembly.add_road(placed_part(whole, s, piece.placement),
                                                   {.name = piece.node().name,
                                                    .is_urban = has_pavement(piece.road),
                                                    .bridges = moved_into(laid.bridges_on(0), s),
                                                    .tunnels = moved_into(piece.model().facts[0].tunnels, s)});
        assembly.add_barriers(road);
        copies.push_back({{0, s}, road, -s.low});
        for (const std::size_t port : {begin_port, end_port})
            if (s.contains(piece.port_s(port)))
                assembly.tips[{piece.id, port}] = {road, port};
    }
    add_furniture(assembly, laid, copies);
    add_lights_and_zebras(assembly, laid, copies);
}

void add_map(MapAssembly& assembly, const LaidPiece& laid, const Map& source, bool keeps_ids) {
    const Piece& piece = *laid.piece;
    Map& map = assembly.map;
    const std::size_t first_road = map.roads.size();
    const std::size_t first_junction = map.junctions.size();
    const std::size_t first_controller = map.controllers.size();
    const auto shift = [](std::optional<std::size_t>& index, std::size_t by) {
        if (index)
            *index += by;
    };
    const auto settle_id = [&](auto& item) { item.id = keeps_ids ? item.id : ""; };
    std::vector<RoadCopy> copies;
    for (std::size_t index = 0; index < source.roads.size(); ++index) {
        const Road& road = source.roads[index];
        RoadFacts facts = source.facts[index];
        if (!piece.network->is_bare_map)
            facts.name = piece.node().name + "." + road.id;
        else if (!is_number(road.id))
            facts.name = road.id;
        shift(facts.junction, first_junction);
        for (const std::size_t end : {begin_port, end_port}) {
            shift(facts.junctions_at.at(end), first_junction);
            for (Contact& contact : facts.contacts.at(end))
                contact.other.road += first_road;
        }
        for (MapSignal& signal : facts.signals)
            shift(signal.controller, first_controller);
        std::ranges::for_each(facts.signals, settle_id);
        std::ranges::for_each(facts.objects, settle_id);
        std::ranges::for_each(facts.rails, settle_id);
        const Range all{0, road.length()};
        copies.push_back(
            {{index, all},
             assembly.add_road(placed_part(marked_road(piece, index), all, piece.placement), std::move(facts))});
        map.roads.back().id = keeps_ids ? road.id : "";
    }
    add_furniture(assembly, laid, copies);
    for (const Junction& junction : source.junctions)
        settle_id(map.junctions.emplace_back(junction));
    for (const SignalController& controller : source.controllers) {
        settle_id(map.controllers.emplace_back(controller));
        shift(map.controllers.back().junction, first_junction);
    }
    for (std::size_t port = 0; port < source.ports.size(); ++port)
        assembly.tips[{piece.id, port}] = {source.ports[port].at.road + first_road, source.ports[port].at.end};
    if (keeps_ids && piece.placement.origin() == Vec3{} && piece.placement.heading() == 0)
        map.geo_reference = source.geo_reference;
}

/// Gives each id that is no number, or is taken, a number that is free. Many readers take numbers only.
void number(const std::vector<std::string*>& ids, std::size_t first) {
    std::set<std::string> taken;
    for (std::string* id : ids)
        if (!is_number(*id) || !taken.insert(*id).second)
            id->clear();
    for (std::string* id : ids)
        while (id->empty())
            if (const std::string candidate = std::to_string(first++); taken.insert(candidate).second)
                *id = candidate;
}

void number_all(Map& map) {
    const auto collect = [](std::vector<std::string*>& ids, auto& items) {
        for (auto& item : items)
            ids.push_back(&item.id);
    };
    std::array<std::vector<std::string*>, 5> kinds;
    auto& [roads, junctions, controllers, signals, objects] = kinds;
    collect(roads, map.roads);
    collect(junctions, map.junctions);
    collect(controllers, map.controllers);
    for (RoadFacts& facts : map.facts) {
        collect(signals, facts.signals);
        collect(objects, facts.objects);
        collect(objects, facts.rails);
    }
    std::size_t first = 1; // some readers keep all kinds in one table
    for (const std::vector<std::string*>& ids : kinds) {
        number(ids, first);
        first += ids.size();
    }
}

} // namespace

Map flat_map(const World& world) {
    MapAssembly assembly{Ground({world.pieces, std::make_shared<const FarGround>()})};
    assembly.map.name = world.pieces->front().piece->network->name;
    bool is_first_map = true;
    for (const LaidPiece& laid : *world.pieces)
        if (!laid.piece->model().is_rigid)
            add_course(assembly, laid);
        else if (const Map* map = laid.piece->map()) // by kind: what its file says goes back out as it came in
            add_map(assembly, laid, *map, std::exchange(is_first_map, false));
    for (const auto& [port, tip] : assembly.tips)
        if (const std::optional<PiecePort> join = world.find(port.first)->joins[port.second])
            if (const auto other = assembly.tips.find({join->piece, join->port}); other != assembly.tips.end())
                add_contact(assembly.map, tip, other->second);
    for (const LaidPiece& laid : *world.pieces)
        if (const Area* area = laid.piece->area()) // by kind: OpenDRIVE wants one road for each route of a junction
            add_area(assembly, laid, *area);
    make_valid(assembly.map);
    number_all(assembly.map);
    return std::move(assembly.map);
}

} // namespace roadloom
