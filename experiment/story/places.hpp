// Finds the places, routes and trajectories of a storyboard in the world.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// For one question. It lays each route and trajectory once, however often they are named.
class PlaceFinder {
public:
    explicit PlaceFinder(Playing& playing) : playing_(playing) {}

    /// Nothing where it goes by an entity that is absent, or by a road that is not there.
    std::optional<FoundPlace> find(const Place& place);
    /// Null likewise. `entity` is the one that is to take it.
    std::shared_ptr<const LaidRoute> lay(const PlannedRoute& route, std::optional<EntityIndex> entity = {});
    std::shared_ptr<const SampledPath> lay(const Trajectory& trajectory, std::optional<EntityIndex> entity = {});

    /// Whether nothing that it has found hangs on entities or variables.
    bool is_fixed() const { return is_fixed_; }

private:
    double read(const Parameter& parameter);
    std::optional<FoundPlace> locate(const WorldPlace& place, const Place& whole);
    std::optional<FoundPlace> locate(const TrackPlace& place, const Place& whole);
    std::optional<FoundPlace> locate(const SitePlace& place, const Place& whole);
    std::optional<FoundPlace> locate(const RelativePlace& place, const Place& whole);
    std::optional<FoundPlace> locate(const RoutePlace& place, const Place& whole);
    std::optional<FoundPlace> locate(const TrajectoryPlace& place, const Place& whole);
    std::optional<FoundPlace> along_road(const RelativePlace& place, const Place& whole);
    std::optional<FoundPlace> where_is(EntityIndex entity);

    std::vector<PathVertex> vertices_of(const Trajectory& trajectory, std::optional<EntityIndex> entity);
    std::vector<PathSample> clothoids_of(const Trajectory& trajectory, std::optional<EntityIndex> entity);
    std::vector<PathSample> samples_of(const Trajectory& trajectory, std::optional<EntityIndex> entity);

    Playing& playing_;
    bool is_fixed_ = true;
    std::size_t samples_left_ = 100000;
    std::map<const PlannedRoute*, std::shared_ptr<const LaidRoute>> routes_;
    std::map<const Trajectory*, std::shared_ptr<const SampledPath>> paths_;
};

/// On the surface that is nearest to the height `z`, or without one on the lowest.
FoundPlace place_on_ground(Playing& playing, Vec2 point, std::optional<double> z, double heading);

/// Where an entity is along the roads, and which way it faces there. Nothing far from them.
std::optional<LaneCursor> cursor_of(const Playing& playing, EntityIndex entity);

} // namespace roadloom
