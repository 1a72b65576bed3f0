// What stands on a road, and the lanes that are closed. s and t are the road's.
#pragma once

#include "base/file_set.hpp"
#include "network/roads/road.hpp"

#include <cstdint>
#include <span>

namespace roadloom {

enum class ObstacleKind : std::uint8_t { cone, beacon, barrier, cargo, vehicle, pothole, hump, triangle };
enum class StoppedVehicle : std::uint8_t { car, van, truck };

/// The words of scenarios, snapshots and events: the kinds in their order with `car` for a vehicle, then the other
/// vehicles.
inline constexpr std::array<std::string_view, 10> obstacle_type_names{
    "cone", "beacon", "barrier", "cargo", "car", "pothole", "hump", "triangle", "van", "truck"};

/// m; no obstacle is longer or wider.
inline constexpr double largest_obstacle = 30;

/// A box in plan.
struct Obstacle {
    ObstacleKind kind = ObstacleKind::cone;
    double s = 0;       ///< m, of its middle
    double t = 0;       ///< m
    double heading = 0; ///< rad from the road's
    double length = 0;  ///< m
    double width = 0;   ///< m
    double height = 0;  ///< m; a pothole's depth
    StoppedVehicle vehicle = StoppedVehicle::car;
    bool has_hazard_lights = false;
    std::shared_ptr<const Model> model{}; ///< drawn in place of its kind's own shape

    bool can_be_driven_over() const { return kind == ObstacleKind::pothole || kind == ObstacleKind::hump; }
    /// An index into obstacle_type_names.
    std::size_t type() const;
    std::string_view type_name() const { return obstacle_type_names.at(type()); }
    /// m from its middle to its furthest corner, along the road and across it.
    double extent_along() const;
    double extent_across() const;
};

/// One of that type, in its usual size.
Obstacle obstacle_of_type(std::size_t type);
inline Obstacle obstacle_of(ObstacleKind kind) {
    return obstacle_of_type(static_cast<std::size_t>(kind));
}

/// Of a list that is sorted by s, those whose middle lies in the range.
std::span<const Obstacle> obstacles_within(std::span<const Obstacle> obstacles, Range s);

struct LaneClosure {
    int lane = 0;     ///< its id where traffic comes to the closure
    Range s;          ///< m, without the taper
    double taper = 0; ///< m before that, as the lane's traffic goes, over which the cones cross the lane
    /// The sides, as seen towards greater s, to which its traffic can leave it.
    Sides<bool> merges_to{};
    bool is_one_way_working = false;        ///< its traffic passes it in the oncoming lane, between two StopLines
    std::optional<MarkColour> taper_line{}; ///< of a line that is painted along its taper

    Range with_taper(bool runs_with_s) const {
        return runs_with_s ? Range{s.low - taper, s.high} : Range{s.low, s.high + taper};
    }
};

/// The id at `to` of the lane that has `lane_id` at `from`. Nothing where it ends between the two.
std::optional<int> lane_along(const Road& road, double from, int lane_id, double to);

/// The s over which the lane that has that id at s goes on.
Range lane_extent(const Road& road, double s, int lane_id);

/// The closure's lane at that s. Nothing where it has ended.
std::optional<LaneSlice> closed_lane(const Road& road, const LaneClosure& closure, double s);

/// Whether a parked car would stand in a closed strip, or on one of some obstacles that are sorted by s.
bool is_in_the_way(const Road& road, std::span<const LaneClosure> closures, std::span<const Obstacle> obstacles,
                   const Obstacle& parked);

/// Of a range of t that spans the lane, the part that the taper has taken at that s.
Range tapered(const Road& road, const LaneClosure& closure, double s, Range t);

} // namespace roadloom
