#include "scenario/load.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

TEST_CASE("A node's traffic falls back on the scenario's, and wrong values name their cause") {
    const auto with = [](const std::string& traffic) {
        return parse_network("roadloom: 1\nstart: a\ntraffic: " + traffic + R"(
courses: {a: {path: [{straight: 9}]}, b: {path: [{straight: 9}], traffic: {density: 3}}, c: {path: [{straight: 9}], traffic: none}})")
            .network;
    };
    const auto network = with("{density: 12, trucks: 15%, model: McGregor, stopping_distance: 90 ft}");
    CHECK(network->nodes[0].traffic.density == 12);
    CHECK(network->nodes[1].traffic.density == 3);
    CHECK_THAT(network->nodes[1].traffic.trucks, near(0.15, 1e-12));
    CHECK(network->nodes[2].traffic.density == 0);
    CHECK(network->following.model == FollowingModel::mcgregor);
    CHECK_THAT(network->following.stopping_distance, near(27.432, 1e-9));
    CHECK_THROWS_WITH(with("{density: 12/km}"), contains("as a bare number"));
    CHECK_THROWS_WITH(with("{trucks: 15}"), contains("write it as 15%"));
}

} // namespace roadloom
