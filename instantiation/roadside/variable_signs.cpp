#include "instantiation/roadside/variable_signs.hpp"

#include <set>

namespace roadloom {
namespace {

/// The s that a gantry rules over.
Range reach_of_gantry(const Road& road, const std::vector<Gantry>& gantries, const Gantry& gantry) {
    Range reach = gantry.facing == Facing::with_s ? Range{gantry.s, road.length()} : Range{0, gantry.s};
    for (const Gantry& other : gantries)
        if (other.facing == gantry.facing && other.s != gantry.s && reach.contains(other.s))
            (gantry.facing == Facing::with_s ? reach.high : reach.low) = other.s;
    return reach;
}

/// The lanes that these lead into, in the section that their traffic comes to next.
std::set<int> lanes_onward(const LaneSection& section, const std::set<int>& lanes, Facing facing) {
    std::set<int> onward;
    for (const int id : lanes)
        if (const Lane* lane = section.find(id)) {
            const std::vector<int>& links = lane->links.at(facing == Facing::with_s ? end_port : begin_port);
            onward.insert(links.begin(), links.end());
        }
    return onward;
}

void add_orders(std::vector<LaneOrder>& orders, const Piece& piece, std::size_t index, const Gantry& gantry,
                const GantryFace& face) {
    const Road& road = piece.roads()[index];
    const Range reach = reach_of_gantry(road, piece.model().facts[index].gantries, gantry);
    const std::vector<int> under = lanes_under(road, gantry);
    std::set<int> closed;
    for (std::size_t panel = 0; panel < under.size(); ++panel)
        if (face.closes(panel))
            closed.insert(under[panel]);
    for (std::size_t number = section_under(road, gantry); number < road.sections.size();
         gantry.facing == Facing::with_s ? ++number : --number) {
        const Range s = road.section_range(number).within(reach);
        if (s.size() <= 0)
            break;
        const std::vector<int> lanes = driving_lanes(road, road.sections[number], gantry.facing);
        if (std::ranges::all_of(lanes, [&](int lane) { return closed.contains(lane); }))
            closed.clear(); // the others have ended, and the way must stay open
        for (const int lane : lanes)
            if (face.limit > 0 || closed.contains(lane))
                orders.push_back(
                    {piece.id, index, lane, s, face.limit > 0 ? face.limit : HUGE_VAL, closed.contains(lane)});
        closed = lanes_onward(road.sections[number], closed, gantry.facing);
    }
}

} // namespace

const GantryFace& face_on(const Piece& piece, std::size_t road, std::size_t gantry, SignFaces faces) {
    for (const SignFace& face : faces)
        if (face.piece == piece.id && face.road == road && face.gantry == gantry)
            return face.shown;
    return piece.model().facts[road].gantries[gantry].first;
}

std::vector<LaneOrder> lane_orders(const Piece& piece, SignFaces faces) {
    std::vector<LaneOrder> orders;
    const std::vector<RoadFacts>& facts = piece.model().facts;
    for (std::size_t road = 0; road < facts.size(); ++road)
        for (std::size_t index = 0; index < facts[road].gantries.size(); ++index)
            if (const Gantry& gantry = facts[road].gantries[index]; !piece.ends_before(gantry.s))
                if (const GantryFace& face = face_on(piece, road, index, faces); face.limit > 0 || face.closed != 0)
                    add_orders(orders, piece, road, gantry, face);
    return orders;
}

std::vector<LaneOrder> lane_orders(const World& world, SignFaces faces) {
    std::vector<LaneOrder> orders;
    for (const LaidPiece& laid : *world.pieces)
        std::ranges::move(lane_orders(*laid.piece, faces), std::back_inserter(orders));
    return orders;
}

double limit_in_force(const Piece& piece, std::size_t road, const Lane& lane, double s, SignFaces faces) {
    const double own = piece.roads()[road].speed_limit_in(lane, s);
    const Facing facing = piece.roads()[road].runs_with_s(lane.id) ? Facing::with_s : Facing::against_s;
    const std::vector<Gantry>& gantries = piece.model().facts[road].gantries;
    double behind = HUGE_VAL; // m back to the last gantry
    double shown = 0;
    for (std::size_t index = 0; index < gantries.size(); ++index) {
        const double back = facing == Facing::with_s ? s - gantries[index].s : gantries[index].s - s;
        if (gantries[index].facing != facing || back < 0 || back >= behind || piece.ends_before(gantries[index].s))
            continue;
        behind = back;
        shown = face_on(piece, road, index, faces).limit;
    }
    return shown > 0 ? std::min(own, shown) : own;
}

} // namespace roadloom
