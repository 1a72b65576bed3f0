#include "sound/sound_device.hpp"

#include "base/diagnostic.hpp"

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>
#include <dlfcn.h>

#include <array>
#include <cstdlib>
#include <mutex>

namespace roadloom {
namespace {

// Where there is no card, OpenAL and ALSA write a page about it, unless they are told not to. OpenAL can only be told
// through the environment, and that is safe only before there is a second thread.
const bool wants_openal_log = [] {
    setenv("ALSOFT_LOGLEVEL", "0", 0);
    const char* level = std::getenv("ALSOFT_LOGLEVEL");
    return level != nullptr && std::string_view(level) != "0";
}();

void drop_alsa_message(const char* /*file*/, int /*line*/, const char* /*function*/, int /*number*/,
                       const char* /*format*/, ...) {}

void quieten_alsa() {
    static std::once_flag once;
    std::call_once(once, [] {
        void* alsa = wants_openal_log ? nullptr : dlopen("libasound.so.2", RTLD_NOW); // it stays loaded
        if (void* set_handler = alsa != nullptr ? dlsym(alsa, "snd_lib_error_set_handler") : nullptr)
            reinterpret_cast<int (*)(decltype(&drop_alsa_message))>(set_handler)(drop_alsa_message);
    });
}

ALCdevice* as_device(void* device) {
    return static_cast<ALCdevice*>(device);
}

/// OpenAL's listener looks along -z, with x to the right.
std::array<float, 3> in_openal_axes(Vec3 vector) {
    return {static_cast<float>(-vector.y), static_cast<float>(vector.z), static_cast<float>(-vector.x)};
}

bool simulates_a_head() {
    ALCint is_on = ALC_FALSE;
    alcGetIntegerv(alcGetContextsDevice(alcGetCurrentContext()), ALC_HRTF_SOFT, 1, &is_on);
    return is_on == ALC_TRUE;
}

ALint state_of_source(ALuint source) {
    ALint state = AL_STOPPED;
    alGetSourcei(source, AL_SOURCE_STATE, &state);
    return state;
}

} // namespace

std::vector<std::string> sound_cards() {
    quieten_alsa();
    std::vector<std::string> names;
    for (const char* name = alcGetString(nullptr, ALC_ALL_DEVICES_SPECIFIER); name != nullptr && *name != '\0';
         name += names.back().size() + 1)
        names.emplace_back(name);
    return names;
}

std::unique_ptr<SoundDevice> SoundDevice::card(const std::string& name) {
    quieten_alsa();
    auto device = std::make_unique<SoundDevice>(alcOpenDevice(name.empty() ? nullptr : name.c_str()),
                                                std::vector{ALC_OUTPUT_LIMITER_SOFT, ALC_TRUE, 0});
    return device->context_ != nullptr && device->is_connected() ? std::move(device) : nullptr;
}

std::unique_ptr<SoundDevice> SoundDevice::loopback() {
    quieten_alsa();
    // Its limiter would delay all by a millisecond.
    auto device = std::make_unique<SoundDevice>(
        alcLoopbackOpenDeviceSOFT(nullptr),
        std::vector{ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT, ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT, ALC_FREQUENCY,
                    sample_rate, ALC_HRTF_SOFT, ALC_FALSE, ALC_OUTPUT_LIMITER_SOFT, ALC_FALSE, 0});
    if (device->context_ == nullptr)
        throw InputError("OpenAL cannot mix into a file; --audio needs OpenAL Soft 1.19 or later");
    return device;
}

SoundDevice::SoundDevice(void* device, const std::vector<int>& attributes) : device_(device) {
    if (device_ == nullptr)
        return;
    ALCcontext* context = alcCreateContext(as_device(device_), attributes.data());
    alcSetThreadContext(context);
    context_ = context;
}

SoundDevice::~SoundDevice() {
    if (context_ != nullptr) {
        alcSetThreadContext(nullptr);
        alcDestroyContext(static_cast<ALCcontext*>(context_));
    }
    if (device_ != nullptr)
        alcCloseDevice(as_device(device_));
}

std::string SoundDevice::name() const {
    const char* name = alcGetString(as_device(device_), ALC_ALL_DEVICES_SPECIFIER);
    return name != nullptr ? name : "";
}

bool SoundDevice::is_connected() const {
    ALCint answer = ALC_FALSE;
    alcGetIntegerv(as_device(device_), ALC_CONNECTED, 1, &answer);
    return answer != ALC_FALSE;
}

CardClock SoundDevice::clock() const {
    std::array<ALCint64SOFT, 2> nanoseconds{};
    alcGetInteger64vSOFT(as_device(device_), ALC_DEVICE_CLOCK_LATENCY_SOFT, 2, nanoseconds.data());
    return {1e-9 * static_cast<double>(nanoseconds[0]), 1e-9 * static_cast<double>(nanoseconds[1])};
}

void SoundDevice::render(std::span<float> samples) {
    alcRenderSamplesSOFT(as_device(device_), samples.data(), static_cast<ALCsizei>(samples.size() / 2));
}

void set_listener_speed(double speed) {
    alListenerfv(AL_VELOCITY, in_openal_axes({speed, 0, 0}).data());
}

SoundBuffer::SoundBuffer(const SoundClip& clip) {
    alGetError();
    alGenBuffers(1, &id_);
    alBufferData(id_, clip.channels == 2 ? AL_FORMAT_STEREO16 : AL_FORMAT_MONO16, clip.samples.data(),
                 static_cast<ALsizei>(std::span(clip.samples).size_bytes()), clip.rate);
    if (alGetError() != AL_NO_ERROR) {
        alDeleteBuffers(1, &id_);
        throw InputError("OpenAL has no room for the sound");
    }
}

SoundBuffer::~SoundBuffer() {
    alDeleteBuffers(1, &id_);
}

SoundVoice::SoundVoice(const SoundBuffer& buffer, Kind kind) {
    alGetError();
    alGenSources(1, &id_);
    if (alGetError() != AL_NO_ERROR)
        throw InputError("too many sounds are playing at once");
    alSourcei(id_, AL_BUFFER, static_cast<ALint>(buffer.id()));
    alSourcei(id_, AL_SOURCE_RELATIVE, AL_TRUE);
    // Only then, as a card with one channel would drop direct ones.
    alSourcei(id_, AL_DIRECT_CHANNELS_SOFT, simulates_a_head() ? AL_TRUE : AL_FALSE);
    if (kind == Kind::stimulus) {
        alSourcei(id_, AL_SOURCE_RESAMPLER_SOFT, alGetInteger(AL_NUM_RESAMPLERS_SOFT) - 1); // the best
    } else {
        alSourcei(id_, AL_LOOPING, AL_TRUE);
        set_gain(0);
    }
}

SoundVoice::~SoundVoice() {
    alDeleteSources(1, &id_);
}

void SoundVoice::set_gain(double gain) {
    alSourcef(id_, AL_GAIN, static_cast<float>(gain));
}

void SoundVoice::set_pitch(double factor) {
    alSourcef(id_, AL_PITCH, static_cast<float>(factor));
}

void SoundVoice::set_direction(double angle) {
    alSourcefv(id_, AL_POSITION, in_openal_axes(at_height(direction(angle), 0)).data());
}

void SoundVoice::set_motion(Vec3 position, Vec3 velocity, double near) {
    alSourcei(id_, AL_SOURCE_RELATIVE, AL_FALSE);
    alSourcef(id_, AL_REFERENCE_DISTANCE, static_cast<float>(near));
    alSourcefv(id_, AL_POSITION, in_openal_axes(position).data());
    alSourcefv(id_, AL_VELOCITY, in_openal_axes(velocity).data());
}

void SoundVoice::play(double offset) {
    alSourceStop(id_);
    alSourcef(id_, AL_SEC_OFFSET, static_cast<float>(offset));
    alSourcePlay(id_);
}

void SoundVoice::pause() {
    alSourcePause(id_);
}

void SoundVoice::resume() {
    if (state_of_source(id_) == AL_PAUSED)
        alSourcePlay(id_);
}

void SoundVoice::stop() {
    alSourceStop(id_);
}

bool SoundVoice::has_ended() const {
    return state_of_source(id_) == AL_STOPPED;
}

std::optional<double> SoundVoice::start_on_clock() const {
    std::array<double, 2> offset_and_clock{};
    alGetSourcedvSOFT(id_, AL_SEC_OFFSET_CLOCK_SOFT, offset_and_clock.data());
    return has_ended() ? std::nullopt : std::optional(offset_and_clock[1] - offset_and_clock[0]);
}

} // namespace roadloom
