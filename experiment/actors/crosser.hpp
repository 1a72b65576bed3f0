// A person or an animal that stands by a road, and crosses it before the driver.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "traffic_gpu/pedestrians/crossed_lanes.hpp"

namespace roadloom::traffic {

/// How the driver comes up to the line on which one crosses.
struct Arrival {
    double distance = 0; ///< m from their front
    double t = 0;        ///< m at which they will pass it
};

class Crosser {
public:
    /// It stands at `settings.at`, as far from the road as lets it meet the driver at its usual speed.
    Crosser(std::shared_ptr<const Piece> piece, const Actor& actor, const ActorSettings& settings, std::uint32_t id,
            Ground& ground);

    /// Nothing unless the driver is bound for it: on one of its roads, or going straight on to one within `reach` m.
    std::optional<Arrival> arrival(const Frame& frame, double reach) const;
    /// Sets off, to be at `t` after that many s.
    void set_off(const ActorSettings& settings, double t, double seconds);
    /// One step. It stops short of the path of an ambient vehicle that cannot stop for it.
    void move(double dt, std::span<const VehicleState> vehicles, Ground& ground);
    void hold(const LaneNetwork& network, LaneGuidance& guidance);

    bool is_under_way() const { return speed_ > 0; }
    bool is_on_road() const;
    Vec2 middle() const { return middle_.position.plan(); }
    const Figure& figure() const { return figure_; }

private:
    Vec2 place_at(double t) const { return middle_.position.plan() + t * left_of(direction(middle_.heading)); }
    double t_of(Vec3 place) const { return cross(direction(middle_.heading), (place - middle_.position).plan()); }
    void add_roads_beside();
    std::optional<Arrival> arrival_by_lanes(const Frame& frame, double reach) const;
    Patch strip() const;
    bool shies_from(const VehicleState& vehicle) const;
    void stand(Ground& ground);

    std::shared_ptr<const Piece> piece_;
    std::vector<RoadPosition> cuts_; // where it crosses roads; the first is its own
    RoadPoint middle_;               // on the reference line
    Range lanes_;                    // of t
    double t_ = 0;
    double goal_ = 0;  // t
    double speed_ = 0; // m/s; 0 while it stands by the road
    Figure figure_;
    std::optional<CrossedLanes> crossed_;
};

} // namespace roadloom::traffic
