#include "instantiation/roadside/street_lamps.hpp"

namespace roadloom {
namespace {

constexpr double lamp_inset = 0.15;    // m from the road's outer edge
constexpr double lamp_from_track = 12; // m

const StreetLighting* lighting_of(const LandType* type) {
    return type != nullptr && type->lamps ? &*type->lamps : nullptr;
}

/// One at each port.
std::vector<StreetLamp> area_lamps(const Piece& piece) {
    std::vector<StreetLamp> lamps;
    const Side side = piece.network->drive_on;
    for (const AreaPort& port : piece.area()->ports) {
        const Vec2 away = sign_of(side) * left_of(direction(port.pose.heading));
        const Vec2 foot = port.pose.position + (port.cross_section.width(side) - lamp_inset) * away;
        if (const auto* kind = lighting_of(piece.node().landscape[foot.x < 0 ? Side::left : Side::right].type.get()))
            lamps.push_back(
                {piece.placement.to_world(piece.area()->point(foot)), heading_of(piece.placement.turn(-away)), kind});
    }
    return lamps;
}

bool has_room_for_lamp(const LaidPiece& laid, std::size_t road, double s) {
    const RoadFacts& facts = laid.piece->model().facts[road];
    return meets(laid.standing_on(road), {s, s}) && !meets(facts.tunnels, {s, s}) &&
           std::ranges::none_of(facts.level_crossings, [&](const LevelCrossing& crossing) {
               return std::abs(crossing.s - s) < lamp_from_track;
           });
}

} // namespace

std::vector<StreetLamp> street_lamps(const LaidPiece& laid, std::size_t stretch) {
    const Piece& piece = *laid.piece;
    if (piece.area())
        return area_lamps(piece);
    std::vector<StreetLamp> lamps;
    const auto [road, limits] = piece.stretch(stretch);
    for (const Side side : {Side::left, Side::right}) {
        const StreetLighting* kind = lighting_of(piece.lands[road].use[side].type());
        if (kind == nullptr)
            continue;
        const double phase = side == Side::left ? 0.75 : 0.25;
        for (double n = std::ceil(limits.low / kind->spacing - phase); (n + phase) * kind->spacing < limits.high; ++n) {
            const double s = (n + phase) * kind->spacing;
            if (!has_room_for_lamp(laid, road, s))
                continue;
            const Range t = piece.roads()[road].edges(s).widened(-lamp_inset);
            const RoadPoint foot = road_point(piece, road, s, side == Side::left ? t.high : t.low);
            lamps.push_back({foot.position, foot.heading - sign_of(side) * pi / 2, kind});
        }
    }
    return lamps;
}

} // namespace roadloom
