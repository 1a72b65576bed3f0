#pragma once

#include "experiment/run.hpp"
#include "scenario/load.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {

/// A run of a scenario that is given without its version line. It keeps all its events.
class Trip {
public:
    explicit Trip(const std::string& scenario, const RunOptions& options = {})
        : run(parse_network("roadloom: 1\n" + scenario).network, options), events(run.events()) {}

    /// Steps until `is_done()`, the end of the run, or an hour has passed.
    template <typename IsDone>
    Trip& until(IsDone is_done, const std::optional<Controls>& controls = std::nullopt) {
        while (!is_done() && !run.ending() && frame().time < 3600) {
            run.step({controls});
            events.insert(events.end(), run.events().begin(), run.events().end());
        }
        return *this;
    }
    Trip& to_end() {
        return until([] { return false; });
    }
    Trip& to_node(std::size_t count) {
        return until([&] { return run.route().size() >= count; });
    }
    Trip& hold(const Controls& controls, double seconds) {
        const double end = frame().time + seconds - 1e-9;
        return until([&] { return frame().time >= end; }, controls);
    }

    EditOutcome edit(const Edit& change) {
        EditOutcome outcome = run.edit(change);
        events.insert(events.end(), run.events().begin(), run.events().end());
        return outcome;
    }
    EditOutcome revise(const std::string& scenario) {
        return edit({parse_network("roadloom: 1\n" + scenario).network});
    }

    const Frame& frame() const { return run.frame(); }
    const DriverState& driver() const { return frame().driver; }
    double measure(Measure which) const { return run.drive().measure(which); }
    std::string route() const { return fmt::format("{}", fmt::join(run.route(), " ")); }

    template <typename What>
    std::vector<What> all() const {
        std::vector<What> found;
        for (const Event& event : events)
            if (const auto* what = std::get_if<What>(&event.what))
                found.push_back(*what);
        return found;
    }

    std::vector<const LaidPiece*> pieces_of(std::string_view node) const {
        std::vector<const LaidPiece*> found;
        for (const LaidPiece& laid : *frame().world.pieces)
            if (laid.piece->node().name == node)
                found.push_back(&laid);
        return found;
    }

    Run run;
    std::vector<Event> events;
};

} // namespace roadloom
