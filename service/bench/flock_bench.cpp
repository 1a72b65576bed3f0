#include "service/bench/flock_bench.hpp"

#include "base/data_folder.hpp"
#include "experiment/run.hpp"
#include "scenario/load.hpp"
#include "traffic_gpu/flocks/fauna.hpp"

#include <chrono>

namespace roadloom {
namespace {

constexpr float aviary_step = 1.0F / 30; // s
constexpr traffic::Index aviary_species = 4;
constexpr traffic::Index aviary_pillars = 6;
constexpr std::size_t boids_to_a_leader = 61;

traffic::Float3 drawn_within(Key key, traffic::Float3 half) {
    const auto draw = [&](int axis, float most) { return static_cast<float>(key.with(axis).between(-most, most)); };
    return {draw(0, half.x), draw(1, half.y), draw(2, half.z)};
}

traffic::Habitat aviary_habitat(traffic::Float3 half) {
    traffic::Habitat habitat;
    for (traffic::Index i = 0; i < aviary_species; ++i) {
        const auto more = static_cast<float>(i);
        habitat.species.push_back({.cohesion = 0.5F + 0.1F * more,
                                   .alignment = 1.6F - 0.2F * more,
                                   .berth = 6,
                                   .cruise = 8 + more,
                                   .climb = half.z > 0 ? 0.7F : 0});
        habitat.homes.push_back({.species = i,
                                 .range = {.half_length = half.x, .half_width = half.y},
                                 .floor = -half.z,
                                 .ceiling = half.z,
                                 .goal = drawn_within(Key(1).with(i), half),
                                 .obstacles = aviary_pillars});
    }
    for (traffic::Index i = 0; i < aviary_pillars; ++i)
        habitat.obstacles.push_back({{.centre = drawn_within(Key(2).with(i), half), .radius = half.x / 30}});
    return habitat;
}

} // namespace

FlockWorkload::FlockWorkload(std::unique_ptr<traffic::Flocks> flocks, std::size_t boids,
                             traffic::NeighbourSearch search)
    : flocks_(std::move(flocks)) {
    const auto count = static_cast<float>(boids);
    const float side = search.is_flat ? 2 * std::sqrt(count) : 3 * std::cbrt(count);
    const traffic::Float3 half{side / 2, side / 2, search.is_flat ? 0 : side / 2};
    std::vector<traffic::Boid> all;
    all.reserve(boids);
    for (std::uint32_t id = 0; id < boids; ++id) {
        const traffic::Float3 way = drawn_within(Key(4).with(id), {1, 1, search.is_flat ? 0 : 0.5F});
        all.push_back({drawn_within(Key(3).with(id), half), (10 / norm(way)) * way, id,
                       static_cast<std::uint16_t>(id % aviary_species), id % boids_to_a_leader == 0});
    }
    flocks_->set_search(search);
    flocks_->set_habitat(aviary_habitat(half));
    flocks_->set_boids(all);
}

void FlockWorkload::run(int steps) {
    for (int i = 0; i < steps; ++i, time_ += aviary_step)
        flocks_->step(time_, aviary_step);
}

double FlockWorkload::measure_rate(int steps) {
    std::array<double, 5> rates{};
    for (double& rate : rates) {
        const auto start = std::chrono::steady_clock::now();
        run(steps);
        rate = steps / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    std::ranges::sort(rates);
    return rates[rates.size() / 2];
}

BirdFigures measure_birds(std::unique_ptr<traffic::Flocks> flocks, traffic::NeighbourSearch search) {
    constexpr int ticks = 1500;
    Run run(load_network(data_folder() / "scenarios" / "countryside.yaml").network,
            {.drive = {.rate = 2 / Fauna::tick}});
    const Frame& frame = run.frame();
    traffic::Flocks& engine = *flocks;
    engine.set_search(search);
    Territory territory(CrowdLayer::birds, frame.world);
    Fauna fauna(CrowdLayer::birds, std::move(flocks));
    BirdFigures mean;
    for (int tick = 0; tick < ticks; ++tick, run.step(), run.step()) {
        territory.explore(frame);
        const auto placed_ranges = territory.placed_ranges(frame);
        const auto start = std::chrono::steady_clock::now();
        fauna.move(frame.time, Fauna::tick);
        fauna.populate(placed_ranges, frame, frame.time, tick == 0);
        mean.birds += static_cast<double>(fauna.figures(frame.time)->figures.size()) / ticks;
        mean.tick_ms +=
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() / ticks;
        const auto [found, there] = engine.count_neighbours();
        mean.found += static_cast<double>(found) / static_cast<double>(there) / ticks;
    }
    return mean;
}

} // namespace roadloom
