#include "service/bench/grid_map.hpp"
#include "service/bench/traffic_bench.hpp"
#include "tests/traffic/watched.hpp"

namespace roadloom::traffic {
namespace {

using MakeEngine = std::function<std::unique_ptr<Engine>()>;

/// Enough vehicles that every pass is shared out among threads, and then a drive in which lanes come and go.
std::pair<std::uint64_t, std::uint64_t> hashes_with(const MakeEngine& make_engine) {
    static const auto grid = parse_network(grid_map(14), "grid.xodr").network;
    DriverlessTraffic bystander(grid, {.vehicles = 9000, .make_engine = make_engine}, 10, {2500, 2500}, 300);
    bystander.run(40.0 / thread_check_divisor);
    REQUIRE(bystander.traffic().counts().present == 9000);
    Run run = run_of("traffic: {density: 15}" + endless_town("template: roundabout"),
                     {.drive = {.rate = 30, .traffic = {.make_engine = make_engine}}, .duration = 90});
    while (!run.ending())
        run.step();
    REQUIRE(run.drive().traffic_counts().left > 0);
    return {bystander.traffic().checksum(), run.drive().hash()};
}

auto hashes_on_cpu(unsigned threads, VectorWidth width) {
    return hashes_with([=] { return cpu_engine(threads, width); });
}

} // namespace

TEST_CASE("Threads and vector instructions change no bit", "[threads]") {
    const auto plain = hashes_on_cpu(1, VectorWidth::basic);
    CHECK(hashes_on_cpu(2, std::min(VectorWidth::avx2, widest_vectors())) == plain);
    CHECK(hashes_on_cpu(5, widest_vectors()) == plain);
}

TEST_CASE("The Thrust source on Thrust's host system gives the CPU's result") {
#ifdef ROADLOOM_HAS_THRUST_HOST
    CHECK(hashes_with(thrust_host_engine) == hashes_on_cpu(1, widest_vectors()));
#else
    SKIP_TEST("Thrust's headers were not found");
#endif
}

TEST_CASE("A CUDA device gives the CPU's result") {
    if (const auto obstacle = why_not_cuda())
        SKIP_TEST(*obstacle);
    CHECK(hashes_with(cuda_engine) == hashes_on_cpu(1, widest_vectors()));
}

TEST_CASE("With a CUDA device, auto takes it only for so many vehicles that it is faster") {
    if (const auto obstacle = why_not_cuda())
        SKIP_TEST(*obstacle);
    CHECK(settle_backend(Backend::automatic, vehicles_for_a_card - 1) == Backend::cpu);
    CHECK(settle_backend(Backend::automatic, vehicles_for_a_card) == Backend::cuda);
    CHECK(settle_backend(Backend::cuda, 1) == Backend::cuda);
}

TEST_CASE("Without a device, auto takes the CPU, and cuda says why it cannot") {
    if (!why_not_cuda())
        SKIP_TEST("there is a CUDA device");
    CHECK(settle_backend(Backend::automatic, vehicles_for_a_card) == Backend::cpu);
    CHECK_THROWS_WITH(settle_backend(Backend::cuda), contains(*why_not_cuda()));
}

} // namespace roadloom::traffic
