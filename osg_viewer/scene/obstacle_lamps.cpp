#include "osg_viewer/scene/obstacle_lamps.hpp"

#include "instantiation/mesh/obstacle_shapes.hpp"
#include "osg_viewer/art/vehicle_lights.hpp"

namespace roadloom {

std::vector<ObstacleLamps::Lit> ObstacleLamps::lit_in(const Frame& frame, bool is_dark) {
    constexpr Colour amber{255, 170, 20};
    std::vector<Lit> lit;
    for (const PlacedObstacle& obstacle : near_.around(frame.world, frame.driver.position.plan(), frame.visibility)) {
        const Obstacle& thing = *obstacle.thing;
        const auto id = static_cast<std::uint32_t>(obstacle.number());
        if (!(thing.has_hazard_lights ? is_indicator_lit(id, frame.time) : is_dark))
            continue;
        const std::vector<Vec3> lamps = warning_lamps(thing);
        if (lamps.empty())
            continue;
        const ObstacleFrame own(obstacle);
        for (const Vec3 lamp : lamps)
            for (const double end : {-1.0, 1.0})
                if (lamp.x * end >= 0)
                    lit.push_back({own.to_world(lamp) - frame.driver.position, own.turn({end, 0, 0}), amber});
    }
    return lit;
}

} // namespace roadloom
