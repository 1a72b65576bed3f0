#include "scenario/model/clamps.hpp"

#include <limits>

namespace roadloom {
namespace {

/// Stands for NaN, with which a piece would never seem up to date.
constexpr double no_number = std::numeric_limits<double>::lowest();

constexpr std::array path_targets{NodeParameter::Target::length, NodeParameter::Target::angle,
                                  NodeParameter::Target::radius, NodeParameter::Target::transition};

struct KeyedNumber {
    const char* key = nullptr; ///< null where there is no such number
    double value = 0;
};

/// A step's numbers as a scenario writes them, in the order of `path_targets`.
struct StepNumbers {
    using Numbers = std::array<KeyedNumber, path_targets.size()>;

    Numbers operator()(const Straight& straight) const { return {{{"straight", straight.length}}}; }
    Numbers operator()(const RandomStretch& stretch) const { return {{{"random", stretch.length}}}; }
    Numbers operator()(const Spline& /*spline*/) const { return {}; }
    Numbers operator()(const Arc& arc) const { return {{{"arc", arc.length}, {}, {"radius", 1 / arc.curvature}}}; }
    Numbers operator()(const Clothoid& clothoid) const {
        return {{{"clothoid", clothoid.length}, {}, {"to_radius", 1 / clothoid.to_curvature}}};
    }
    Numbers operator()(const Bend& bend) const {
        return {{{},
                 {bend.angle > 0 ? "left" : "right", std::abs(bend.angle)},
                 {"radius", bend.radius},
                 {"transition", bend.transition}}};
    }
};

void note_clamp(std::vector<Clamp>& clamps, std::string_view key, const Parameter* parameter, double reading,
                double value) {
    constexpr double rounding = 1e-9; // as a share; a radius is kept as its curvature
    if (reading == value || std::abs(reading - value) <= rounding * std::abs(value))
        return;
    clamps.push_back({std::string(key), parameter != nullptr && parameter->formula ? parameter->formula->text : "",
                      reading == no_number ? NAN : reading, value});
}

/// One step's formula can also shorten another number of the path, so all are compared.
void note_path_clamps(std::vector<Clamp>& clamps, const Node& node, std::span<const double> readings) {
    const std::vector<PathElement>& written = node.course()->path;
    std::vector<std::array<std::optional<std::size_t>, path_targets.size()>> parameter_of(written.size());
    for (std::size_t index = 0; index < readings.size(); ++index)
        if (const NodeParameter& parameter = node.parameters[index]; parameter.shapes_path())
            parameter_of[parameter.step].at(static_cast<std::size_t>(parameter.target)) = index;
    const std::vector<PathElement> laid = varied_path(node, readings);
    for (std::size_t step = 0; step < laid.size(); ++step) {
        const auto first = std::visit(StepNumbers(), written[step]);
        const auto met = std::visit(StepNumbers(), laid[step]);
        for (std::size_t target = 0; target < met.size(); ++target)
            if (const std::optional<std::size_t> index = parameter_of[step].at(target); met.at(target).key != nullptr)
                note_clamp(clamps, met.at(target).key, index ? &node.parameters[*index].number : nullptr,
                           index ? readings[*index] : first.at(target).value, met.at(target).value);
    }
}

} // namespace

double unclamped_reading(const Parameter& parameter, Evaluator& evaluator, const OperandValues& values) {
    const double result = parameter.formula ? evaluator.value(*parameter.formula, values) : parameter.value;
    return std::isnan(result) ? no_number : result;
}

double clamped_reading(const Parameter& parameter, double reading) {
    return !parameter.formula || reading == no_number ? parameter.value : parameter.limits.clamp(reading);
}

std::vector<Clamp> clamps_of(const Node& node, std::span<const double> readings) {
    constexpr std::array other_keys{"density", "trucks", "fog", "pedestrians", "birds", "herds"}; // by target
    std::vector<Clamp> clamps;
    if (readings.empty())
        return clamps;
    if (std::ranges::any_of(node.parameters, &NodeParameter::shapes_path))
        note_path_clamps(clamps, node, readings);
    for (std::size_t index = 0; index < readings.size(); ++index)
        if (const NodeParameter& parameter = node.parameters[index]; !parameter.shapes_path())
            note_clamp(clamps, other_keys.at(static_cast<std::size_t>(parameter.target) - path_targets.size()),
                       &parameter.number, readings[index], clamped_reading(parameter.number, readings[index]));
    return clamps;
}

std::vector<Clamp> clamps_of(const Actor& actor, Evaluator& evaluator, const OperandValues& values) {
    std::vector<Clamp> clamps;
    for (const auto& [number, parameter] : actor.formulas) {
        const double reading = unclamped_reading(parameter, evaluator, values);
        note_clamp(clamps, key_of(number), &parameter, reading, clamped_reading(parameter, reading));
    }
    for (const Parameter& gap : actor.gaps) {
        const double reading = unclamped_reading(gap, evaluator, values);
        note_clamp(clamps, "gaps", &gap, reading, clamped_reading(gap, reading));
    }
    return clamps;
}

} // namespace roadloom
