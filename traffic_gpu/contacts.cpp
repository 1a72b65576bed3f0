#include "traffic_gpu/contacts.hpp"

#include "traffic_gpu/pedestrians/sweeps.hpp"

namespace roadloom {
namespace {

constexpr double reach_in_a_tick = 40; // m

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
        return dot(apart, apart) < traffic::squared(car::length + length) && std::abs(apart.z) < 2;
    };
    const auto note = [&](const Outline& outline, std::uint32_t id, double speed, std::optional<FigureKind> kind) {
        if (overlap(outline_of(driver), outline))
            touching.push_back({id, norm(driver.speed * direction(driver.heading) - speed * outline.axis), kind});
    };
    for (const VehicleState& vehicle : frame.vehicles)
        if (is_near(vehicle.position, build_of(vehicle.kind).length))
            note(traffic::patch_of(vehicle).outline, vehicle.id, vehicle.speed, std::nullopt);

    std::vector<Figure> figures;
    for (std::size_t layer = 0; layer < nearby_.size(); ++layer) {
        const Crowd& crowd = frame.crowds.layers.at(layer);
        if (nearby_.at(layer).of != crowd.after)
            nearby_.at(layer) = {crowd.after, near_part(crowd, driver.position.plan())};
        nearby_.at(layer).crowd.add_figures(frame.time, figures);
    }
    for (const Figure& figure : figures)
        if (const FigureBuild build = build_of(figure.kind); is_near(figure.position, build.length))
            note({figure.position.plan(), direction(figure.heading), build.length / 2, build.width / 2}, figure.id,
                 figure.speed, figure.kind);

    std::swap(touching_, touching);
    std::vector<Collision> begun;
    for (const Collision& now : touching_)
        if (std::ranges::none_of(touching,
                                 [&](const Collision& old) { return old.id == now.id && old.figure == now.figure; }))
            begun.push_back(now);
    return begun;
}

} // namespace roadloom
