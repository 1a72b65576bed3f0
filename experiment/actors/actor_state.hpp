// The state of one vehicle of one actor on one piece.
#pragma once

#include "experiment/actors/event_site.hpp"

namespace roadloom::traffic {

/// The driver, measured along the way of any site: all start with the driver's lane.
struct DriverOnWay {
    double along = 0;           ///< m, of the car's front
    double speed = 0;           ///< m/s
    double acceleration = 0;    ///< m/s^2, smoothed
    double pace = 1;            ///< their usual speed, as a share of what the lane allows
    double queue_in = HUGE_VAL; ///< m to the vehicle ahead, if that stands or crawls
    double stood_for = 0;       ///< s for which they have stood, other than for people who cross
    bool has_set_off = false;
};

/// m/s below which a time gap means little.
inline constexpr double slowest_driver = 3;

/// What a vehicle of a stream has beside that. The timetable's time is its `meets_in`.
struct StreamState {
    double pace = 1;                 ///< at which the timetable runs
    double pace_change = 0;          ///< 1/s
    double along = 0;                ///< m of its own way, of its front
    double speed = 0;                ///< m/s
    std::optional<double> driver_at; ///< m of its own way at which the driver's car is in its path
    double driver_speed = 0;         ///< m/s along that
    std::optional<double> late_by;   ///< s behind the timetable at which it came to the driver's path
    bool is_running = false;         ///< vehicles keep to the timetable, so it may no longer jump
    bool has_begun = false;          ///< its event
    bool is_past_line = false;       ///< the driver
    bool is_decided = false;         ///< which gap they take
};

/// What an actor wants of its vehicle in the next step.
struct MotionCommand {
    double acceleration = 0; ///< m/s^2
    Role role = Role::actor;
    Manoeuvre manoeuvre;
    std::optional<double> begins_at_gap; ///< s, in the step in which its event begins
    double past_at = 0;                  ///< m by which that event lies beyond the spot
    bool lets_go = false;                ///< of the vehicle
};

struct ActorState {
    enum class Phase { preparing, acting, over };

    std::shared_ptr<const Piece> piece;
    const Actor* actor = nullptr; ///< of the piece's node
    std::size_t member = 0;       ///< its place in a platoon
    ActorSettings settings;       ///< they follow the variables until the event begins
    EventSite site;

    Phase phase = Phase::preparing;
    std::uint32_t vehicle = 0; ///< 0 while nobody plays it
    Index slot = 0;
    Index lane = none;          ///< of its vehicle
    int events = 0;             ///< that have begun
    bool is_called = false;     ///< by a rule, for an event that has yet to begin
    bool was_entered = false;   ///< the driver has been on its road, or in its junction
    bool was_played = false;    ///< by some vehicle
    bool is_stand_in = false;   ///< its vehicle was an ambient one
    bool awaits_onset = false;  ///< its entrance is done, and its actions have yet to mark the event
    bool is_cutting_in = false; ///< it has been told to, and may not have begun
    bool is_stopping = false;   ///< one that breaks down has begun to
    bool is_on_cue = false;     ///< its event began when a rule said so, and not by the driver's place
    double least_speed = 0;     ///< m/s, while the driver is close
    double stood_for = 0;       ///< s for which its vehicle has stood still in view
    double meets_in = 0;        ///< s until the driver is expected at the spot; counted down once it acts
    StreamState stream{};
    MotionCommand motion; ///< of its entrance, in this step

    RoadElement element() const { return piece->element_of(actor->road); }
    ActorType type() const { return actor->type; }
    VehicleKind kind() const { return static_cast<VehicleKind>(actor->vehicle); }
    bool holds_gap() const { return type() == ActorType::lead || type() == ActorType::cut_in; }
};

/// Null while the traffic does not hand its vehicle over.
const Handover* handover_of(const StepReport& report, const ActorState& state);
/// Its vehicle drives on as ambient traffic.
void let_go(ActorState& state);
/// A lead or a cut-in whose event is over waits for a rule to call it again.
void prepare_again(ActorState& state);

/// m/s^2 with which an actor takes up a speed.
double towards(double wanted, double speed);
/// m/s by which to be slower than in the end, so as to lose `spare` m while speeding up at no more than `rate`.
double slower_by(double spare, double rate);
/// s; infinite for one who stands.
double time_gap(double gap, double speed);

} // namespace roadloom::traffic
