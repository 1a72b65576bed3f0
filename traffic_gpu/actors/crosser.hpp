// A person or an animal that stands by a course, and crosses it before the driver.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "traffic_gpu/pedestrians/crossed_lanes.hpp"

namespace roadloom::traffic {

/// How the driver comes up to a place on a course.
struct Arrival {
    double distance = 0; ///< m from their front
    double t = 0;        ///< m at which they will pass it
};

/// Nothing unless the driver is bound for it, on its piece or going straight on towards that.
std::optional<Arrival> arrival_at(const Frame& frame, const Piece& piece, double s);

/// The t of the driving lanes' outer lines.
Range carriageway(const Road& road, double s);

class Crosser {
public:
    /// It stands at `settings.at`, as far from the road as lets it meet the driver at its usual speed.
    Crosser(std::shared_ptr<const Piece> piece, const Actor& actor, const ActorSettings& settings, std::uint32_t id,
            Ground& ground);

    /// Sets off, to be at `t` after that many s.
    void set_off(const ActorSettings& settings, double t, double seconds);
    /// One step. It stops short of the path of an ambient vehicle that cannot stop for it.
    void move(double dt, std::span<const VehicleState> vehicles, Ground& ground);
    void hold(const LaneNetwork& network, LaneGuidance& guidance);

    bool is_under_way() const { return speed_ > 0; }
    bool is_on_road() const;
    double s() const { return s_; }
    const Figure& figure() const { return figure_; }

private:
    Vec2 place_at(double t) const { return middle_.position.plan() + t * left_of(direction(middle_.heading)); }
    Patch strip() const;
    bool shies_from(const VehicleState& vehicle) const;
    void stand(Ground& ground);

    std::shared_ptr<const Piece> piece_;
    double s_;
    RoadPoint middle_; // on the reference line
    Range lanes_;      // of t
    double t_;
    double goal_;      // t
    double speed_ = 0; // m/s; 0 while it stands by the road
    Figure figure_;
    std::optional<CrossedLanes> crossed_;
};

} // namespace roadloom::traffic
