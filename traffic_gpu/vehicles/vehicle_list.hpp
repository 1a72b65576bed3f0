// From the device's poses to the vehicles of a frame.
#pragma once

#include "traffic_gpu/vehicles/near_zone.hpp"

namespace roadloom::traffic {

class VehicleList {
public:
    /// Lists those within `range` m in plan, sorted by id. `poses` are relative to `eye`.
    void fill(std::span<const VehiclePose> poses, Vec3 eye, double range, const NearZone& near_zone,
              std::vector<VehicleState>& into);

private:
    struct Entry {
        std::uint32_t id = 0;
        Index slot = 0;
    };

    void renew_order(std::span<const VehiclePose> poses);

    std::vector<Entry> order_;             // by id; few come or go in a step, so it is kept
    std::vector<std::uint32_t> listed_id_; // by slot; 0 for one that is not in the order
    std::vector<Index> pose_of_;           // by slot; that of another vehicle where its own was not seen
};

} // namespace roadloom::traffic
