#pragma once

#include "sound/road_clips.hpp"
#include "sound/sound_device.hpp"
#include "sound/sound_scene.hpp"

#include <array>
#include <list>

namespace roadloom {

/// The horns, bells and sirens of actors, on this thread's device.
class Horns {
public:
    /// As RoadNoise::update.
    void update(const SoundScene& scene, double time, bool is_heard);

private:
    struct Sounding {
        Sounding(const HeardHorn& heard, const SoundBuffer& buffer)
            : horn(heard), voice(buffer, SoundVoice::Kind::loop) {}

        HeardHorn horn;
        SoundVoice voice;
        int silent_updates = 0;
    };

    void start_new(const SoundScene& scene, double time);

    // By HornKind.
    std::array<SoundBuffer, 3> buffers_{SoundBuffer(horn_clip()), SoundBuffer(bell_clip()), SoundBuffer(siren_clip())};
    std::list<Sounding> sounding_;
};

} // namespace roadloom
