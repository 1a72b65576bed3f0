#include "sound/road_noise.hpp"

namespace roadloom {
namespace {

constexpr double usual_speed = 100 / 3.6; // m/s
constexpr double loudest_speed = 50;      // m/s, beyond which the noise grows no more

// Root mean squares, of full scale. The whole stays far below a stimulus.
constexpr double coasting_level = 0.011;
constexpr double pulling_level = 0.032;
constexpr double tyre_level = 0.008;    // at the usual speed
constexpr double wind_level = 0.003;    // likewise
constexpr double passing_level = 0.035; // likewise, and from near
constexpr double near_vehicle = 4;      // m

constexpr double road_fade_time = 0.1; // s
constexpr double shift_time = 0.1;     // s, in which the engine's speed follows by two thirds
constexpr double load_time = 0.2;      // s, likewise for the throttle

void follow(double& value, double target, double elapsed, double time_constant) {
    value = std::lerp(target, value, std::exp(-elapsed / time_constant));
}

void fade(double& presence, bool is_there, double elapsed) {
    presence = std::clamp(presence + (is_there ? elapsed : -elapsed) / road_fade_time, 0.0, 1.0);
}

double pace_of(double speed) {
    return std::min(std::abs(speed), loudest_speed) / usual_speed;
}

/// Beside a car's.
struct Timbre {
    double pitch = 1;
    double level = 1;
};

Timbre timbre_of(VehicleKind kind) {
    switch (kind) {
    case VehicleKind::truck:
        return {0.7, 1.8};
    case VehicleKind::bus:
        return {0.75, 1.6};
    case VehicleKind::motorcycle:
        return {1.7, 1.3};
    default:
        return {};
    }
}

} // namespace

RoadNoise::RoadNoise() {
    for (SoundVoice* voice : {&coasting_, &pulling_, &tyres_, &wind_})
        voice->play();
    for (std::size_t count = 0; count < most_heard; ++count)
        passers_.emplace_back(passing_buffer_);
}

void RoadNoise::update(const SoundScene& scene, double time, double elapsed, bool is_heard) {
    const bool was_silent = presence_ == 0;
    fade(presence_, is_heard, elapsed);
    if (was_silent && presence_ == 0)
        return;
    update_car(scene, was_silent ? HUGE_VAL : elapsed);
    set_listener_speed(scene.speed);
    take_new_vehicles(scene);
    for (Passer& passer : passers_)
        if (passer.vehicle.id != 0)
            update_passer(passer, scene, time, elapsed);
}

void RoadNoise::update_car(const SoundScene& scene, double elapsed) {
    follow(load_, scene.throttle, elapsed, load_time);
    follow(speed_, scene.speed, elapsed, shift_time);
    follow(rpm_, engine_.update(speed_, load_), elapsed, shift_time);
    const double gain = presence_ / clip_level;
    const double pitch = rpm_ / clip_rpm;
    const double engine_gain = gain * std::pow(pitch, 0.3);
    coasting_.set_pitch(pitch);
    pulling_.set_pitch(pitch);
    coasting_.set_gain(engine_gain * coasting_level * (1 - load_));
    pulling_.set_gain(engine_gain * pulling_level * load_);

    const double pace = pace_of(speed_);
    tyres_.set_pitch(0.6 + 0.4 * pace);
    tyres_.set_gain(gain * tyre_level * pace);
    wind_.set_pitch(0.7 + 0.3 * pace);
    wind_.set_gain(gain * wind_level * std::pow(pace, 2.5));
}

void RoadNoise::take_new_vehicles(const SoundScene& scene) {
    const auto passer_of = [&](std::uint32_t id) {
        return std::ranges::find(passers_, id, [](const Passer& passer) { return passer.vehicle.id; });
    };
    for (const HeardVehicle& vehicle : scene.vehicles)
        if (const auto free = passer_of(0); free != passers_.end() && passer_of(vehicle.id) == passers_.end()) {
            free->vehicle = vehicle;
            // Apart in the loop, as two in step would sound hollow.
            free->voice.play(0.37 * static_cast<double>(free - passers_.begin()));
        }
}

void RoadNoise::update_passer(Passer& passer, const SoundScene& scene, double time, double elapsed) const {
    HeardVehicle& vehicle = passer.vehicle;
    const auto found = std::ranges::find(scene.vehicles, vehicle.id, &HeardVehicle::id);
    const bool is_there = found != scene.vehicles.end();
    if (!is_there && passer.presence == 0) {
        passer.voice.stop();
        vehicle = {};
        return;
    }
    fade(passer.presence, is_there, elapsed);
    if (is_there)
        vehicle = *found;
    vehicle.position =
        vehicle.position + (is_there ? time - scene.time : elapsed) * (vehicle.velocity - Vec3{scene.speed, 0, 0});

    const double pace = pace_of(norm(vehicle.velocity));
    const double farewell = smoothstep(3 * (1 - norm(vehicle.position) / earshot));
    const Timbre timbre = timbre_of(vehicle.kind);
    const double level = passing_level * (0.2 + 0.8 * pace) * timbre.level;
    passer.voice.set_motion(vehicle.position, vehicle.velocity, near_vehicle);
    passer.voice.set_pitch((0.45 + 0.55 * std::sqrt(pace)) * timbre.pitch);
    passer.voice.set_gain(presence_ * passer.presence * farewell * level / clip_level);
}

} // namespace roadloom
