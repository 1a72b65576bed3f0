#pragma once

#include "sound/engine_speed.hpp"
#include "sound/road_clips.hpp"
#include "sound/sound_device.hpp"
#include "sound/sound_scene.hpp"

#include <deque>

namespace roadloom {

/// The driver's engine, tyres and wind, and the vehicles around, on this thread's device.
class RoadNoise {
public:
    RoadNoise();

    /// For the `elapsed` s from `time` on, which may lie a little off the scene's. The noise fades in and out.
    void update(const SoundScene& scene, double time, double elapsed, bool is_heard);

private:
    /// The voice of one vehicle after another.
    struct Passer {
        explicit Passer(const SoundBuffer& buffer) : voice(buffer, SoundVoice::Kind::loop) {}

        SoundVoice voice;
        HeardVehicle vehicle; ///< its id is 0 while the voice is free
        double presence = 0;  ///< from 0 to 1, as it fades in and out
    };

    void update_car(const SoundScene& scene, double elapsed);
    void take_new_vehicles(const SoundScene& scene);
    void update_passer(Passer& passer, const SoundScene& scene, double time, double elapsed) const;

    SoundBuffer coasting_buffer_{engine_clip(false)};
    SoundBuffer pulling_buffer_{engine_clip(true)};
    SoundBuffer tyre_buffer_{tyre_clip()};
    SoundBuffer wind_buffer_{wind_clip()};
    SoundBuffer passing_buffer_{passing_clip()};
    SoundVoice coasting_{coasting_buffer_, SoundVoice::Kind::loop};
    SoundVoice pulling_{pulling_buffer_, SoundVoice::Kind::loop};
    SoundVoice tyres_{tyre_buffer_, SoundVoice::Kind::loop};
    SoundVoice wind_{wind_buffer_, SoundVoice::Kind::loop};
    std::deque<Passer> passers_;

    EngineSpeed engine_;
    double presence_ = 0; // of the whole, as a passer's
    double load_ = 0;     // the throttle, smoothed
    double speed_ = 0;    // m/s, likewise
    double rpm_ = 0;
};

} // namespace roadloom
