#include "traffic_gpu/pedestrians/sweeps.hpp"

#include "traffic_gpu/pedestrians/ribbons.hpp"
#include "traffic_gpu/vehicles/kernels/others.hpp"
#include "traffic_gpu/vehicles/kernels/poses.hpp"

namespace roadloom::traffic {
namespace {

constexpr double gentle_curvature = 1.0 / 60; // 1/m at which a truck juts out by 0.1 m

bool bends(const LaneNetwork& network, const FlatLane& lane) {
    const std::span knots(network.arrays().knots + lane.first_knot, lane.pieces + 1U);
    return std::ranges::adjacent_find(knots, [&](const Knot& a, const Knot& b) {
               return std::hypot(a.tangent[0] - b.tangent[0], a.tangent[1] - b.tangent[1]) >
                      gentle_curvature * lane.length / lane.pieces;
           }) != knots.end();
}

} // namespace

Patch box_of(VehicleKind kind, Vec3 middle, Vec2 axis) {
    return {{middle.plan(), axis / norm(axis), build_of(kind).length / 2, build_of(kind).width / 2}, middle.z};
}

Patch patch_of(const VehicleState& vehicle) {
    const VehicleBuild build = vehicle.build();
    const Vec2 axis = direction(vehicle.heading);
    return {{vehicle.position.plan(), axis / norm(axis), build.length / 2, build.width / 2}, vehicle.position.z};
}

Patch largest_vehicle_at(const LaneNetwork& network, Index lane, double s) {
    const VehicleKind kind = network.fits_trucks(lane) ? VehicleKind::truck : VehicleKind::van;
    const LanePoint<double> body =
        body_pose(network.arrays(), Vehicle{.lane = lane, .length = build_of(kind).length, .kind = kind}, s, {});
    return box_of(kind, to_vector(body.place), {body.tangent[0], body.tangent[1]});
}

Outline lane_bounds(const LaneNetwork& network, Index lane) {
    return Outline::disc(network.bounds(lane).centre, network.bounds(lane).radius + longest_vehicle + 2);
}

bool may_sweep_pavements(const LaneNetwork& network, Index lane) {
    const FlatLane& its = network.lanes()[lane];
    // Every course ends in a turning place, which is used only where nothing else leads on.
    if (its.is_turning_place)
        return std::ranges::any_of(its.previous, [&](Index before) {
            return std::ranges::none_of(network.lanes()[before].next, [&](Index next) {
                return network.lanes()[next].reachability > its.reachability;
            });
        });
    if (its.length == 0)
        return false;

    return its.zones > 0 || bends(network, its) || network.note(lane).origin.may_cover_pavement;
}

std::vector<Patch> sweep_of(const LaneNetwork& network, Index lane) {
    const FlatLane& its = network.lanes()[lane];
    const int stride = its.zones > 0 || its.is_turning_place || bends(network, its) ? 1 : 4; // m
    std::vector<Patch> sweep;
    for (int metre = 0; metre <= static_cast<int>(its.length + longest_vehicle); metre += stride)
        sweep.push_back(largest_vehicle_at(network, lane, metre));
    return sweep;
}

} // namespace roadloom::traffic
