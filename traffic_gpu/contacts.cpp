#include "traffic_gpu/contacts.hpp"

#include "instantiation/open_door.hpp"
#include "traffic_gpu/pedestrians/sweeps.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double reach_in_a_tick = 40; // m
constexpr double sweep_stride = 0.1;   // m between two looks at a car that goes by an obstacle
constexpr double contact_height = 2;   // m, beyond which one passes over the other

bool car_touches(const DriverState& car, const PlacedObstacle& obstacle) {
    return std::abs(obstacle.position.z - car.position.z) < contact_height &&
           overlap(outline_of(car), obstacle.outline());
}

/// With its body, or an open door.
bool car_touches(const Frame& frame, const VehicleState& vehicle) {
    const Outline own = outline_of(frame.driver);
    const std::optional<OpenDoor> door = open_door_of(vehicle, frame);
    return overlap(own, traffic::patch_of(vehicle).outline) || (door && overlap(own, door->outline(vehicle)));
}

/// Whether the car has touched it anywhere on its way between two steps.
bool car_sweeps(const DriverState& from, const DriverState& to, const PlacedObstacle& obstacle) {
    const double travel = distance(from.position.plan(), to.position.plan());
    const double reach = travel / 2 + outline_of(to).outer_radius();
    if (obstacle.outline().distance_to(lerp(from.position, to.position, 0.5).plan()) > reach)
        return false;
    const int strides = static_cast<int>(std::ceil(travel / sweep_stride));
    for (int stride = 1; stride < strides; ++stride) {
        const double share = static_cast<double>(stride) / strides;
        if (car_touches({.position = lerp(from.position, to.position, share),
                         .heading = from.heading + share * wrap_angle(to.heading - from.heading)},
                        obstacle))
            return true;
    }
    return false;
}

std::shared_ptr<const CrowdTick> near_part(const CrowdTick& tick, Vec2 eye) {
    CrowdTick near{tick.time};
    for (const Figure& figure : tick.figures)
        if (const Vec2 apart = figure.position.plan() - eye; dot(apart, apart) < reach_in_a_tick * reach_in_a_tick)
            near.figures.push_back(figure);
    return std::make_shared<const CrowdTick>(std::move(near));
}

Crowd near_part(const Crowd& crowd, Vec2 eye) {
    if (!crowd.after)
        return {};
    const std::shared_ptr<const CrowdTick> after = near_part(*crowd.after, eye);
    CrowdTick before{crowd.before->time};
    const std::vector<Figure>& earlier = crowd.before->figures;
    for (const Figure& figure : after->figures)
        if (const auto found = std::ranges::lower_bound(earlier, figure.id, {}, &Figure::id);
            found != earlier.end() && found->id == figure.id)
            before.figures.push_back(*found);
    return {std::make_shared<const CrowdTick>(std::move(before)), after};
}

} // namespace

std::vector<Collision> Contacts::begun_in(const Frame& frame) {
    const DriverState& driver = frame.driver;
    std::vector<Collision> touching;
    const auto is_near = [&](Vec3 position, double length) {
        const Vec3 apart = position - driver.position;
        return dot(apart, apart) < traffic::squared(car::length + length) && std::abs(apart.z) < contact_height;
    };
    const auto note = [&](const auto& other, std::optional<FigureKind> kind) {
        const Vec2 closing = driver.speed * direction(driver.heading) - other.speed * direction(other.heading);
        touching.push_back({other.id, norm(closing), kind});
    };
    for (const VehicleState& vehicle : frame.vehicles)
        if (const VehicleBuild build = vehicle.build();
            is_near(vehicle.position, std::max(build.length, build.width)) && car_touches(frame, vehicle))
            note(vehicle, std::nullopt);

    std::vector<Figure> figures;
    for (std::size_t layer = 0; layer < nearby_.size(); ++layer) {
        const Crowd& crowd = frame.crowds.layers.at(layer);
        if (nearby_.at(layer).of != crowd.after)
            nearby_.at(layer) = {crowd.after, near_part(crowd, driver.position.plan())};
        nearby_.at(layer).crowd.add_figures(frame.time, figures);
    }
    for (const Figure& figure : figures)
        if (const FigureBuild build = figure.build();
            is_near(figure.position, build.length) &&
            overlap(outline_of(driver),
                    {figure.position.plan(), direction(figure.heading), build.length / 2, build.width / 2}))
            note(figure, figure.kind);

    std::swap(touching_, touching);
    std::vector<Collision> begun;
    for (const Collision& now : touching_)
        if (std::ranges::none_of(touching,
                                 [&](const Collision& old) { return old.id == now.id && old.figure == now.figure; }))
            begun.push_back(now);
    add_obstacles(frame, begun);
    return begun;
}

void Contacts::add_obstacles(const Frame& frame, std::vector<Collision>& begun) {
    const DriverState& driver = frame.driver;
    const DriverState from = std::exchange(before_, driver).value_or(driver);
    const double reach = distance(from.position.plan(), driver.position.plan()) + car::length;
    const std::vector<std::string> earlier = std::exchange(touched_obstacles_, {});
    for (const PlacedObstacle& obstacle : obstacles_.around(frame.world, driver.position.plan(), reach)) {
        const bool touches = car_touches(driver, obstacle);
        if (obstacle.thing->can_be_driven_over() || !(touches || car_sweeps(from, driver, obstacle)))
            continue;
        if (touches)
            touched_obstacles_.push_back(obstacle.id());
        if (std::ranges::count(earlier, obstacle.id()) == 0)
            begun.push_back({.speed = std::abs(driver.speed),
                             .obstacle = obstacle.id(),
                             .obstacle_type = std::string(obstacle.thing->type_name())});
    }
}

} // namespace roadloom
