// A drive with actors, for the tests to watch.
#pragma once

#include "tests/traffic/watched.hpp"

namespace roadloom {

struct Onset {
    Staged event;
    Frame frame;

    const VehicleState& actor() const { return *frame.find_vehicle(event.vehicle); }
    /// s from the driver's front to its rear, on a straight.
    double time_gap() const {
        const double apart = dot(direction(frame.driver.heading), (actor().position - frame.driver.position).plan());
        return (apart - (car::length + build_of(actor().kind).length) / 2) / frame.driver.speed;
    }
};

/// A watched drive, with all that was staged in it.
struct Performance {
    Run run;
    promises::VehicleWatcher watcher;
    std::vector<Onset> onsets;
    std::vector<StageMissed> missed;
    std::vector<Reacted> reactions;
    std::size_t most_vehicles_seen = 0;

    explicit Performance(const std::string& scenario, const RunOptions& options = {.drive = {.rate = 30}})
        : run(run_of(scenario, options)) {}

    void step(const std::optional<Controls>& controls = std::nullopt) {
        run.step({controls});
        watcher.look(run.frame());
        most_vehicles_seen = std::max(most_vehicles_seen, run.frame().vehicles.size());
        for (const Event& event : run.events()) {
            if (const auto* staged = std::get_if<Staged>(&event.what))
                onsets.push_back({*staged, run.frame()});
            if (const auto* miss = std::get_if<StageMissed>(&event.what))
                missed.push_back(*miss);
            if (const auto* reacted = std::get_if<Reacted>(&event.what))
                reactions.push_back(*reacted);
        }
    }
    void to_onset(std::size_t count) {
        while (onsets.size() < count && missed.empty() && run.frame().time < 1200)
            step();
        REQUIRE(watcher.violations() == std::vector<std::string>{});
        REQUIRE((missed.empty() ? "" : missed.front().reason) == "");
        REQUIRE(onsets.size() == count);
    }
    /// Without controls, the automatic driver goes on.
    void go_on(double seconds, const std::optional<Controls>& controls = std::nullopt) {
        for (const double end = run.frame().time + seconds - 1e-6; run.frame().time < end;)
            step(controls);
        REQUIRE(watcher.violations() == std::vector<std::string>{});
    }
    Controls cruising() const { return controls_for(run.frame().driver, 0, 0); }
    double collisions() const { return run.drive().measure(Measure::collisions); }
};

} // namespace roadloom
