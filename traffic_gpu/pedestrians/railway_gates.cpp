#include "traffic_gpu/pedestrians/railway_gates.hpp"

namespace roadloom::traffic {

void RailwayGates::add(const WalkwaySet& set, Index way, const Piece& piece, const Stretch& stretch) {
    constexpr Range gated{LevelCrossing::barrier, LevelCrossing::barrier + 2 * cell_length}; // m from the track
    for (const LevelCrossing& crossing : piece.model().facts[stretch.road].level_crossings) {
        if (!stretch.s.widened(2 * gated.high).contains(crossing.s))
            continue;
        const RoadPoint track = road_point(piece, stretch.road, crossing.s, 0);
        const double widest = piece.half_width() + 2 * gated.high;
        for (int row = 0; row < set.ways()[way].rows; ++row) {
            const Vec2 offset = (set.place_of({way, {static_cast<std::int16_t>(row), 0}}) - track.position).plan();
            if (const double along = dot(offset, direction(track.heading));
                gated.contains(std::abs(along)) && norm(offset) < widest)
                gates_.insert({way, {{piece.id, crossing.group}, row, static_cast<std::int8_t>(along < 0 ? 1 : -1)}});
        }
    }
}

void RailwayGates::follow_lights(const Frame& frame, WalkwaySet& set) const {
    for (const auto& [way, gate] : gates_) {
        const Aspect light = frame.signals.of(gate.light);
        set.shut_row(way, gate.row, light.green || light.is_off ? std::int8_t{0} : gate.direction);
    }
}

} // namespace roadloom::traffic
