// The driver as the traffic knows them: in which lanes they are, and which they are about to take.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/vehicles/driver_intent.hpp"
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

namespace roadloom::traffic {

class DriverLanes {
public:
    explicit DriverLanes(const LaneNetwork& network) : network_(network) {}

    /// `near` are the last step's handovers. `intent` is null for a human.
    void follow(const DriverState& driver, const DriverIntent* intent, std::span<const Handover> near,
                StepInput& orders);

    /// The driver's slot whose lane the front of their car is in.
    Index own_slot() const { return own_slot_; }
    /// m after which the automatic driver is to wait: for a gap to change lanes, or for a vehicle that turns round.
    double hold() const { return hold_; }

private:
    /// The front of the car, told from a lane.
    struct Spot {
        Index lane = none;
        double s = 0;
        double offset = 0; ///< m to the left
        double turn = 0;   ///< rad from the lane's direction
        double rise = 0;   ///< m

        double misfit() const { return std::abs(offset) + 3 * std::abs(turn); }
    };

    const FlatLane& lane(Index index) const { return network_.lanes()[index]; }
    Spot spot_on(Index index, double guess) const;
    bool holds(const Spot& spot, bool is_human) const;
    Spot search(const Spot& present, bool is_human);
    void track(double travel, bool is_human);
    void find_way(const Spot& from, const DriverIntent& intent);
    bool is_clear(const Spot& spot, double speed, std::span<const Handover> near) const;
    double run_side_by_side() const;
    int merge_side(const DriverIntent* intent, Index wanted, double speed) const;
    void wait_for_turners(std::span<const Handover> near);

    const LaneNetwork& network_;
    Vec3 front_;
    double heading_ = 0;
    Spot own_;
    std::vector<Index> nearby_;
    std::optional<Vec2> nearby_from_;
    FixedList<Index, 12> way_;
    FixedList<Index, 12> just_entered_;
    Index way_from_ = none;
    bool has_claimed_ = false; ///< the lanes that it is changing into
    Index own_slot_ = 0;
    double hold_ = far_away;
};

} // namespace roadloom::traffic
