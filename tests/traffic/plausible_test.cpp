// Whole drives on scenarios such as experimenters write, in which nothing may spoil a participant's run.
#include "tests/promises/figures.hpp"
#include "tests/promises/plausible_scenario.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/seeds.hpp"
#include "tests/traffic/watched.hpp"

namespace roadloom {
namespace {

/// Returns how many events were staged.
std::size_t drive_unspoilt(std::uint64_t seed, decltype(promises::plausible_scenario)& generator) {
    constexpr double longest_stand = 150;         // s: more than two cycles of a traffic light
    constexpr std::uint64_t steps_per_look = 200; // for cliffs
    const std::string scenario = generator(seed, ROADLOOM_SOURCE_DIR "/data/maps/village.xodr");
    INFO("ROADLOOM_SEEDS=" << seed << "\n" << scenario);
    Run run(parse_network(scenario).network, {.drive = {.rate = 20}, .duration = 400});
    promises::Watcher world(run.frame(), false);
    promises::VehicleWatcher vehicles;
    promises::PeopleWatcher people;
    promises::Violations spoilers;
    std::size_t staged = 0;
    for (; !run.ending(); run.step()) {
        const Frame& frame = run.frame();
        const Vec2 eye = frame.driver.position.plan();
        world.look(frame);
        vehicles.look(frame);
        people.look(frame);
        if (frame.step % steps_per_look == 0) {
            Ground ground(frame.world);
            promises::check_no_cliffs(ground, {eye, frame.visibility}, spoilers);
        }
        for (const Event& event : run.events()) {
            staged += std::holds_alternative<Staged>(event.what) ? 1 : 0;
            if (const auto* missed = std::get_if<StageMissed>(&event.what))
                spoilers.add("missed event", eye, missed->actor + ": " + missed->reason);
            if (std::holds_alternative<Collision>(event.what))
                spoilers.add("collision", eye, fmt::format("at {:.2f} s", event.time));
        }
    }
    for (const auto* found : {&world.violations(), &vehicles.violations(), &people.violations(), &spoilers.list()})
        CHECK((found->empty() ? std::string() : found->front()) == std::string());
    CHECK(vehicles.longest_wait() < longest_stand);
    CHECK(vehicles.drivers_longest_wait() < longest_stand);
    CHECK(name_of(*run.ending()) == "duration");
    return staged;
}

} // namespace

TEST_CASE("Nothing spoils a drive on plausible random scenarios", "[long]") {
    constexpr std::uint64_t usual_count = 10;
    const auto [first, last] = seeds_or(1, usual_count);
    std::size_t staged = 0;
    for (std::uint64_t seed = first; seed <= last; ++seed)
        staged += drive_unspoilt(seed, promises::plausible_scenario);
    CHECK(staged >= (last - first + 1) / usual_count);
}

TEST_CASE("Nothing spoils a drive through random work zones, tunnels, junctions and interchanges", "[long]") {
    const auto [first, last] = seeds_or(1, 10);
    for (std::uint64_t seed = first; seed <= last; ++seed)
        drive_unspoilt(seed, promises::furnished_scenario);
}

} // namespace roadloom
