#include "osg_viewer/input/inspector.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double picking_slack = 0.006; // shares of the picture's height around a vehicle

struct Trait {
    const char* name;
    float Personality::*value;
    float notch;
};

constexpr std::array<Trait, 4> traits{{{"Preferred speed", &Personality::speed, 0.05F},
                                       {"Following distance", &Personality::distance, 0.1F},
                                       {"Willingness to change lanes", &Personality::willingness, 0.1F},
                                       {"Lane discipline", &Personality::discipline, 0.1F}}};

/// How far along a ray it enters a vehicle's box, widened by `slack` m.
std::optional<double> entry_into(const VehicleState& vehicle, Vec3 from, Vec3 ray, double slack) {
    const VehicleBuild build = vehicle.build();
    const Axes axes = vehicle_axes(vehicle);
    const Vec3 offset = from - vehicle.position - build.height / 2 * axes.up;
    Range inside{0, HUGE_VAL};
    for (const auto& [axis, size] :
         {std::pair(axes.forward, build.length), {axes.left, build.width}, {axes.up, build.height}}) {
        const double pace = std::abs(dot(ray, axis)) < 1e-12 ? 1e-12 : dot(ray, axis);
        const double middle = -dot(offset, axis) / pace;
        inside = inside.within(Range{middle, middle}.widened((size / 2 + slack) / std::abs(pace)));
    }
    return inside.size() >= 0 ? std::optional(inside.low) : std::nullopt;
}

} // namespace

std::optional<std::uint32_t> vehicle_under(Vec2 point, const Frame& frame, std::span<const Pane> panes,
                                           std::optional<std::uint32_t> seat) {
    // Mirrors come last, and lie on top.
    const auto pane = std::find_if(panes.rbegin(), panes.rend(), [&](const Pane& each) {
        return each.window.x.contains(point.x) && each.window.y.contains(point.y);
    });
    if (pane == panes.rend())
        return std::nullopt;
    const Eye& eye = pane->eye;
    const auto on_picture = [](double share, Range window, Range extent) {
        return std::lerp(extent.low, extent.high, (share - window.low) / window.size());
    };
    const Vec3 across = eye.axes.outer(
        Vec3{0, -on_picture(point.x, pane->window.x, eye.extent.x), on_picture(point.y, pane->window.y, eye.extent.y)});
    const Vec3 from = eye.parallel ? eye.position + across : eye.position;
    const Vec3 ray = eye.parallel ? eye.axes.forward : eye.axes.forward + across;

    std::optional<std::uint32_t> nearest;
    double least = HUGE_VAL;
    for (const VehicleState& vehicle : frame.vehicles) {
        const double slack = picking_slack * eye.extent.y.size() * (eye.parallel ? 1 : norm(vehicle.position - from));
        if (const auto along = entry_into(vehicle, from, ray, slack); along && *along < least && vehicle.id != seat) {
            least = *along;
            nearest = vehicle.id;
        }
    }
    return nearest;
}

void Inspector::pick(std::optional<std::uint32_t> vehicle) {
    vehicle_ = vehicle;
    state_.reset();
    is_seated_ = is_seated_ && vehicle;
}

void Inspector::follow(const Frame& frame) {
    const VehicleState* now = frame.find_vehicle(vehicle_);
    if (now == nullptr)
        pick(std::nullopt);
    else if (!state_)
        state_ = *now;
}

void Inspector::next_trait() {
    trait_ = (trait_ + 1) % traits.size();
}

std::optional<PersonalitySet> Inspector::adjust(int notches) {
    if (!state_)
        return std::nullopt;
    const Trait& trait = traits.at(trait_);
    float& value = state_->personality.*trait.value;
    value = trait.notch * (std::round(value / trait.notch) + static_cast<float>(notches));
    state_->personality = within_limits(state_->personality);
    return PersonalitySet{state_->id, state_->personality};
}

std::string Inspector::text() const {
    if (!state_)
        return "";
    std::string text = fmt::format("Vehicle {}: {}\n", state_->id, name_of(state_->kind));
    for (const Trait& trait : traits) {
        const std::string line = fmt::format("{}: {:.0f} %", trait.name, 100 * state_->personality.*trait.value);
        text += &trait == &traits.at(trait_) ? "\u25B6 " + line + " \u25C0\n" : line + "\n";
    }
    return text + "Tab: next trait;  + and - or wheel: change it\nV: " +
           (is_seated_ ? "back to the driver" : "view from its seat");
}

} // namespace roadloom
