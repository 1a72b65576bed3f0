#include "sound/stimulus_clips.hpp"

#include "base/text.hpp"
#include "sound/sound_file.hpp"
#include "sound/speech.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

bool have_one_clip(const Sound& a, const Sound& b) {
    return a.tone == b.tone && a.speech == b.speech && a.voice == b.voice && a.lasts == b.lasts &&
           a.direction.has_value() == b.direction.has_value() &&
           (a.file.bytes == b.file.bytes || (a.file && b.file && *a.file.bytes == *b.file.bytes));
}

SoundClip whole_clip(const Sound& sound) {
    if (sound.file)
        return decoded_clip(*sound.file.bytes, "the sound " + in_quotes(sound.file.path.filename().string()));
    if (!sound.speech.empty())
        return spoken_clip(sound.speech, sound.voice);
    if (sound.lasts > longest_clip)
        throw InputError(fmt::format("a tone lasts {} minutes at most", longest_clip / 60));
    return tone_clip(sound.tone, sound.lasts);
}

SoundClip stimulus_clip(const Sound& sound) {
    try {
        SoundClip clip = whole_clip(sound);
        if (sound.lasts > 0 && sound.tone == 0)
            shorten(clip, sound.lasts);
        return with_channels(std::move(clip), sound.direction ? 1 : 2);
    } catch (const InputError& error) {
        throw InputError(error.diagnostics().front().message, sound.source);
    }
}

} // namespace

std::shared_ptr<const SoundClip> StimulusClips::of(const Sound& sound) {
    std::unique_lock lock(mutex_);
    for (const auto& [known, clip] : made_)
        if (have_one_clip(known, sound))
            return clip;
    lock.unlock();
    auto clip = std::make_shared<const SoundClip>(stimulus_clip(sound));
    lock.lock();
    made_.emplace_back(sound, clip);
    return clip;
}

std::vector<Diagnostic> StimulusClips::prepare(std::span<const Sound> sounds) {
    std::vector<Diagnostic> faults;
    for (const Sound& sound : sounds) {
        try {
            of(sound);
        } catch (const InputError& error) {
            // A task's ten digits share their line, and most likely their fault.
            const Source& at = sound.source;
            if (faults.empty() || faults.back().source.line != at.line || faults.back().source.column != at.column)
                faults.push_back(error.diagnostics().front());
        }
    }
    sort_by_position(faults);
    return faults;
}

} // namespace roadloom
