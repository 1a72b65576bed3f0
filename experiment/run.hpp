// A drive from start to end: who drives it, when it ends, and what it came to.
#pragma once

#include "experiment/drive.hpp"
#include "experiment/drivers/auto_driver.hpp"
#include "experiment/step_times.hpp"

namespace roadloom {

enum class Ending { stop, distance, duration, dead_end, interrupted };

std::string_view name_of(Ending ending);

struct RunOptions {
    DriveOptions drive;
    std::vector<std::string> turns; ///< of the automatic driver
    std::optional<double> distance; ///< m after which it ends
    std::optional<double> duration; ///< s after which it ends
};

class Run {
public:
    explicit Run(const std::shared_ptr<const Network>& network, const RunOptions& options = {});

    /// One step with the given controls, or without them the automatic driver's.
    void step(const std::optional<Controls>& controls = std::nullopt);

    void set_personality(const PersonalitySet& change) { drive_.set_personality(change); }

    /// Nothing while it goes on.
    std::optional<Ending> ending() const;

    const Drive& drive() const { return drive_; }
    const Frame& frame() const { return drive_.frame(); }
    /// Of the last step, or before the first one of the start.
    const std::vector<Event>& events() const { return events_; }
    /// The names of the nodes entered so far.
    const std::vector<std::string>& route() const { return route_; }
    /// Of the automatic driver's given turns.
    std::size_t turns_left() const { return driver_.turns_left(); }
    std::size_t conflicts() const { return conflicts_; }
    /// The wall-clock time of each step, with the automatic driver's.
    const StepTimes& step_times() const { return step_times_; }

private:
    void note_events();

    RunOptions options_;
    Drive drive_;
    AutoDriver driver_;
    std::vector<Event> events_;
    std::vector<std::string> route_;
    std::size_t conflicts_ = 0;
    StepTimes step_times_;
};

} // namespace roadloom
