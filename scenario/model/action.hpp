// What an entity can be told to do. An action is longitudinal, lateral, both or neither, and takes over from those
// of its kind that the entity is still busy with.
#pragma once

#include "scenario/model/place.hpp"

namespace roadloom {

/// How a value goes from what it is to its target.
struct Transition {
    enum class Curve { step, linear, cubic, sinusoidal };
    enum class By { rate, time, distance };

    Curve curve = Curve::step;
    By by = By::time;
    Parameter value; ///< the peak rate per s, the s or the m
};

/// How a distance between two is measured.
struct Measuring {
    enum class Axis { straight, longitudinal, lateral };
    enum class Along { entity, road, lane, trajectory };

    Axis axis = Axis::longitudinal;
    Along along = Along::road;
    bool is_between_boxes = true; ///< else between the reference points
};

struct MotionLimits {
    std::optional<Parameter> acceleration; ///< m/s^2
    std::optional<Parameter> deceleration; ///< m/s^2
    std::optional<Parameter> speed;        ///< m/s
    std::optional<Parameter> rising_jerk;  ///< m/s^3 by which the acceleration may rise
    std::optional<Parameter> falling_jerk; ///< and fall
};

struct SpeedTarget {
    Parameter value;               ///< m/s, or a factor
    std::optional<EntityIndex> of; ///< whose speed the value is added to, or multiplies
    bool is_factor = false;
};

struct SpeedAction {
    SpeedTarget target;
    Transition transition;
    bool is_continuous = false; ///< it follows the other's speed, and never ends
    bool only_slows = false;    ///< one that is slower than the target keeps its speed
};

/// Straight lines from the present speed through the points.
struct SpeedProfileAction {
    struct Entry {
        std::optional<Parameter> after; ///< s from the entry before; without it, as fast as the limits allow
        Parameter speed;                ///< m/s
    };

    std::vector<Entry> entries;
    std::optional<EntityIndex> of; ///< whose speed is added
    MotionLimits limits;
};

/// The speed swings about a mean, upward first. It never ends.
struct SineAction {
    std::optional<Parameter> mean; ///< m/s; else the present speed
    Parameter amplitude;           ///< m/s
    Parameter period;              ///< s
};

/// Takes up a distance to another, ahead or behind. Without limits it jumps there.
struct GapAction {
    enum class Order { either, behind, ahead };

    EntityIndex to = 0;
    Parameter gap; ///< m, or s at the speed of the one behind
    bool is_time = false;
    Order order = Order::either;
    Measuring measuring;
    bool is_continuous = false;
    std::optional<MotionLimits> limits;
};

/// The same across the road.
struct SideGapAction {
    EntityIndex to = 0;
    Parameter gap;            ///< m
    std::optional<Side> side; ///< of the other; else that on which it is
    bool is_between_boxes = true;
    bool is_continuous = false;
    std::optional<MotionLimits> limits;
};

struct LaneChangeAction {
    int lane = 0;                  ///< its id, or with `of`, the lanes to the left of that entity's as it faces
    std::optional<EntityIndex> of; ///< it may be the entity itself
    Parameter offset;              ///< m of t from the new lane's middle
    Transition transition;
    bool indicates = false;
};

struct LaneOffsetAction {
    Parameter offset;              ///< m of t from its lane's middle
    std::optional<EntityIndex> of; ///< whose offset is added
    bool is_to_own_left = false;   ///< the offset counts to the entity's left, and not along t
    Transition transition;
    std::optional<Parameter> most_acceleration; ///< m/s^2 sideways; it sets the time, in place of the transition's
    bool is_continuous = false;
};

/// The way at the junctions ahead. It ends at once, and the route stays.
struct RouteAction {
    enum class Turn { left, straight, right };

    std::shared_ptr<const PlannedRoute> route; ///< with one waypoint, the way there from where the entity is
    std::vector<Turn> turns;                   ///< in its place: at each junction in turn
};

struct TrajectoryAction {
    struct Timing {
        bool is_absolute = false; ///< times count from the storyboard's start, and not from the action's
        double offset = 0;        ///< s
        double scale = 1;
    };

    std::shared_ptr<const Trajectory> trajectory;
    std::optional<Timing> timing; ///< without it, the entity's speed is left to other actions
    Parameter start;              ///< m along it
};

/// Sets the speed so as to be at a place when another is at theirs.
struct ArriveAction {
    Place place;
    EntityIndex with = 0;
    Place their_place;
    Parameter early;                        ///< s before the other
    std::optional<SpeedTarget> final_speed; ///< `of` is the other, where it is relative
    Parameter steady;                       ///< m, or s, before the place from which the final speed holds
    bool is_steady_time = false;
    double tolerance = 1; ///< m within which each counts as there
    double their_tolerance = 1;
    MotionLimits limits;
};

/// Puts an entity somewhere at once, in view or not. One that was absent is there from then on.
struct TeleportAction {
    Place place;
};

struct VanishAction {};

/// It stays where it is and moves on, but is neither drawn nor touched.
struct VisibilityAction {
    bool is_visible = true;
};

struct FittingAction {
    Fittings on = 0;
    Fittings off = 0;
    bool is_while_running = false; ///< what it switches on goes off when its element ends
};

/// Eases into the middle of the nearest driving lane that runs its way, and leaves the entity to the traffic there.
struct AmbientAction {};

/// From here on the driver's reaction is timed, and the `stage` event is written.
struct OnsetAction {};

/// Sets one of Storyboard::variables.
struct VariableAction {
    enum class Verb { set, add, multiply };

    std::size_t variable = 0;
    Verb verb = Verb::set;
    double value = 0;
};

/// Asks something of the drive: one of Storyboard::requests.
struct RequestAction {
    std::size_t request = 0;
};

using Action = std::variant<SpeedAction, SpeedProfileAction, SineAction, GapAction, SideGapAction, LaneChangeAction,
                            LaneOffsetAction, RouteAction, TrajectoryAction, ArriveAction, TeleportAction, VanishAction,
                            VisibilityAction, FittingAction, AmbientAction, OnsetAction, VariableAction, RequestAction>;

} // namespace roadloom
