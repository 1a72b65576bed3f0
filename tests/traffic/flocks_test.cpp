#include "base/key.hpp"
#include "service/bench/flock_bench.hpp"
#include "tests/support/catch.hpp"
#include "traffic_gpu/vehicles/kernels/engines.hpp"

#include <numeric>

namespace roadloom::traffic {
namespace {

using Method = NeighbourSearch::Method;
using MakeFlocks = std::function<std::unique_ptr<Flocks>()>;

std::vector<Boid> boids_of(const Flocks& flocks) {
    std::vector<Boid> boids;
    flocks.read(boids);
    return boids;
}

std::vector<Boid> by_id(std::vector<Boid> boids) {
    std::ranges::sort(boids, {}, &Boid::id);
    return boids;
}

/// Pairs of cells that follow each other along an axis, and whose boids do not.
std::size_t out_of_order(const Flocks& flocks, Index axis) {
    const std::vector<Boid> boids = boids_of(flocks);
    const std::array<Index, 3> sides = flocks.grid_sides();
    const Index stride = std::accumulate(sides.begin(), sides.begin() + axis, 1U, std::multiplies());
    const auto key = [&](Index cell) { return std::pair(boids[cell].position.along(axis), boids[cell].id); };
    std::size_t found = 0;
    for (Index cell = 0; cell + stride < boids.size(); ++cell)
        found += cell / stride % sides.at(axis) + 1 < sides.at(axis) && key(cell + stride) < key(cell) ? 1 : 0;
    return found;
}

/// Every search, on counts that leave a part of the last row and layer empty. The largest is shared among threads.
std::vector<std::vector<Boid>> flights_with(const MakeFlocks& make) {
    std::vector<std::vector<Boid>> flights;
    const auto fly = [&](std::size_t count, NeighbourSearch search, int steps) {
        FlockWorkload workload(make(), count, search);
        workload.run(steps);
        flights.push_back(boids_of(workload.flocks()));
    };
    for (const Method method : {Method::hash, Method::full_sort, Method::odd_even}) {
        for (Index radius = 1; radius <= widest_moore_radius; ++radius)
            for (const bool is_flat : {false, true})
                fly(1 + 101 * (radius - 1), {method, radius, is_flat}, 10);
        fly(9001, {method, 2}, 4);
        fly(9001, {method, 2, true}, 4);
    }
    return flights;
}

/// Boids that feel nothing but what a test gives them, in a wide home for each species.
struct Experiment {
    Species species{.cohesion = 0, .alignment = 0, .separation = 0, .shyness = 0, .leading = 0, .wander = 0};
    Home home{.range = {.radius = 1000}, .floor = -1000, .ceiling = 1000};
    std::vector<Obstacle> obstacles;

    template <typename Look>
    std::vector<Boid> run(const std::vector<Boid>& boids, int steps, NeighbourSearch search, const Look& look) const {
        Habitat habitat{{species, species}, {home, home}, obstacles};
        habitat.homes[0].obstacles = static_cast<Index>(obstacles.size());
        habitat.homes[1].species = 1;
        const auto flocks = cpu_flocks(1);
        flocks->set_search(search);
        flocks->set_habitat(habitat);
        flocks->set_boids(boids);
        for (int i = 0; i < steps; ++i) {
            flocks->step(0.05 * i, 0.05F);
            look(boids_of(*flocks));
        }
        return by_id(boids_of(*flocks));
    }

    /// m/s to the left that a boid at the origin, flying along x, gains in a step among these.
    float swerve(std::vector<Boid> others, NeighbourSearch search) const {
        others.push_back({{}, {10, 0, 0}, 0});
        return run(others, 1, search, [](const auto&) {}).front().velocity.y;
    }
};

} // namespace

TEST_CASE("The full sort puts every line of the grid in order, with ties by id, for any number of boids") {
    const auto count = GENERATE(0U, 1U, 2U, 7U, 100U, 1000U, 4099U);
    const bool is_flat = GENERATE(false, true);
    const auto flocks = cpu_flocks(1);
    flocks->set_search({Method::full_sort, 2, is_flat});
    flocks->set_habitat({{{}}, {{.range = {.radius = 1000}, .floor = -1000, .ceiling = 1000}}, {}});
    std::vector<Boid> boids;
    for (Index id = 0; id < count; ++id) {
        const auto draw = [&](int axis) { return static_cast<float>(Key(id).with(axis).below(20)) - 9.5F; };
        boids.push_back({{draw(0), draw(1), draw(2)}, {8, 0, 0}, id});
    }
    flocks->set_boids(boids);
    const auto [columns, rows, layers] = flocks->grid_sides();
    CHECK(columns * rows * layers >= count);
    CHECK((is_flat ? layers == 1 : layers > 1 || count < 100));

    // The last axis is in order at once. It may disturb the others, which further sorts mend.
    flocks->step(0, 0);
    CHECK(out_of_order(*flocks, is_flat ? 1 : 2) == 0);
    for (int i = 0; i < 30; ++i)
        flocks->step(0, 0);
    for (Index axis = 0; axis < 3; ++axis)
        CHECK(out_of_order(*flocks, axis) == 0);
    CHECK(std::ranges::equal(by_id(boids_of(*flocks)), boids, {}, &Boid::position, &Boid::position));
}

TEST_CASE("The odd-even sort leaves disorder behind moving boids, and clears it once they stand") {
    FlockWorkload workload(cpu_flocks(1), 3000, {Method::odd_even, 2});
    workload.flocks().step(0, 1);
    workload.flocks().step(0, 0);
    CHECK(out_of_order(workload.flocks(), 2) > 0);
    for (int i = 0; i < 100; ++i)
        workload.flocks().step(0, 0);
    for (Index axis = 0; axis < 3; ++axis)
        CHECK(out_of_order(workload.flocks(), axis) == 0);
}

TEST_CASE("The hash finds every neighbour, and the grid more of them with each radius") {
    const bool is_flat = GENERATE(false, true);
    FlockWorkload workload(cpu_flocks(1), 1500, {Method::full_sort, 1, is_flat});
    workload.run(40);
    const std::vector<Boid> boids = boids_of(workload.flocks());
    std::uint64_t pairs = 0;
    for (const Boid& one : boids)
        for (const Boid& other : boids)
            pairs += one.id != other.id && dot(one.position - other.position, one.position - other.position) < 25;

    std::uint64_t before = 0;
    for (Index radius = 1; radius <= widest_moore_radius; ++radius) {
        workload.flocks().set_search({Method::full_sort, radius, is_flat});
        const auto [found, there] = workload.flocks().count_neighbours();
        CHECK(there == pairs);
        CHECK(found > before);
        CHECK(found <= pairs);
        before = found;
    }
    CHECK(before > pairs * 9 / 10);
    CHECK(boids_of(workload.flocks()) == boids);
    CHECK_THROWS_AS(workload.flocks().set_search({Method::full_sort, 5}), std::invalid_argument);
}

TEST_CASE("A grid whose radius takes in every boid moves them as the hash does") {
    FlockWorkload exact(cpu_flocks(1), 100, {Method::hash});
    FlockWorkload grid(cpu_flocks(1), 100, {Method::full_sort, 4});
    REQUIRE(std::ranges::max(grid.flocks().grid_sides()) <= 5);
    exact.run(3);
    grid.run(3);
    const auto is_same = [](const Boid& a, const Boid& b) { return norm(a.velocity - b.velocity) < 1e-3; };
    CHECK(std::ranges::equal(by_id(boids_of(exact.flocks())), by_id(boids_of(grid.flocks())), is_same));
}

TEST_CASE("Each rule of flocking turns a boid the right way") {
    const NeighbourSearch search{GENERATE(Method::hash, Method::full_sort)};
    const Boid left{{1, 3, 0}, {10, 0, 0}, 1};
    const Boid right{{1, -3, 0}, {10, 0, 0}, 2};
    const Boid stranger{left.position, left.velocity, 1, 1};
    Experiment test;
    CHECK(test.swerve({left}, search) == 0);

    SECTION("cohesion, with kin in sight and in the field of view") {
        test.species.cohesion = 1;
        CHECK_THAT(test.swerve({left}, search), near(0.15, 0.0075));
        CHECK(test.swerve({stranger}, search) == 0);
        CHECK(test.swerve({{{1, 5, 0}, {10, 0, 0}, 1}}, search) == 0);
        CHECK(test.swerve({{{-3, 2, 0}, {10, 0, 0}, 1}}, search) == 0);
        CHECK(test.swerve({{{-2, 3, 0}, {10, 0, 0}, 1}}, search) > 0);
    }
    SECTION("alignment") {
        test.species.alignment = 1;
        CHECK_THAT(test.swerve({{left.position, {10, -2, 0}, 1}}, search), near(-0.1, 0.005));
    }
    SECTION("separation, within its space and from all round") {
        test.species.separation = 8;
        CHECK(test.swerve({left}, search) == 0);
        CHECK(test.swerve({{{-1, 0.5F, 0}, {10, 0, 0}, 1}}, search) < -0.05);
    }
    SECTION("shyness of other species") {
        test.species.shyness = 8;
        CHECK(test.swerve({left}, search) == 0);
        CHECK(test.swerve({stranger}, search) < -0.05);
    }
    SECTION("leaders count for more, and make for the goal") {
        test.species.cohesion = 1;
        CHECK(test.swerve({left, right}, search) == 0);
        CHECK(test.swerve({left, {right.position, right.velocity, 2, 0, 1}}, search) < -0.05);
        test.species.alignment = 2;
        test.species.leading = 5;
        test.home.goal = {0, 500, 0};
        const auto flock =
            test.run({{{}, {10, 0, 0}, 0, 0, 1}, {{-2, 0, 0}, {10, 0, 0}, 1}, {{-50, 0, 0}, {10, 0, 0}, 2}}, 200,
                     search, [](const auto&) {});
        CHECK(flock[0].position.y > 40);
        CHECK(flock[1].position.y > 40);
        CHECK(flock[2].position.y == 0);
    }
}

TEST_CASE("Boids steer round obstacles, never enter one, and never leave their home") {
    Experiment test;
    test.species.wander = 5;
    test.species.body = 0.5F;
    test.species.avoidance = GENERATE(0.0F, 30.0F);
    test.home = {.range = {.radius = 60}, .floor = -5, .ceiling = 5};
    test.obstacles = {{{.radius = 8}}, {{{0, 30, 0}, {0.6F, 0.8F, 0}, 10, 1}}};
    std::vector<Boid> boids;
    boids.reserve(20);
    for (Index id = 0; id < 20; ++id)
        boids.push_back({{-30, 3 * static_cast<float>(id) - 25, 0}, {10, 0, 0}, id});
    int strays = 0;
    int touches = 0;
    test.run(boids, 400, {}, [&](const std::vector<Boid>& now) {
        for (const Boid& boid : now) {
            const Float3 at = boid.position;
            const float along = std::abs(0.6F * at.x + 0.8F * (at.y - 30));
            const float across = std::abs(0.6F * (at.y - 30) - 0.8F * at.x);
            const float out = std::hypot(at.x, at.y);
            strays += out > 60.001 || out < 8.499 || std::abs(at.z) > 5 || (along < 10 && across < 1.499) ? 1 : 0;
            touches += out < 9 || out > 59.9 ? 1 : 0;
        }
    });
    CHECK(strays == 0);
    CHECK((touches < 20) == (test.species.avoidance > 0));
}

TEST_CASE("Threads and vector instructions change no bit of a flock", "[threads]") {
    const auto plain = flights_with([] { return cpu_flocks(1, VectorWidth::basic); });
    CHECK((flights_with([] { return cpu_flocks(2, std::min(VectorWidth::avx2, widest_vectors())); }) == plain));
    CHECK((flights_with([] { return cpu_flocks(5); }) == plain));
}

TEST_CASE("The bitonic sort and the flocks on Thrust's host system give the CPU's result") {
#ifdef ROADLOOM_HAS_THRUST_HOST
    CHECK((flights_with(thrust_host_flocks) == flights_with([] { return cpu_flocks(1); })));
#else
    SKIP_TEST("Thrust's headers were not found");
#endif
}

TEST_CASE("A CUDA device gives the CPU's flocks") {
    if (const auto obstacle = why_not_cuda())
        SKIP_TEST(*obstacle);
    CHECK((flights_with(cuda_flocks) == flights_with([] { return cpu_flocks(1); })));
}

} // namespace roadloom::traffic
