#include "experiment/tasks/gaze_targets.hpp"

namespace roadloom {
namespace {

/// m from the ground under the car's middle, with y towards the driver's side. It is a rig's default, since a drive
/// must replay without its rig.
constexpr Vec3 driver_eye{0.1, 0.37, 1.25};

/// Forward, left and up, in the world.
using BodyAxes = std::array<Vec3, 3>;

BodyAxes body_axes(double heading, double pitch, double roll) {
    const Vec3 forward = at_height(std::cos(pitch) * direction(heading), std::sin(pitch));
    const Vec3 level_left = at_height(left_of(direction(heading)), 0);
    const Vec3 left = std::cos(roll) * level_left + std::sin(roll) * cross(forward, level_left);
    return {forward, left, cross(forward, left)};
}

bool ray_enters(const GazeTarget& target, Vec3 ray) {
    Range inside{0, HUGE_VAL};
    for (const Vec3& half : target.halves) {
        const double middle = dot(target.centre, half);
        const double reach = dot(half, half);
        const double pace = dot(ray, half);
        if (pace == 0 && std::abs(middle) > reach)
            return false;
        if (pace != 0) {
            const double one = (middle - reach) / pace;
            const double other = (middle + reach) / pace;
            inside = inside.within({std::min(one, other), std::max(one, other)});
        }
    }
    return inside.size() >= 0;
}

/// rad from a unit vector to the nearest point of an edge.
double angle_to_edge(Vec3 ray, Vec3 from, Vec3 to) {
    const Vec3 normal = cross(from, to);
    if (dot(cross(from, ray), normal) > 0 && dot(cross(ray, to), normal) > 0)
        return std::asin(std::min(1.0, std::abs(dot(ray, normal)) / norm(normal)));
    const auto angle_to = [&](Vec3 end) { return std::atan2(norm(cross(ray, end)), dot(ray, end)); };
    return std::min(angle_to(from), angle_to(to));
}

bool ray_grazes(const GazeTarget& target, Vec3 ray, double tolerance) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        for (const double one : {-1.0, 1.0})
            for (const double other : {-1.0, 1.0}) {
                const Vec3 middle =
                    target.centre + one * target.halves[(axis + 1) % 3] + other * target.halves[(axis + 2) % 3];
                if (angle_to_edge(ray, middle - target.halves[axis], middle + target.halves[axis]) <= tolerance)
                    return true;
            }
    return false;
}

/// A quick test by its sphere, which rules out most.
bool is_far_from_ray(const GazeTarget& target, Vec3 ray, double tolerance) {
    const double along = std::max(0.0, dot(ray, target.centre));
    return norm(target.centre - along * ray) > target.radius + (target.distance + target.radius) * tolerance;
}

} // namespace

std::vector<GazeTarget> gaze_targets(const Frame& frame) {
    const DriverState& driver = frame.driver;
    const BodyAxes car = body_axes(driver.heading, driver.pitch, driver.roll);
    const auto in_car = [&](Vec3 world) { return Vec3{dot(world, car[0]), dot(world, car[1]), dot(world, car[2])}; };
    const Vec3 eye{driver_eye.x, -sign_of(frame.drive_on) * driver_eye.y, driver_eye.z};

    std::vector<GazeTarget> targets;
    const auto add = [&](std::string_view kind, const auto& user, double pitch, double roll) {
        if (distance(user.position.plan(), driver.position.plan()) > frame.visibility)
            return;
        const auto build = user.build();
        const Vec3 half = 0.5 * Vec3{build.length, build.width, build.height};
        const BodyAxes axes = body_axes(user.heading, pitch, roll);
        const std::array halves{half.x * in_car(axes[0]), half.y * in_car(axes[1]), half.z * in_car(axes[2])};
        const Vec3 centre = in_car(user.position - driver.position) + halves[2] - eye;
        targets.push_back({kind, user.id, centre, halves, norm(centre), norm(half)});
    };
    for (const VehicleState& vehicle : frame.vehicles)
        add("vehicle", vehicle, vehicle.pitch, vehicle.roll);
    std::vector<Figure> figures;
    for (const CrowdLayer layer : {CrowdLayer::walkers, CrowdLayer::crossers, CrowdLayer::herds})
        frame.crowds[layer].add_figures(frame.time, figures);
    for (const Figure& figure : figures)
        add(figure_names.at(static_cast<std::size_t>(figure.kind)), figure, 0, 0);
    return targets;
}

const GazeTarget* looked_at(const std::vector<GazeTarget>& targets, Vec3 gaze, double tolerance) {
    const GazeTarget* nearest = nullptr;
    for (const GazeTarget& target : targets)
        if ((nearest == nullptr || target.distance < nearest->distance) && !is_far_from_ray(target, gaze, tolerance) &&
            (ray_enters(target, gaze) || ray_grazes(target, gaze, tolerance)))
            nearest = &target;
    return nearest;
}

} // namespace roadloom
