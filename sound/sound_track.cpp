#include "sound/sound_track.hpp"

#include "sound/sound_file.hpp"
#include "sound/sound_mixer.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

constexpr std::size_t scenes_a_batch = 32; // for which the writer wakes
constexpr std::size_t most_waiting = 4096; // scenes, where steps may wait

/// Turns the sound down at once where it would clip, and slowly up again. It delays nothing.
class PeakLimiter {
public:
    /// The gain for the next samples, of which this is the largest.
    double gain_for(double peak) {
        constexpr double ceiling = 0.999;
        constexpr double recovery = 1 / (0.2 * sample_rate); // in each sample
        gain_ += recovery * (1 - gain_);
        if (gain_ * peak > ceiling)
            gain_ = ceiling / peak;
        return gain_;
    }

private:
    double gain_ = 1;
};

/// One drive's file.
class TrackRenderer {
public:
    TrackRenderer(const std::string& file, StimulusClips& clips, const MixerCalls& calls)
        : mixer_(clips, calls), file_(file) {}

    bool goes_on_with(const SoundScene& scene) const { return !last_ || last_->time < scene.time; }

    /// The road's noise is updated in blocks of its own, whatever the rate of steps. Only news cuts one short.
    void add(SoundScene scene) {
        if (!last_) {
            start_ = scene.time;
            mixer_.restart(start_);
        }
        last_ = std::move(scene);
        while (samples_due() >= block_length)
            render(block_length);
        if (mixer_.has_news(*last_)) {
            catch_up();
            mixer_.present(*last_, SoundFlow::running);
        }
    }

    void catch_up() {
        if (last_ && samples_due() > 0)
            render(samples_due());
    }

    void flush() { file_.flush(); }

private:
    static constexpr auto block_length = static_cast<std::int64_t>(update_time * sample_rate);

    std::int64_t samples_due() const { return std::llround((last_->time - start_) * sample_rate) - written_; }

    void render(std::int64_t length) {
        mixer_.update(*last_, start_ + static_cast<double>(written_) / sample_rate,
                      static_cast<double>(length) / sample_rate, SoundFlow::running);
        mixed_.resize(static_cast<std::size_t>(2 * length));
        pcm_.resize(mixed_.size());
        device_->render(mixed_);
        for (std::size_t left = 0; left < mixed_.size(); left += 2) {
            const double gain = limiter_.gain_for(std::max(std::abs(mixed_[left]), std::abs(mixed_[left + 1])));
            pcm_[left] = pcm_of(gain * mixed_[left]);
            pcm_[left + 1] = pcm_of(gain * mixed_[left + 1]);
        }
        file_.write(pcm_);
        written_ += length;
    }

    std::unique_ptr<SoundDevice> device_ = SoundDevice::loopback();
    SoundMixer mixer_;
    WavFile file_;
    PeakLimiter limiter_;
    std::optional<SoundScene> last_;
    double start_ = 0;         // s
    std::int64_t written_ = 0; // samples in each channel
    std::vector<float> mixed_;
    std::vector<std::int16_t> pcm_;
};

} // namespace

SoundTrack::SoundTrack(std::string file, std::function<void(const std::string&)> warn)
    : file_(std::move(file)), warn_(std::move(warn)), writer_([this] {
          try {
              write();
          } catch (...) {
              const std::lock_guard lock(mutex_);
              failure_ = std::current_exception();
              changed_.notify_all();
          }
      }) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_open_ || failure_; });
    if (!is_open_) {
        lock.unlock();
        finish();
    }
}

SoundTrack::~SoundTrack() {
    close();
}

void SoundTrack::add(const Frame& frame) {
    SoundScene scene = sound_scene_of(frame);
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return warn_ || failure_ || waiting_.size() < most_waiting; });
    if (failure_)
        std::rethrow_exception(failure_);
    waiting_.push_back(std::move(scene));
    if (waiting_.size() == scenes_a_batch)
        changed_.notify_all();
}

void SoundTrack::finish() {
    close();
    if (failure_)
        std::rethrow_exception(failure_);
}

void SoundTrack::write() {
    StimulusClips clips;
    const MixerCalls calls{.failed = [&](const PlayedSound& played, const InputError& error) {
        if (!warn_)
            throw InputError(error.diagnostics());
        warn_(fmt::format("warning: {} lacks the sound at {:.1f} s: {}", file_, played.onset,
                          error.diagnostics().front().message));
    }};
    std::optional<TrackRenderer> renderer(std::in_place, file_, clips, calls);
    {
        const std::lock_guard lock(mutex_);
        is_open_ = true;
        changed_.notify_all();
    }
    for (std::deque<SoundScene> scenes; !(scenes = take_scenes()).empty(); renderer->flush())
        for (SoundScene& scene : scenes) {
            if (!renderer->goes_on_with(scene))
                renderer.emplace(file_, clips, calls);
            renderer->add(std::move(scene));
        }
    renderer->catch_up();
}

std::deque<SoundScene> SoundTrack::take_scenes() {
    std::unique_lock lock(mutex_);
    constexpr std::chrono::milliseconds longest_wait(200); // for a batch to fill, as at a pause it never does
    while (!changed_.wait_for(lock, longest_wait, [&] { return is_closing_ || waiting_.size() >= scenes_a_batch; }) &&
           waiting_.empty()) {
    }
    changed_.notify_all();
    return std::exchange(waiting_, {});
}

void SoundTrack::close() {
    {
        const std::lock_guard lock(mutex_);
        is_closing_ = true;
        changed_.notify_all();
    }
    if (writer_.joinable())
        writer_.join();
}

} // namespace roadloom
