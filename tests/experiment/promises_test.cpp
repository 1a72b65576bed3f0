// Seeded property tests. ROADLOOM_SEEDS=1000-2000 tries other networks than the usual ones.
#include "experiment/drive.hpp"
#include "network/reading/load.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/support/catch.hpp"

#include <cstdlib>

using namespace roadloom;
using namespace roadloom::promises;

namespace {

constexpr double rate = 20;      // Hz
constexpr double duration = 400; // s

/// Networks that fill the plane with pieces get a shorter drive.
bool goes_on(const Frame& frame) {
    constexpr std::size_t most_work = 300000;
    return frame.time < duration && frame.step * frame.world.pieces->size() < most_work;
}

std::pair<std::uint64_t, std::uint64_t> seeds_or(std::uint64_t first, std::uint64_t last) {
    const char* const given = std::getenv("ROADLOOM_SEEDS");
    if (given == nullptr)
        return {first, last};
    const std::string text = given;
    return {std::stoull(text), std::stoull(text.substr(text.find('-') + 1))};
}

void drive_watched(std::uint64_t seed, bool with_objects) {
    const std::string scenario = random_network(seed);
    INFO("ROADLOOM_SEEDS=" << seed << "\n" << scenario);
    const auto network = parse_network(scenario).network;
    Drive drive(network, {.rate = rate});
    WaywardDriver driver(*network, seed);
    Watcher watcher(drive.frame(), with_objects);
    while (goes_on(drive.frame()) && watcher.violations().empty()) {
        drive.step(driver.controls(drive.frame()));
        watcher.look(drive.frame());
    }
    const std::string first = watcher.violations().empty() ? "" : watcher.violations().front();
    INFO("seed " << seed << " at " << drive.frame().time << " s: " << first);
    CHECK(watcher.violations().empty());
}

} // namespace

TEST_CASE("Random networks keep the promises for a wayward driver") {
    const auto [first, last] = seeds_or(1, 60);
    for (std::uint64_t seed = first; seed <= last; ++seed)
        drive_watched(seed, false);
}

TEST_CASE("Networks with rare cases keep the promises") {
    drive_watched(GENERATE(112, 120, 247, 290, 322, 345), false);
}

TEST_CASE("No object in view changes on random networks") {
    const auto [first, last] = seeds_or(101, 112);
    for (std::uint64_t seed = first; seed <= last; ++seed)
        drive_watched(seed, true);
}

TEST_CASE("A drive on a random network repeats, whatever is asked about it") {
    const auto [first, last] = seeds_or(201, 210);
    for (std::uint64_t seed = first; seed <= last; ++seed) {
        INFO("ROADLOOM_SEEDS=" << seed);
        const auto network = parse_network(random_network(seed)).network;
        Drive quiet(network, {.rate = rate});
        Drive asked(network, {.rate = rate});
        WaywardDriver driver(*network, seed);
        while (goes_on(quiet.frame())) {
            const Controls controls = driver.controls(quiet.frame());
            quiet.step(controls);
            asked.step(controls);
            asked.take_events();
            if (asked.frame().step % 100 == 0)
                Ground(asked.frame().world).at(asked.frame().driver.position);
        }
        CHECK(quiet.hash() == asked.hash());
    }
}
