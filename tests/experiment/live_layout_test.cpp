// The layout's updates run on a worker, and edits are planned on a copy. Neither may show in a drive.
#include "base/text.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/catch.hpp"

#include <thread>

using namespace roadloom;

namespace {

/// Too many pieces for an update to stay on the step's thread.
const std::string chessboard = R"(
visibility: 100
start: {node: avenue, s: 10, speed: 50 km/h}
defaults: {landscape: {type: bare, width: 50}}
courses: {avenue: &road {path: [{straight: 400}]}, street: *road}
areas: {junction: {template: crossroads}}
connections:
  junction.TOP_1: avenue.BEGIN
  avenue.END: junction.BOTTOM_1
  junction.RIGHT_1: street.BEGIN
  street.END: junction.LEFT_1
)";

Edit wider_land() {
    return {parse_network("roadloom: 1" + replaced(chessboard, "width: 50", "width: 60")).network};
}

void step_on(Run& run, int steps) {
    for (; steps > 0; --steps)
        run.step();
}

} // namespace

TEST_CASE("An edit comes to the same whenever it was planned", "[threads]") {
    const Edit edit = wider_land();
    std::set<bool> currency;
    for (const int early : {1, 4, 30}) {
        Trip planned(chessboard, {.drive = {.rate = 20}});
        Trip at_once(chessboard, {.drive = {.rate = 20}});
        step_on(planned.run, 45 - early);
        EditPlan plan = planned.run.drive().plan(edit);
        step_on(planned.run, early);
        currency.insert(planned.run.drive().is_current(plan));
        planned.run.edit(edit, plan);
        step_on(planned.run, 40);

        step_on(at_once.run, 45);
        at_once.run.edit(edit);
        step_on(at_once.run, 40);
        CHECK(planned.run.drive().hash() == at_once.run.drive().hash());
    }
    CHECK(currency.size() == 2);
}

TEST_CASE("Plans on another thread, and asking for the coming choices, change no drive", "[threads]") {
    Trip disturbed(chessboard, {.drive = {.rate = 20}});
    std::thread planner([&] {
        for (int count = 0; count < 5; ++count)
            disturbed.run.drive().plan(wider_land(), WayCheck::passed);
    });
    for (int step = 0; step < 200; ++step) {
        disturbed.run.step();
        disturbed.run.drive().layout().coming_choices();
    }
    planner.join();
    Trip quiet(chessboard, {.drive = {.rate = 20}});
    step_on(quiet.run, 200);
    CHECK(disturbed.run.drive().hash() == quiet.run.drive().hash());
}

TEST_CASE("Nothing in view changes for a driver whose pose outruns the layout's updates") {
    const double stride = GENERATE(4.0, 14.0, 49.0);
    Trip trip(R"(
visibility: 100
start: road
courses: {road: {path: [{straight: 150}], elevation: [[0, 0], [150, 6]], landscape: {type: bare, width: 30}}}
connections: {road.END: road.BEGIN}
)");
    promises::Watcher watcher(trip.frame(), false);
    for (double x = stride; x < 1000; x += stride) {
        trip.run.step({.pose = CarPose{{x, -1.75, NAN}, 0, NAN, NAN, 50}});
        watcher.look(trip.frame());
    }
    CHECK(watcher.violations() == std::vector<std::string>{});
    CHECK(trip.run.route().size() == 7);
}
