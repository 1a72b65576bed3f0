// The vehicles around the driver. They move on the CPU in double precision: each steers for a point ahead on its path
// (pure pursuit), and is then projected back onto its lane. Whom they follow is still settled on the device, so that
// there is one order of way for all. They also see the driver's car wherever it is, in a lane or not.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/vehicles/kernels/engine.hpp"

namespace roadloom::traffic {

class NearZone {
public:
    static constexpr double radius = 150; ///< m

    /// Moves the vehicles of the last report by one step. The result holds until the next call.
    std::span<const HostMotion> step(const LaneArrays& lanes, const StepContext& context,
                                     std::span<const Handover> handovers, const DriverState& driver, bool is_human);

    /// m by which a vehicle is off its path; zero for one that is not near.
    Vec2 deviation(Index slot) const;
    std::size_t size() const { return members_.size(); }

private:
    struct Member {
        Index slot = 0;
        std::uint32_t id = 0;
        Pose front;
        double speed = 0; ///< m/s
        Vec2 deviation;
        float shift = 0; ///< as in Vehicle
    };

    std::vector<Member> members_; ///< by slot
    std::vector<Member> earlier_;
    std::vector<HostMotion> steered_;
};

} // namespace roadloom::traffic
