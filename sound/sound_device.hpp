// OpenAL Soft. A thread has one device at a time, and alone uses it and its voices, which go before it.
// Places are in the axes of the driver's car: x forward, y left, z up.
#pragma once

#include "base/vector.hpp"
#include "sound/sound_clip.hpp"

#include <memory>
#include <optional>
#include <string>

namespace roadloom {

/// As this computer names them.
std::vector<std::string> sound_cards();

/// How far a card has got.
struct CardClock {
    double mixed = 0;   ///< s of sound so far
    double latency = 0; ///< s until the next sample is heard
};

class SoundDevice {
public:
    /// By its name, or the usual one where that is empty. Null where it cannot be opened.
    static std::unique_ptr<SoundDevice> card(const std::string& name);
    /// One that mixes only when it is told to. Throws InputError.
    static std::unique_ptr<SoundDevice> loopback();

    /// Takes an open device, or null.
    SoundDevice(void* device, const std::vector<int>& attributes);
    SoundDevice(const SoundDevice&) = delete;
    SoundDevice& operator=(const SoundDevice&) = delete;
    ~SoundDevice();

    std::string name() const;
    bool is_connected() const;
    CardClock clock() const;
    /// Of a loopback: the next samples, left and right in turn.
    void render(std::span<float> samples);

private:
    void* device_; // OpenAL's versions differ in the names of these two types
    void* context_ = nullptr;
};

/// m/s forward, for the Doppler effect.
void set_listener_speed(double speed);

/// A clip, as the device holds it.
class SoundBuffer {
public:
    explicit SoundBuffer(const SoundClip& clip);
    SoundBuffer(const SoundBuffer&) = delete;
    SoundBuffer& operator=(const SoundBuffer&) = delete;
    ~SoundBuffer();

    unsigned id() const { return id_; }

private:
    unsigned id_ = 0;
};

/// Plays a buffer, which must outlive it. One in stereo goes to the two ears as it is.
class SoundVoice {
public:
    /// A loop begins silent.
    enum class Kind { stimulus, loop };

    SoundVoice(const SoundBuffer& buffer, Kind kind);
    SoundVoice(const SoundVoice&) = delete;
    SoundVoice& operator=(const SoundVoice&) = delete;
    ~SoundVoice();

    /// It glides there, over the next samples that are mixed.
    void set_gain(double gain);
    void set_pitch(double factor);
    /// In the car, rad to the left of straight ahead.
    void set_direction(double angle);
    /// Outside the car, m and m/s. Beyond `near`, m, it is half as strong at twice the distance.
    void set_motion(Vec3 position, Vec3 velocity, double near);

    /// From that time of the clip, s.
    void play(double offset = 0);
    void pause();
    void resume();
    void stop();

    bool has_ended() const;
    /// Of one that has just been started: the card's `mixed` at its first sample. Nothing if it is over already.
    std::optional<double> start_on_clock() const;

private:
    unsigned id_ = 0;
};

} // namespace roadloom
