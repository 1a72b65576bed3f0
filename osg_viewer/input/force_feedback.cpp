#include "osg_viewer/input/force_feedback.hpp"

#include "base/range.hpp"

#include <SDL.h>

#include <chrono>
#include <cmath>
#include <optional>

namespace roadloom {
namespace {

constexpr double half_axis = 32768;
constexpr double damping_time = 0.06;  // s; more than a frame's delay, which would otherwise make the wheel swing
constexpr Range fading_zone{0.8, 0.9}; // of the way to the lock, so that a force of the wrong sign does not ram it
constexpr Uint32 force_lifetime = 250; // ms
constexpr double least_spring_change = 0.02;

/// Before 2.32, SDL gives Linux a spring without a direction, which some wheels take for no force at all.
bool keeps_direction_of_springs() {
    SDL_version version{};
    SDL_GetVersion(&version);
    return version.major > 2 || version.minor >= 32;
}

} // namespace

double centring_force(const Centring& centring, double rate) {
    const double offset = (centring.place - centring.middle) / half_axis;
    const double fading = smoothstep((std::abs(centring.place) / half_axis - fading_zone.low) / fading_zone.size());
    const double force = centring.strength * std::clamp(offset + damping_time * rate / half_axis, -1.0, 1.0);
    return (centring.is_inverted ? -force : force) * (1 - fading);
}

struct ForceFeedback::Motor {
    using Clock = std::chrono::steady_clock;

    std::unique_ptr<SDL_Haptic, void (*)(SDL_Haptic*)> haptic;
    int effect = -1;      // its id
    double strength = -1; // as last set
    int middle = 0;       // likewise
    std::optional<std::pair<Clock::time_point, int>> earlier_place;

    bool can(unsigned kind) const { return (SDL_HapticQuery(haptic.get()) & kind) != 0; }

    void play(SDL_HapticEffect wanted, bool runs_out) {
        const bool is_new = effect < 0;
        if (is_new) {
            SDL_HapticSetAutocenter(haptic.get(), 0);
            effect = SDL_HapticNewEffect(haptic.get(), &wanted);
        } else {
            SDL_HapticUpdateEffect(haptic.get(), effect, &wanted);
        }
        if (is_new || runs_out)
            SDL_HapticRunEffect(haptic.get(), effect, 1);
    }

    void push(const Centring& centring) {
        constexpr double shortest_interval = 0.004; // s; a wheel may report no more often
        const Clock::time_point now = Clock::now();
        const auto [then, place] = earlier_place.value_or(std::pair(now, centring.place));
        const double elapsed = std::chrono::duration<double>(now - then).count();
        if (earlier_place && elapsed < shortest_interval)
            return;
        earlier_place = {now, centring.place};
        const double force = centring_force(centring, (centring.place - place) / std::max(elapsed, shortest_interval));
        play({.constant = {.type = SDL_HAPTIC_CONSTANT,
                           .direction = {SDL_HAPTIC_STEERING_AXIS},
                           .length = force_lifetime,
                           .level = static_cast<Sint16>(0x7fff * force)}},
             true);
    }

    void spring(const Centring& centring) {
        if (std::abs(strength - centring.strength) < least_spring_change && middle == centring.middle)
            return;
        middle = centring.middle;
        strength = centring.strength;
        if (!can(SDL_HAPTIC_SPRING)) {
            SDL_HapticSetAutocenter(haptic.get(), static_cast<int>(100 * strength));
            return;
        }
        const auto stiffness = static_cast<Sint16>(0x7fff * strength);
        play({.condition = {.type = SDL_HAPTIC_SPRING,
                            .direction = {SDL_HAPTIC_STEERING_AXIS},
                            .length = SDL_HAPTIC_INFINITY,
                            .right_sat = {0xffff},
                            .left_sat = {0xffff},
                            .right_coeff = {stiffness},
                            .left_coeff = {stiffness},
                            .center = {static_cast<Sint16>(centring.middle)}}},
             false);
    }
};

ForceFeedback::ForceFeedback(int joystick) {
    SDL_Joystick* wheel = SDL_JoystickFromInstanceID(joystick);
    if (SDL_Haptic* haptic = SDL_JoystickIsHaptic(wheel) == SDL_TRUE ? SDL_HapticOpenFromJoystick(wheel) : nullptr)
        motor_ = std::make_unique<Motor>(Motor{{haptic, SDL_HapticClose}});
}

ForceFeedback::~ForceFeedback() = default;

/// The wheel's own spring is better where it works, as it does not wait for frames.
void ForceFeedback::centre(const Centring& centring) {
    if (!motor_)
        return;
    if (motor_->can(SDL_HAPTIC_CONSTANT) && !(motor_->can(SDL_HAPTIC_SPRING) && keeps_direction_of_springs()))
        motor_->push(centring);
    else
        motor_->spring(centring);
}

} // namespace roadloom
