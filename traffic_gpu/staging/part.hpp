// One vehicle's part in one actor's event on one piece, and how it is played.
#pragma once

#include "traffic_gpu/staging/venue.hpp"

namespace roadloom::traffic {

/// The driver, told along the ways of all venues.
struct DriverOnWay {
    double along = 0;        ///< m, of the car's front
    double speed = 0;        ///< m/s
    double acceleration = 0; ///< m/s^2, smoothed
};

/// m/s by which a vehicle that is to break down draws ahead of the driver, so as to stand in time.
inline constexpr double getaway_speed = 12;

struct Part {
    enum class Phase { preparing, acting, over };

    std::shared_ptr<const Piece> piece;
    const Actor* actor = nullptr; ///< of the piece's node
    std::size_t member = 0;       ///< its place in a platoon
    ActorSettings settings;       ///< they follow the variables until the event begins
    Venue venue;

    Phase phase = Phase::preparing;
    std::uint32_t vehicle = 0; ///< 0 while nobody plays it
    Index slot = 0;
    bool is_called = false;     ///< by a rule
    bool was_entered = false;   ///< the driver has been on the piece
    bool was_played = false;    ///< by some vehicle
    bool is_cutting_in = false; ///< it has been told to, and may not have begun
    double least_speed = 0;     ///< m/s, while the driver is close
    double acted_for = 0;       ///< s
    double meets_in = 0;        ///< s, counted down once it acts
    double kept_speed = 0;      ///< m/s as its event began

    ActorType type() const { return actor->type; }
    VehicleKind kind() const { return static_cast<VehicleKind>(actor->vehicle); }
};

/// What a part wants of its vehicle in the next step.
struct Conduct {
    double acceleration = 0; ///< m/s^2
    Role role = Role::actor;
    Cue cue;
    std::optional<double> begins_at_gap; ///< s, in the step in which its event begins
    bool lets_go = false;                ///< of the vehicle
};

/// The side of the driver's lane on which a cut-in waits.
int waiting_side(const Part& part, const FlatLane& lane);
/// Where on its chain a vehicle of that part had best be now, m: the driver's way, or its own if it has one.
double ideal_place(const Part& part, const DriverOnWay& driver);
/// m/s, for one whose front is there.
double wanted_speed(const Part& part, const DriverOnWay& driver, double along, double length);

/// Moves the part on by `dt` s. `lane` is the one that its vehicle is in.
Conduct play(Part& part, const Handover& vehicle, const FlatLane& lane, const DriverOnWay& driver, double dt);

} // namespace roadloom::traffic
