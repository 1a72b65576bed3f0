// Where on its road an actor stands, for a driver who comes by a certain way.
#pragma once

#include "base/expressions/expression.hpp"
#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "scenario/model/place.hpp"
#include "traffic_gpu/vehicles/lanes/lane_chain.hpp"

namespace roadloom::traffic {

/// How the driver comes along one road of a piece.
struct DriversCourse {
    bool with_s = true;
    std::optional<std::pair<int, double>> lane; ///< its id, and an s at which it has that
};

/// By their `way` where that leads over the road, and else by how they face or which end is nearer.
DriversCourse course_on(const Piece& piece, std::size_t road, double s, const LaneChain& way,
                        const LaneNetwork& network, const Frame& frame);

struct StandingPlace {
    RoadPosition position;
    double heading = 0;     ///< rad, in the world
    bool has_lane = true;   ///< false where the lane that it asks for is not there
    bool is_on_road = true; ///< false where its s lies beyond the road's ends
};

/// `road` is the piece's.
StandingPlace standing_place(const SitePlace& place, const Piece& piece, std::size_t road, const DriversCourse& course,
                             Ground& ground, Evaluator& evaluator, const OperandValues& values);

} // namespace roadloom::traffic
