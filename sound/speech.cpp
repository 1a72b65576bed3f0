#include "sound/speech.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "sound/sound_file.hpp"
#include "sound/sound_program.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace roadloom {
namespace {

constexpr double least_speech = 0.005; // of the peak; an "f" is little louder

[[noreturn]] void fail_as_unknown_voice(const std::string& voice) {
    throw InputError(fmt::format("unknown voice {}; 'espeak-ng --voices' lists them", in_quotes(voice)));
}

/// eSpeak NG would also take a path.
bool may_be_voice(const std::string& voice) {
    return !voice.empty() &&
           lower_case(voice).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_+") == std::string::npos;
}

ProgramOutput run_espeak(const std::string& text, const std::string& voice) {
    try {
        // It calls PulseAudio even when it only writes, and would hang with it. No machine has a server of this name.
        return output_of_program({"espeak-ng", "-v", voice, "-b", "1", "--stdin", "--stdout"}, text,
                                 {"PULSE_SERVER={none}"});
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} cannot be spoken: {}. Install that package, or play a recording as a file",
                                     in_quotes(text), error.diagnostics().front().message));
    }
}

} // namespace

SoundClip spoken_clip(const std::string& text, const std::string& voice) {
    if (!may_be_voice(voice))
        fail_as_unknown_voice(voice);
    const ProgramOutput said = run_espeak(text, voice);
    if (said.has_failed && said.complaint.find("voice does not exist") != std::string::npos)
        fail_as_unknown_voice(voice);
    if (said.has_failed)
        throw InputError(fmt::format("espeak-ng has failed to speak with the voice {}{}{}", in_quotes(voice),
                                     said.complaint.empty() ? "" : ": ", said.complaint));
    SoundClip clip = decoded_clip(said.bytes, "the speech of " + in_quotes(text));
    const auto size = [](std::int16_t sample) { return std::abs(sample); };
    const double peak = size(std::ranges::max(clip.samples, {}, size));
    if (peak == 0)
        throw InputError(fmt::format("{} has nothing that can be spoken", in_quotes(text)));
    const auto is_heard = [&](std::int16_t sample) { return size(sample) >= least_speech * peak; };
    clip.samples.erase(std::find_if(clip.samples.rbegin(), clip.samples.rend(), is_heard).base(), clip.samples.end());
    clip.samples.erase(clip.samples.begin(), std::ranges::find_if(clip.samples, is_heard));
    for (std::int16_t& sample : clip.samples)
        sample = pcm_of(sample / peak);
    return clip;
}

} // namespace roadloom
