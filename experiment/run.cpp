#include "experiment/run.hpp"

namespace roadloom {

std::string_view name_of(Ending ending) {
    constexpr std::array names{"stop", "distance", "duration", "dead_end", "interrupted"};
    return names[static_cast<std::size_t>(ending)];
}

Run::Run(const std::shared_ptr<const Network>& network, const RunOptions& options)
    : options_(options), drive_(network, options.drive),
      driver_(Navigator(*network, options.turns, options.drive.layout.seed.value_or(network->seed))) {
    note_events();
}

void Run::step(const std::optional<Controls>& controls) {
    const auto start = StepTimes::Clock::now();
    if (controls) {
        drive_.step(*controls);
    } else {
        const Traffic* traffic = drive_.traffic();
        const Controls own = driver_.controls(frame(), traffic != nullptr ? traffic->allowed_acceleration() : HUGE_VAL);
        const DriverIntent intent = driver_.intent();
        drive_.step(own, &intent);
    }
    note_events();
    step_times_.add(StepTimes::Clock::now() - start);
}

std::optional<Ending> Run::ending() const {
    if (drive_.has_stopped())
        return Ending::stop;
    if (options_.distance && frame().driver.odometer >= *options_.distance)
        return Ending::distance;
    if (options_.duration && frame().time >= *options_.duration - 1e-9)
        return Ending::duration;
    if (driver_.is_at_dead_end())
        return Ending::dead_end;
    return std::nullopt;
}

void Run::note_events() {
    events_ = drive_.take_events();
    for (const Event& event : events_) {
        if (const auto* entered = std::get_if<Entered>(&event.what))
            route_.push_back(entered->node);
        conflicts_ += std::holds_alternative<Conflict>(event.what) ? 1 : 0;
    }
}

} // namespace roadloom
