// What stands by a road or is painted on it: posts, signs, signals, arrows and piers.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/obstacles.hpp"
#include "instantiation/roadside/signals.hpp"
#include "instantiation/roadside/signs.hpp"

namespace roadloom {

/// The viewer draws its face.
struct SignBoard {
    RoadSign sign;
    std::array<Vec3, 4> corners; ///< anticlockwise from the lower left, as it is read
};

/// The viewer lights its lamps.
struct SignalHead {
    /// What its lamps show. The lamp shader has the same numbers.
    enum class Mask { round, left, ahead, right, person };

    SignalId id;
    Vec3 position;      ///< of the amber lamp; red lies `lamp_spacing` above it
    double heading = 0; ///< rad, of the traffic that it is for
    SignalKind kind = SignalKind::round;
    Mask mask = Mask::round;

    static constexpr double lamp_spacing = 0.3; ///< m

    /// m from its position up to the red lamp, and down to the green. One for pedestrians has none between.
    double rise() const { return kind == SignalKind::pedestrians ? lamp_spacing / 2 : lamp_spacing; }
    /// Of the lamps that it has.
    Aspect lit(const SignalAspects& aspects) const {
        const Aspect all = aspects.of(id);
        if (kind == SignalKind::level_crossing)
            return {all.red, all.amber && !all.red, false};
        return {all.red && kind != SignalKind::filter, all.amber && kind != SignalKind::pedestrians, all.green};
    }
};

/// A road with its furniture.
struct RoadPart {
    Mesh mesh;
    std::vector<SignBoard> signs;
    std::vector<SignalHead> signals;
    std::vector<PlacedModel> models{};
};

/// It is read along the placement's x axis. `size` and `top` in m.
SignBoard sign_board(RoadSign sign, const Placement& place, Vec2 size, double top);

/// `z` counts from `foot`.
void add_pole(Mesh& mesh, Vec3 foot, Range z, double radius = 0.04);

/// Its lamps in their housing, with the amber one at the placement's origin.
void add_signal_head(RoadPart& part, SignalId id, const Placement& place, const SignalGroup& group = {});

/// What stands of a stretch, with its furniture. `cell` is the level of detail: see Detail::cell.
RoadPart road_part(Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell);

} // namespace roadloom
