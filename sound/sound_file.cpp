#include "sound/sound_file.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <cstring>
#include <mutex>

namespace roadloom {
namespace {

/// Bytes that libsndfile takes for a file.
struct FileInMemory {
    std::string_view bytes;
    sf_count_t place = 0;

    static FileInMemory& of(void* self) { return *static_cast<FileInMemory*>(self); }
    static sf_count_t size(void* self) { return std::ssize(of(self).bytes); }
    static sf_count_t tell(void* self) { return of(self).place; }
    static sf_count_t seek(sf_count_t offset, int whence, void* self) {
        const sf_count_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : size(self);
        return of(self).place = origin + std::clamp(offset, -origin, size(self) - origin);
    }
    static sf_count_t read(void* target, sf_count_t count, void* self) {
        const std::size_t copied = of(self).bytes.copy(static_cast<char*>(target), static_cast<std::size_t>(count),
                                                       static_cast<std::size_t>(tell(self)));
        of(self).place += static_cast<sf_count_t>(copied);
        return static_cast<sf_count_t>(copied);
    }
};

std::mutex opening_mutex; // libsndfile keeps the error of an opening in a global

/// libsndfile's words, without their label and full stop.
std::string cause_from(SNDFILE* file) {
    std::string cause = replaced(sf_strerror(file), "System error : ", "");
    if (cause.ends_with('.'))
        cause.pop_back();
    return cause;
}

void close_sound_file(void* file) {
    sf_close(static_cast<SNDFILE*>(file));
}

SoundClip read_clip(SNDFILE* file, const SF_INFO& info, const std::string& name) {
    SoundClip clip{.rate = info.samplerate, .channels = info.channels};
    // As numbers, since libsndfile does not scale a file of those to integers. A header's length may be wrong.
    std::vector<float> block(4096);
    while (const sf_count_t count = std::max<sf_count_t>(sf_read_float(file, block.data(), std::ssize(block)), 0)) {
        std::transform(block.begin(), block.begin() + count, std::back_inserter(clip.samples), pcm_of);
        if (clip.seconds() > longest_clip)
            throw InputError(fmt::format("{} lasts more than {} minutes; cut it into parts", name, longest_clip / 60));
    }
    if (sf_error(file) != SF_ERR_NO_ERROR)
        throw InputError(fmt::format("{} is damaged: {}", name, cause_from(file)));
    clip.samples.resize(clip.length() * static_cast<std::size_t>(clip.channels));
    return clip;
}

} // namespace

SoundClip decoded_clip(std::string_view bytes, const std::string& name) {
    if (bytes.empty())
        throw InputError(name + " is empty");
    FileInMemory memory{bytes};
    SF_VIRTUAL_IO access{FileInMemory::size, FileInMemory::seek, FileInMemory::read, nullptr, FileInMemory::tell};
    SF_INFO info{};
    std::unique_lock lock(opening_mutex);
    const std::unique_ptr<SNDFILE, void (*)(void*)> file(sf_open_virtual(&access, SFM_READ, &info, &memory),
                                                         close_sound_file);
    if (!file)
        throw InputError(
            fmt::format("{} cannot be played: {}; save it as WAV, FLAC or Ogg", name, cause_from(nullptr)));
    lock.unlock();
    if (info.channels > 2)
        throw InputError(fmt::format("{} has {} channels; save it as mono or stereo", name, info.channels));
    SoundClip clip = read_clip(file.get(), info, name);
    if (clip.samples.empty())
        throw InputError(name + " is empty");
    return clip;
}

WavFile::WavFile(std::string name) : name_(std::move(name)), file_(nullptr, close_sound_file) {
    SF_INFO info{.samplerate = sample_rate, .channels = 2, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    const std::lock_guard lock(opening_mutex);
    file_.reset(sf_open(name_ == "-" ? "./-" : name_.c_str(), SFM_WRITE, &info)); // which would be standard output
    if (!file_)
        fail(cause_from(nullptr));
}

void WavFile::write(std::span<const std::int16_t> samples) {
    constexpr std::size_t most_samples = std::size_t{2} * sample_rate * 6 * 3600; // its header counts up to 4 GiB
    if (count_ + samples.size() > most_samples)
        fail("a WAV file holds six hours at most");
    auto* file = static_cast<SNDFILE*>(file_.get());
    if (sf_write_short(file, samples.data(), std::ssize(samples)) != std::ssize(samples))
        fail(cause_from(file));
    count_ += samples.size();
}

void WavFile::flush() {
    sf_command(static_cast<SNDFILE*>(file_.get()), SFC_UPDATE_HEADER_NOW, nullptr, 0);
}

void WavFile::fail(const std::string& cause) const {
    throw InputError("cannot be written: " + cause, {name_});
}

} // namespace roadloom
