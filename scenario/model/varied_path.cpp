// A course's path with the values that one piece has read.
#include "scenario/model/clamps.hpp"
#include "scenario/model/limits.hpp"

namespace roadloom {
namespace {

using Target = NodeParameter::Target;

/// Puts a value into a step, and keeps the step drivable: a variable may take any value during a drive.
struct StepVariation {
    Target target;
    double value;
    double least_radius; ///< m

    double curvature() const { return std::copysign(1 / std::max(std::abs(value), least_radius), value); }
    static double within_turning(double length, double curvature) {
        return std::min(length, limits::most_turning / std::abs(curvature));
    }

    void operator()(Straight& straight) const { straight.length = value; }
    void operator()(RandomStretch& stretch) const { stretch.length = value; }
    void operator()(Spline& /*spline*/) const {}
    void operator()(Arc& arc) const {
        arc = target == Target::length ? Arc{value, arc.curvature} : Arc{arc.length, curvature()};
    }
    void operator()(Clothoid& clothoid) const {
        clothoid =
            target == Target::length ? Clothoid{value, clothoid.to_curvature} : Clothoid{clothoid.length, curvature()};
    }
    void operator()(Bend& bend) const {
        if (target == Target::angle)
            bend.angle = std::copysign(value, bend.angle);
        else if (target == Target::radius)
            bend.radius = std::max(value, least_radius);
        else
            bend.transition = value;
    }
};

void limit_turning(std::vector<PathElement>& path) {
    double before = 0; // 1/m, the most that the path can have reached
    for (PathElement& element : path) {
        if (auto* bend = std::get_if<Bend>(&element)) {
            bend->radius = std::min(bend->radius, limits::longest_course / std::abs(bend->angle));
            bend->transition = std::min(bend->transition, std::abs(bend->angle) * bend->radius);
            before = bend->transition > 0 ? 0 : 1 / bend->radius;
        } else if (auto* arc = std::get_if<Arc>(&element)) {
            arc->length = StepVariation::within_turning(arc->length, arc->curvature);
            before = std::abs(arc->curvature);
        } else if (auto* clothoid = std::get_if<Clothoid>(&element)) {
            clothoid->length =
                StepVariation::within_turning(clothoid->length, (before + std::abs(clothoid->to_curvature)) / 2);
            before = std::abs(clothoid->to_curvature);
        } else {
            before = 0;
        }
    }
}

} // namespace

std::vector<PathElement> varied_path(const Node& node, std::span<const double> readings) {
    const Course& course = *node.course();
    const double least_radius = 1 + std::max({course.cross_section.width(Side::left),
                                              course.cross_section.width(Side::right), course.lanes.half_width});
    std::vector<PathElement> path = course.path;
    for (std::size_t index = 0; index < node.parameters.size(); ++index)
        if (const NodeParameter& parameter = node.parameters[index]; parameter.shapes_path())
            std::visit(
                StepVariation{parameter.target, clamped_reading(parameter.number, readings[index]), least_radius},
                path[parameter.step]);
    limit_turning(path);
    return path;
}

std::shared_ptr<const ReferenceLine> varied_line(const Node& node, std::span<const double> readings, Key key) {
    if (readings.empty() || std::ranges::none_of(node.parameters, &NodeParameter::shapes_path))
        return course_line(*node.course(), key);
    return std::make_shared<const ReferenceLine>(build_line(varied_path(node, readings), key));
}

} // namespace roadloom
