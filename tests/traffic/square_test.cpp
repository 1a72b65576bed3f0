#include "service/bench/square_bench.hpp"
#include "tests/support/catch.hpp"
#include "traffic_gpu/pedestrians/kernels/least_effort.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"

#include <set>

namespace roadloom::traffic {
namespace {

std::vector<SquareAgent> after_steps(std::unique_ptr<Square> square, int steps) {
    for (int step = 0; step < steps; ++step)
        square->step();
    return square->agents();
}

} // namespace

TEST_CASE("Ranks are drawn from a half-normal distribution, cut off at the last free cell") {
    const RankDraw draw(3);
    const auto share_of = [&](int rank, int free) {
        int hits = 0;
        for (int i = 0; i < 10000; ++i)
            hits += draw(free, static_cast<float>(i) / 10000) == rank ? 1 : 0;
        return hits / 10000.0;
    };
    // A standard normal number lies within 1/3, 2/3, 1 and 8/3 with 0.2611, 0.4950, 0.6827 and 0.9923.
    CHECK_THAT(share_of(0, 8), near(0.2611 / 0.9923, 0.001));
    CHECK_THAT(share_of(2, 8), near((0.6827 - 0.4950) / 0.9923, 0.001));
    CHECK_THAT(share_of(1, 2), near(1 - 0.2611 / 0.4950, 0.001));
    CHECK(share_of(0, 1) == 1);
}

TEST_CASE("In a dense square nobody is lost, shares a cell or moves by more than one") {
    const Index groups = GENERATE(2, 4);
    const auto square = cpu_square(square_setup(2500, groups, Key(3), 60, 12), 2);
    std::vector<SquareAgent> before = square->agents();
    for (int step = 0; step < 150; ++step) {
        square->step();
        const std::vector<SquareAgent> now = square->agents();
        std::set<std::pair<int, int>> cells;
        int longest = 0;
        for (std::size_t i = 0; i < now.size(); ++i) {
            cells.emplace(std::min<int>(now[i].row, 59), std::min<int>(now[i].column, 59));
            longest =
                std::max({longest, std::abs(now[i].row - before[i].row), std::abs(now[i].column - before[i].column)});
        }
        REQUIRE(cells.size() == 2500);
        REQUIRE(square->taken_cells() == 2500);
        REQUIRE(longest == 1);
        before = now;
    }
}

TEST_CASE("A contested cell goes to either side equally often") {
    int eastward = 0;
    int westward = 0;
    for (int seed = 0; seed < 2000; ++seed) {
        const SquareSetup setup{5, 1, Key(seed), {{2, 1, Bound::east}, {2, 3, Bound::west}}};
        const std::vector<SquareAgent> agents = after_steps(cpu_square(setup, 1), 1);
        eastward += agents[0].column == 2 ? 1 : 0;
        westward += agents[1].column == 2 ? 1 : 0;
    }
    CHECK(eastward + westward <= 2000);
    CHECK(eastward + westward >= 1995); // at a tie, neither moves
    CHECK(std::abs(eastward - westward) < 3 * 45);
}

TEST_CASE("A thousand agents cross in 300 to a little over 400 steps") {
    const SquareCrossing found = cross_square(square_setup(1000, 2, Key(1)), {});
    REQUIRE(found.steps.size() == 1000);
    CHECK(found.has_kept_count);
    CHECK(found.quantile(0) >= 301);
    CHECK(found.quantile(0) <= 305);
    CHECK_THAT(found.mean(), near(352, 5));
    CHECK(found.quantile(1) < 420);
}

TEST_CASE("Dense groups get through each other, and lock where nobody changes places") {
    SquareSetup setup = square_setup(1400, 2, Key(1), 60, 12);
    const SquareCrossing found = cross_square(setup, {.threads = 1});
    CHECK(found.has_kept_count);
    CHECK(found.steps.size() == 1400);
    setup.exchange = 0;
    CHECK(cross_square(setup, {.threads = 1}).mean() > 2 * found.mean());
}

TEST_CASE("No direction is favoured, and a mirrored start crosses as fast") {
    constexpr int starts = 40;
    const Index groups = GENERATE(2, 4);
    // Means over the starts, and their squares: of two groups' difference, a mirror's difference, and a drift aside.
    std::array<double, 3> sums{};
    std::array<double, 3> squares{};
    for (int start = 0; start < starts; ++start) {
        const SquareSetup setup = square_setup(400, groups, Key(start), 60, 12);
        const SquareCrossing own = cross_square(setup, {.threads = 1});
        const SquareCrossing image = cross_square(mirrored(setup, start % 2 == 0), {.threads = 1});
        const std::vector<SquareAgent> later = after_steps(cpu_square(setup, 1), 60);
        double drift = 0;
        for (std::size_t i = 0; i < later.size(); ++i)
            drift += later[i].bound == Bound::north ? later[i].column - setup.agents[i].column : 0;
        const std::array values{own.means[0] - own.means.at(groups - 1), own.mean() - image.mean(), drift};
        for (std::size_t i = 0; i < values.size(); ++i) {
            sums.at(i) += values.at(i) / starts;
            squares.at(i) += values.at(i) * values.at(i) / starts;
        }
    }
    for (std::size_t i = 0; i < sums.size(); ++i)
        CHECK(std::abs(sums.at(i)) < 3 * std::sqrt((squares.at(i) - sums.at(i) * sums.at(i)) / (starts - 1)));
}

TEST_CASE("The square is the same on any device and with any threads", "[threads]") {
    const SquareSetup setup = square_setup(6000, 4, Key(5), 120, 24);
    const std::vector<SquareAgent> plain = after_steps(cpu_square(setup, 1), 120);
    CHECK(plain != setup.agents);
    CHECK(after_steps(cpu_square(setup, 3), 120) == plain);
#ifdef ROADLOOM_HAS_THRUST_HOST
    CHECK(after_steps(thrust_host_square(setup), 120) == plain);
#endif
    if (!why_not_cuda())
        CHECK(after_steps(cuda_square(setup), 120) == plain);
}

TEST_CASE("More agents than the square holds are refused") {
    CHECK_THROWS_WITH(square_setup(4000, 2, Key(1), 60, 12), contains("do not fit"));
}

} // namespace roadloom::traffic
