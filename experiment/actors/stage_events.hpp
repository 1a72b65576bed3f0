// What actors read of a drive, and the events that they report.
#pragma once

#include "instantiation/personality.hpp"
#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// The present value of a variable of a network, which may be an earlier revision.
using VariableReader = std::function<double(const Network&, std::size_t)>;

/// An actor's event begins.
struct Staged {
    std::string actor;
    ActorType type = ActorType::lead;
    std::uint32_t vehicle = 0; ///< or the figure's id
    std::string node;
    PieceId piece = 0;
    double gap = 0;          ///< s, as it is; infinite for a driver who stands
    double speed = 0;        ///< m/s, the driver's
    double react_within = 0; ///< s

    // Of a vehicle only.
    VehicleKind kind = VehicleKind::saloon;
    VehicleKind asked_kind = VehicleKind::saloon;
    double actor_speed = 0; ///< m/s
    double past_at = 0;     ///< m along the driver's way from the actor's place to where the event is
    bool paths_meet = true; ///< not where the driver is known to turn off before a crossing actor's path
};

/// The driver has gone by, and the event has not taken place.
struct StageMissed {
    std::string actor;
    std::string node;
    PieceId piece = 0;
    std::string reason;
};

inline constexpr const char* past_the_end = "a formula has made its course too short for its place";

using StageEvent = std::variant<Staged, StageMissed>;

} // namespace roadloom
