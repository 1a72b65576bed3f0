// Files of sound, by libsndfile. Every failure is an InputError.
#pragma once

#include "sound/sound_clip.hpp"

#include <memory>
#include <string>

namespace roadloom {

inline constexpr double longest_clip = 3600; ///< s, as each is held in memory

/// `name` is for messages.
SoundClip decoded_clip(std::string_view bytes, const std::string& name);

/// Stereo, 16-bit PCM.
class WavFile {
public:
    explicit WavFile(std::string name);

    /// Left and right in turn.
    void write(std::span<const std::int16_t> samples);
    /// Lets other programs read all that has been written, even if this one is killed.
    void flush();

private:
    [[noreturn]] void fail(const std::string& cause) const;

    std::string name_;
    std::unique_ptr<void, void (*)(void*)> file_; // libsndfile's versions differ in their handle's name
    std::size_t count_ = 0;                       // of samples
};

} // namespace roadloom
