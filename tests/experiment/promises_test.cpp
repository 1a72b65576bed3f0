// Seeded property tests. ROADLOOM_SEEDS=1000-2000 tries other networks than the usual ones.
#include "experiment/drive.hpp"
#include "scenario/load.hpp"
#include "tests/promises/random_edit.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/seeds.hpp"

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

/// Returns how many of the edits were taken. A twin gets only those, and must come to the same.
std::size_t drive_edited(std::uint64_t seed, std::size_t edits, bool with_objects) {
    INFO("ROADLOOM_SEEDS=" << seed);
    const auto first = parse_network(random_revision(seed, 0)).network;
    Drive drive(first, {.rate = rate});
    Drive twin(first, {.rate = rate});
    WaywardDriver driver(*first, seed);
    Watcher watcher(drive.frame(), with_objects);
    std::size_t taken = 0;
    for (std::uint64_t number = 1; taken < edits && number < 10 * edits && watcher.violations().empty(); ++number) {
        for (std::size_t steps = Key(seed).with(number).with("wait").below(100); steps > 0; --steps) {
            const Controls controls = driver.controls(drive.frame());
            drive.step(controls);
            twin.step(controls);
            watcher.look(drive.frame());
        }
        const Edit edit = random_edit(drive.network(), seed, number);
        try {
            EditPlan plan = drive.plan(edit, number % 10 == 0 ? WayCheck::wanted : WayCheck::passed); // it is slow
            drive.edit(edit, plan);
        } catch (const InputError& refusal) {
            REQUIRE_THAT(refusal.what(), contains("the road would end at"));
            continue;
        }
        EditPlan plan = twin.plan(edit, WayCheck::passed);
        twin.edit(edit, plan);
        watcher.look(drive.frame());
        ++taken;
    }
    INFO("at " << drive.frame().time << " s, after " << taken << " edits");
    CHECK(watcher.violations() == std::vector<std::string>{});
    CHECK(drive.hash() == twin.hash());
    return taken;
}

} // namespace

TEST_CASE("1,000 random edits during one drive break no promise", "[long]") {
    CHECK(drive_edited(3, 1000, false) == 1000);
}

TEST_CASE("Random edits break no promise on many networks, and move no object", "[long]") {
    const auto [first, last] = seeds_or(301, 306);
    std::size_t taken = 0;
    for (std::uint64_t seed = first; seed <= last; ++seed)
        taken += drive_edited(seed, 50, seed % 5 == 0);
    CHECK(taken > 40 * (last - first));
}

TEST_CASE("Random networks keep the promises for a wayward driver", "[long]") {
    const auto [first, last] = seeds_or(1, 60);
    for (std::uint64_t seed = first; seed <= last; ++seed)
        drive_watched(seed, false);
}

TEST_CASE("Networks with rare cases keep the promises", "[long]") {
    drive_watched(GENERATE(112, 120, 247, 290, 322, 345), false);
}

TEST_CASE("No object in view changes on random networks", "[long]") {
    const auto [first, last] = seeds_or(101, 112);
    for (std::uint64_t seed = first; seed <= last; ++seed)
        drive_watched(seed, true);
}

TEST_CASE("A drive on a random network repeats, whatever is asked about it", "[long]") {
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
