// From a place in a lane to a place in the world.
#pragma once

#include "traffic_gpu/vehicles/kernels/routes.hpp"

namespace roadloom::traffic {

/// The point of a vehicle's path at an s, which may lie in a lane before or after its own.
template <typename Real>
ON_DEVICE LanePoint<Real> path_point(const LaneArrays& arrays, const Vehicle& vehicle, Real s,
                                     const std::array<double, 3>& origin) {
    Index lane = vehicle.lane;
    Real along = s;
    for (Cursor at = cursor_of(vehicle); along > arrays.lanes[lane].length && walk_on(arrays, vehicle, at);) {
        along -= arrays.lanes[lane].length;
        lane = at.lane;
    }
    for (std::uint32_t hops = 0; along < 0 && hops < most_hops && arrays.lanes[lane].previous.count > 0; ++hops) {
        lane = lane_before(arrays, vehicle, lane);
        along += arrays.lanes[lane].length;
    }
    LanePoint<Real> point = lane_point(arrays, lane, along, origin);
    const Real left = bounded<Real>((vehicle.change_end - s) / vehicle.change_length, 0, 1);
    const Real offset =
        vehicle.shift * left * left * (3 - 2 * left) + (vehicle.kind == VehicleKind::truck ? point.swing : 0);
    point.place[0] -= offset * point.tangent[1];
    point.place[1] += offset * point.tangent[0];
    point.place[2] += offset * point.bank;
    return point;
}

/// The middle of the vehicle's box on the ground, and a unit vector along it. Two points of its axis lie on the path,
/// so that in a bend it juts out equally on both sides.
template <typename Real>
ON_DEVICE LanePoint<Real> body_pose(const LaneArrays& arrays, const Vehicle& vehicle, Real s,
                                    const std::array<double, 3>& origin) {
    const LanePoint<Real> front = path_point<Real>(arrays, vehicle, s - Real(0.146) * vehicle.length, origin);
    const LanePoint<Real> rear = path_point<Real>(arrays, vehicle, s - Real(0.854) * vehicle.length, origin);
    LanePoint<Real> body{{}, {}, (front.bank + rear.bank) / 2};
    Real size = Real(1e-12);
    for (int axis = 0; axis < 3; ++axis) {
        body.place[axis] = (front.place[axis] + rear.place[axis]) / 2;
        body.tangent[axis] = front.place[axis] - rear.place[axis];
        size += squared(body.tangent[axis]);
    }
    const Real scale = 1 / std::sqrt(size);
    for (Real& part : body.tangent)
        part *= scale;
    return body;
}

/// Whether a lane keeps to a direction within 0.005 rad between two s, which lie in it.
ON_DEVICE bool runs_straight(const LaneArrays& arrays, const FlatLane& lane, float from, float to,
                             const std::array<float, 3>& direction) {
    constexpr float most_turn = 0.005F;
    const float step = lane.length / static_cast<float>(lane.pieces);
    const Knot* first = arrays.knots + lane.first_knot + static_cast<int>(from / step);
    const Knot* last = arrays.knots + lane.first_knot + lesser(static_cast<int>(to / step) + 1, +lane.pieces);
    for (const Knot* knot = first; knot <= last; ++knot)
        for (int axis = 0; axis < 3; ++axis) {
            const float chord = knot < last ? (knot[1].place[axis] - knot->place[axis]) / step : direction[axis];
            if (greater(std::abs(knot->tangent[axis] - direction[axis]), std::abs(chord - direction[axis])) >
                    most_turn ||
                knot->swing != 0)
                return false;
        }
    return true;
}

/// A far vehicle's last exact pose. It holds while the vehicle stands, and is carried on where the lane runs straight,
/// which spares fetching the lane and its knots from memory.
struct KeptPose {
    static constexpr float nearest = 300;   // m from the eye; nearer, the error of a kept pose could be seen
    static constexpr float longest_run = 2; // m; the error grows with it, and is 3 cm at 2

    std::uint32_t id = 0;
    Index lane = none;
    float s = 0;   ///< m
    float run = 0; ///< m beyond `s` for which it holds
    std::array<double, 3> place{};
    std::array<float, 3> tangent{};
    float bank = 0;

    ON_DEVICE bool holds_for(const Vehicle& vehicle, float now, const std::array<double, 3>& eye) const {
        return id == vehicle.id && lane == vehicle.lane && now >= s && now <= s + run && !vehicle.is_changing() &&
               !vehicle.is_actor() && squared(place[0] - eye[0]) + squared(place[1] - eye[1]) > nearest * nearest;
    }

    ON_DEVICE LanePoint<float> moved_to(float now, const std::array<double, 3>& eye) const {
        LanePoint<float> body{{}, tangent, bank};
        for (int axis = 0; axis < 3; ++axis)
            body.place[axis] = static_cast<float>(place[axis] - eye[axis]) + (now - s) * tangent[axis];
        return body;
    }

    ON_DEVICE void renew(const LaneArrays& arrays, const Vehicle& vehicle, float now, const LanePoint<float>& body,
                         const std::array<double, 3>& eye) {
        if (vehicle.is_actor() || squared(body.place[0]) + squared(body.place[1]) < squared(0.9F * nearest)) {
            lane = none; // it would not hold in the next step
            return;
        }
        const FlatLane& its = arrays.lanes[vehicle.lane];
        const bool is_inside = now >= vehicle.length && now + longest_run < its.length && !vehicle.is_changing();
        run = is_inside && runs_straight(arrays, its, now - vehicle.length, now + longest_run, body.tangent)
                  ? +longest_run
                  : 0;
        id = vehicle.id;
        lane = vehicle.lane;
        s = now;
        for (int axis = 0; axis < 3; ++axis)
            place[axis] = eye[axis] + body.place[axis];
        tangent = body.tangent;
        bank = body.bank;
    }
};

} // namespace roadloom::traffic
