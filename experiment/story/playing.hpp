// All that a storyboard's actions and conditions work on.
#pragma once

#include "experiment/story/itinerary.hpp"
#include "experiment/story/sampled_path.hpp"
#include "experiment/story/story_player.hpp"
#include "scenario/model/entity_size.hpp"
#include "scenario/model/storyboard.hpp"

namespace roadloom {

/// No number of a storyboard counts beyond these, so that all sums stay finite.
inline constexpr double largest_story_number = 1e8;
inline constexpr double fastest_entity = 1000; ///< m/s
/// m/s^2 at which an entity makes up for having been held back.
inline constexpr double recovery_acceleration = 2;

inline double bounded_number(double value) {
    return std::isnan(value) ? 0 : std::clamp(value, -largest_story_number, largest_story_number);
}

/// A Place in the world.
struct FoundPlace {
    Vec3 position;
    double heading = 0;       ///< rad
    bool has_heading = false; ///< the place names one
    std::optional<RoadPosition> on_road;
    bool is_by_road = false; ///< it lies on that road or at its side, or is given by it
    std::optional<int> lane; ///< that it is given by
    std::shared_ptr<const LaidRoute> route;
};

/// A place that an entity is heading for.
struct AimedPlace {
    FoundPlace place;
    std::shared_ptr<const SampledPath> path; ///< the last that the entity was on
    double s = 0;                            ///< m along that, where it passes the place
};

/// A longitudinal action under way.
struct SpeedTask {
    std::size_t element = 0;
    const Action* action = nullptr;
    double elapsed = 0;                ///< s
    double from = 0;                   ///< m/s at its start
    double target = 0;                 ///< m/s
    double rate = 0;                   ///< m/s^2
    double duration = 0;               ///< s
    double phase = 0;                  ///< rad, of a sine
    std::vector<ProfilePoint> profile; ///< m/s over s of time

    int sign = 1;                           ///< of a gap, 1 behind the other; of an arrival, -1 in reverse
    std::optional<double> other_speed;      ///< m/s in the last step; none until both of a gap are there
    double other_acceleration = 0;          ///< m/s^2, smoothed
    std::array<AimedPlace, 2> destinations; ///< its own and the other's
    bool is_steady = false;                 ///< an arrival has reached its final speed
};

/// A lateral action under way.
struct SteeringTask {
    std::size_t element = 0;
    const Action* action = nullptr;
    Transition::Curve curve = Transition::Curve::step;
    double from = 0;   ///< LaneCursor::shift at its start
    double extent = 0; ///< s, or m
    bool is_by_distance = false;
    double progress = 0; ///< from 0 to 1
    Fittings indicator = 0;
    int side = 1;          ///< of a side gap: 1 on the other's left
    double side_speed = 0; ///< m/s to the left

    std::shared_ptr<const SampledPath> path; ///< of a trajectory, and so are the rest
    bool is_closed = false;
    double s = 0;                ///< m
    int gear = 0;                ///< -1 where it takes the path backwards; 0 until it has moved
    std::optional<double> clock; ///< s of the path's own time, where that sets the speed
    double time_scale = 1;
    bool is_held_back = false;
};

/// What the player keeps of an entity beside its EntityState.
struct EntityMotion {
    std::optional<LaneCursor> cursor; ///< while it follows a road
    Itinerary itinerary;
    double yaw = 0;        ///< rad to the left of its way, which it loses as it moves
    double slip = 0;       ///< rad by which its way leaves that of its lane
    double body_slip = 0;  ///< rad: as much of that as its body has taken up
    double told_speed = 0; ///< m/s
    std::optional<SpeedTask> speed_task;
    std::optional<SteeringTask> steering_task;

    std::optional<Pose> left_at;       ///< by the player. If it is elsewhere, the caller has moved it.
    std::optional<RoadPosition> found; ///< the `on_road` that the player has found for the caller
    bool has_been_present = false;
    bool is_cued = false;
    double standing_time = 0; ///< s
    double off_road_time = 0;
    double road_end_time = 0;
};

struct Playing {
    std::shared_ptr<const Storyboard> storyboard;
    std::shared_ptr<const Piece> piece;
    std::vector<EntityState> states;
    std::vector<EntityMotion> motions;
    std::vector<double> variables;
    RoadGraph roads;
    Evaluator evaluator;
    double time = 0; ///< s
    double dt = 0;   ///< s
    bool is_initialising = false;
    const StoryScene* scene = nullptr; ///< during a call
    StoryOutcome outcome;
    /// The elements whose actions others have taken over from, since this was last cleared.
    std::vector<std::size_t> overridden;

    double read(const Parameter& parameter) { return bounded_number(parameter.read(evaluator, scene->values)); }
    /// Its magnitude; infinite where there is none.
    double read_limit(const std::optional<Parameter>& limit) { return limit ? std::abs(read(*limit)) : HUGE_VAL; }
    const Entity& entity(EntityIndex index) const { return storyboard->entities[index]; }
    Ground& ground() const { return scene->ground; }
};

} // namespace roadloom
