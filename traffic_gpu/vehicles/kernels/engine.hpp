// The vehicles on one device, and what crosses the bus to and from it.
#pragma once

#include "traffic_gpu/device/transfer.hpp"
#include "traffic_gpu/vehicles/kernels/traffic_state.hpp"

#include <span>
#include <vector>

namespace roadloom::traffic {

struct LaneEdits {
    Edited<FlatLane> lanes;
    Edited<Knot> knots;
    Edited<Zone> zones;
    std::span<const Index> emptied; ///< lanes whose vehicles leave, sorted
};

/// A vehicle that is to enter a free slot. It is turned away if there is no room for it.
struct SpawnRequest {
    Index slot = 0;
    std::uint32_t id = 0;
    Index lane = 0;
    float s = 0;
    VehicleKind kind = VehicleKind::saloon;
    Personality personality;
    bool is_actor = false; ///< its actor has made room for it
    float speed = 0;       ///< m/s, of an actor
    float length = 0;      ///< m, in place of its kind's
};

/// How the near zone or its actor has moved a vehicle in this step.
struct HostMotion {
    Index slot = 0;
    Role role = Role::near; ///< `far` hands it back
    float speed = 0;        ///< m/s, before the step
    float acceleration = 0;
    float travel = 0; ///< m of s
    Manoeuvre manoeuvre;
};

/// Where one of the driver's slots is after this step.
struct DriverSlot {
    Index lane = none;
    float s = 0;
    float speed = 0;
    Role role = Role::bystander;
    std::int8_t merge_side = -1; ///< on which they wait to be let in
};

struct StepInput {
    StepContext context;
    std::span<const HostMotion> steered;
    std::array<DriverSlot, driver_slots> driver;
};

/// Which vehicles the host wants to read after a step.
struct ReportRequest {
    std::array<double, 3> eye{};
    float view = 0; ///< m within which poses are wanted
    float near = 0; ///< m within which vehicles are handed over
};

struct VehiclePose {
    Index slot = 0;
    std::uint32_t id = 0;
    LanePoint<float> body{}; ///< relative to the eye
    float speed = 0;
    float acceleration = 0;
    Personality personality;
    VehicleKind kind = VehicleKind::saloon;
    std::int8_t indicator = 0;
    bool is_changing = false;
    bool is_actor = false;
    Index lane = none;
    float s = 0; ///< m, of its front
};

/// All that the host needs to move a vehicle itself.
struct Handover {
    Index slot = 0;
    Vehicle vehicle;
    float s = 0;
    FollowingState<float> situation;
    Index ahead = none;         ///< for the driver: the slot of the next vehicle in their lane
    float gap_ahead = far_away; ///< m
};

struct StepReport {
    std::vector<VehiclePose> poses;  ///< by slot
    std::vector<Handover> handovers; ///< by slot
};

class Engine {
public:
    virtual ~Engine() = default;

    virtual void edit_lanes(const LaneEdits& edits) = 0;
    /// By FlatLane::signal. They hold until the next call.
    virtual void set_aspects(std::span<const Aspect> aspects) = 0;
    /// The caller assigns slots, and rising ids. A vehicle that finds no room is listed among the departures.
    virtual void inject(const StepContext& context, std::span<const SpawnRequest> spawns) = 0;
    /// The slots are listed among the departures.
    virtual void remove(std::span<const Index> slots) = 0;
    virtual void step(const StepInput& input) = 0;
    virtual void set_personality(Index slot, Personality personality) = 0;

    virtual void report(const ReportRequest& request, StepReport& into) = 0;
    /// The slots that have come free since the last call.
    virtual std::vector<Index> take_departures() = 0;
    /// Of every vehicle's place and speed.
    virtual std::uint64_t checksum() = 0;
    /// On the device, for vehicles and for lanes.
    virtual std::size_t vehicle_bytes() const = 0;
    virtual std::size_t lane_bytes() const = 0;
};

} // namespace roadloom::traffic
