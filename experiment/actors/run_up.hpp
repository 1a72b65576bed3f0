// How an entity that a storyboard starts in motion gets there: it waits further back, off the lanes, and sets off in
// time.
#pragma once

#include "experiment/story/entity_state.hpp"
#include "instantiation/frame.hpp"
#include "instantiation/lanes/tracker.hpp"

namespace roadloom::traffic {

class RunUp {
public:
    static constexpr double longest = 400; ///< m

    /// Back along its road, or else in a straight line, as far as that is out of `sight`, if there is one.
    /// `driver` is where the storyboard has their car at its start.
    RunUp(const EntityState& start, const EntityState& driver, Ground& ground, const Sight* sight, Side drive_on);

    /// Where it waits.
    void place(EntityState& state) const;
    /// On by `dt` s, to be at its start in `time_left` s from now. `driver` is where their car is.
    void step(EntityState& state, double time_left, Vec2 driver, double dt);
    /// Puts it on the very spot if it is near that. Else it goes on from where it is, and takes up its speed.
    void finish(EntityState& state) const;

private:
    struct PathPoint {
        Vec3 position;
        double heading = 0; ///< rad
    };

    /// Returns its far end, if it follows a road.
    std::optional<RoadPosition> lay_path(Ground& ground, const Sight* sight);
    double length() const;

    EntityState start_;
    std::vector<PathPoint> path_; // back from its start, evenly spaced
    double to_go_ = 0;            // m
    double behind_ = 0;           // m by which it starts behind the driver in their lane, else 0
    double lay_by_ = 0;           // m to the left at which it waits
    double aside_ = 0;            // m to the left
};

} // namespace roadloom::traffic
