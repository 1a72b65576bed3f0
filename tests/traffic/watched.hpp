#pragma once

#include "tests/experiment/trip.hpp"
#include "tests/promises/vehicles.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

/// Drives to the end, and requires that no vehicle comes, goes, jumps or touches another in view.
template <typename Look>
promises::VehicleWatcher watch(Run& run, Look look, const std::optional<Controls>& controls = std::nullopt) {
    promises::VehicleWatcher watcher;
    for (; !run.ending() && watcher.violations().empty(); run.step({controls})) {
        watcher.look(run.frame());
        look(run.frame());
    }
    REQUIRE(watcher.violations() == std::vector<std::string>{});
    return watcher;
}

inline promises::VehicleWatcher watch(Run& run) {
    return watch(run, [](const Frame&) {});
}

inline Run run_of(const std::string& scenario, const RunOptions& options) {
    return Run(parse_network("roadloom: 1\n" + scenario).network, options);
}

inline const std::string endless_motorway = R"(
visibility: 800
start: {node: road, s: 100, speed: 90 km/h}
courses: {road: {cross_section: RQ29.5, speed_limit: 120 km/h, path: [{straight: 5 km}]}}
connections: {road.END: road.BEGIN}
)";

/// A town of one kind of junction, without end.
inline std::string endless_town(const std::string& junction, const std::string& cross_section = "street") {
    return fmt::format(R"(
visibility: 250
start: {{node: avenue, s: 20}}
defaults: {{cross_section: {}, speed_limit: 50 km/h, landscape: {{type: bare, width: 20}}}}
courses: {{avenue: {{path: [{{straight: 200}}]}}, street: {{path: [{{straight: 200}}]}}}}
areas: {{junction: {{{}}}}}
connections:
  junction.TOP_1: avenue.BEGIN
  avenue.END: junction.BOTTOM_1
  junction.RIGHT_1: street.BEGIN
  street.END: junction.LEFT_1
)",
                       cross_section, junction);
}

} // namespace roadloom
