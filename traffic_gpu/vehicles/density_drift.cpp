#include "traffic_gpu/vehicles/density_drift.hpp"

namespace roadloom::traffic {
namespace {

constexpr double tolerated_surplus = 0.1; // as a share, either way
constexpr double most_drift = 0.3;        // as a share of the preferred speed
constexpr double drift_step = 0.05;       // so that the lanes seldom have to be sent anew
constexpr double unslowed_ahead = 150;    // m in which nobody slows down, as the driver would slow with them

template <typename Visit>
void each_abreast(const LaneNetwork& network, Index lane, Visit visit) {
    visit(lane);
    for (const int side : {inward, outward})
        for (Index other = network.lanes()[lane].beside.at(side); other != none;
             other = network.lanes()[other].beside.at(side))
            visit(other);
}

/// From -most_drift where a stretch is far too empty to +most_drift where it is far too full.
double drift_for(double present, double wanted) {
    const double surplus = (present - wanted) / std::max({present, wanted, 3.0});
    const double beyond = std::max(std::abs(surplus) - tolerated_surplus, 0.0);
    return std::copysign(std::min(drift_step * std::round(1.5 * beyond / drift_step), most_drift), surplus);
}

} // namespace

void drift_to_density(const LaneNetwork& network, LanePlace driver, std::span<const VehiclePose> seen,
                      LaneGuidance& guidance) {
    const double range = network.sight().range();
    LaneChain road(network, driver.lane, -driver.s);
    road.extend(range + LaneNetwork::margin);
    road.extend_back(-range - LaneNetwork::margin);

    // Ahead each lane's own node counts, so that a change is under way as it is reached. Behind, the driver's does.
    const std::array<Range, 2> halves{{{-range, 0}, {0, range}}};
    std::array<double, 2> wanted{};
    std::array<double, 2> present{};
    for (std::size_t half = 0; half < 2; ++half)
        for (const LaneChain::Link& link : road.links()) {
            const Range covered = halves[half].within({link.start, link.start + network.lanes()[link.lane].length});
            each_abreast(network, link.lane, [&](Index lane) {
                wanted[half] +=
                    std::max(covered.size(), 0.0) * network.note(half == 0 ? driver.lane : lane).mix.density / 1000;
            });
        }
    for (const VehiclePose& vehicle : seen)
        if (network.lanes()[vehicle.lane].length > 0 && !vehicle.is_actor)
            if (const auto place = road.abreast({vehicle.lane, vehicle.s}); place && std::abs(place->along) < range)
                ++present[place->along > 0 ? 1 : 0];

    const double behind = -drift_for(present[0], wanted[0]);
    const double ahead = drift_for(present[1], wanted[1]);
    for (const LaneChain::Link& link : road.links()) {
        const bool is_behind = link.start + network.lanes()[link.lane].length < 0;
        const double drift = is_behind ? behind : link.start > unslowed_ahead ? ahead : std::max(ahead, 0.0);
        if (drift != 0)
            each_abreast(network, link.lane, [&](Index lane) { guidance[lane].pace = static_cast<float>(1 + drift); });
    }
}

} // namespace roadloom::traffic
