#pragma once

#include "sound/sound_scene.hpp"

#include <condition_variable>
#include <deque>
#include <functional>
#include <thread>

namespace roadloom {

/// Writes what the driver hears into a WAV file, on a thread of its own. Its first sample is at the first step's time.
/// Every failure is an InputError, and leaves the file whole as far as it has got.
class SoundTrack {
public:
    /// Replaces the file. With `warn`, no step ever waits, and a stimulus that cannot be played is only told of.
    SoundTrack(std::string file, std::function<void(const std::string&)> warn);
    ~SoundTrack();

    /// Takes every step in turn. One that is no later than the last begins the file anew.
    void add(const Frame& frame);
    /// Writes all up to the last step's time, and closes the file.
    void finish();

private:
    void write();
    /// Waits for some. None after the end.
    std::deque<SoundScene> take_scenes();
    void close();

    std::string file_;
    std::function<void(const std::string&)> warn_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<SoundScene> waiting_;
    bool is_open_ = false;
    bool is_closing_ = false;
    std::exception_ptr failure_;
    std::thread writer_;
};

} // namespace roadloom
