// The signs, arrows and signals that follow from a scenario.
#include "instantiation/roadside/signals.hpp"
#include "instantiation/roadside/signs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

using namespace roadloom;

namespace {

World before_junction(const std::string& area, const std::string& more = "") {
    return scenes::first_frame(
               more +
               "start: road\ncourses: {road: {path: [{straight: 100}]}}\nconnections: {road.END: junction.BOTTOM_1}\n"
               "areas: {junction: {" +
               area + "}}")
        .world;
}

} // namespace

TEST_CASE("A limit is posted where it changes, on the side that traffic keeps to") {
    const std::string side = GENERATE("left", "right");
    const World world = scenes::first_frame("drive_on: " + side + R"(
start: a
courses: {a: &fast {path: [{straight: 100}]}, b: *fast, c: {path: [{straight: 100}], speed_limit: 30 mph}}
connections: {a.END: b.BEGIN, b.END: c.BEGIN}
)")
                            .world;
    CHECK_FALSE(limit_post(world, *world.find(2), begin_port));
    const SignPost slow = limit_post(world, *world.find(3), begin_port).value();
    REQUIRE(slow.signs.size() == 1);
    CHECK(sign_name(slow.signs[0]) == "speed limit 30");
    CHECK_THAT(slow.foot.y, near(side == "left" ? 4.85 : -4.85, 1e-9));
    const SignPost back = limit_post(world, *world.find(2), end_port).value();
    CHECK(back.signs.at(0).text == "100");
    CHECK(back.foot.y * slow.foot.y < 0);
    CHECK_THAT(back.heading, near(pi, 1e-9));
}

TEST_CASE("A junction's signs follow from its control") {
    const auto [area, kind] = GENERATE(table<std::string, SignKind>({
        {"template: crossroads, control: {priority: [BOTTOM_1, TOP_1]}", SignKind::priority_road},
        {"template: t_junction, control: {priority: [LEFT_1, RIGHT_1]}", SignKind::give_way},
        {"template: crossroads, control: all_way_stop", SignKind::stop},
        {"template: crossroads, control: right_before_left", SignKind::crossroads},
        {"template: roundabout", SignKind::anticlockwise},
    }));
    const World world = before_junction(area);
    const Piece& junction = *world.find(2)->piece;
    const SignPost post = entry_post(junction, junction.area()->entries.at(0));
    CHECK(post.signs.back().kind == kind);
    CHECK((post.foot.x > 100 && post.foot.y < -4.5));
}

TEST_CASE("Each lane's arrow shows where it may go") {
    const World world = before_junction("template: crossroads", "defaults: {cross_section: RQ20}\n");
    const std::vector<LaneArrow> arrows = lane_arrows(world, *world.find(1), end_port);
    REQUIRE(arrows.size() == 2);
    CHECK((arrows[0].straight && arrows[0].turns.left && !arrows[0].turns.right));
    CHECK((arrows[1].straight && !arrows[1].turns.left && arrows[1].turns.right));
    const World plain = before_junction("template: transition");
    CHECK(lane_arrows(plain, *plain.find(1), end_port).empty());
}

TEST_CASE("Signals never let crossing roads go together") {
    const World world = before_junction("template: crossroads, control: signals");
    const Piece& junction = *world.find(2)->piece;
    SignalControl control;
    int green = 0;
    for (int tenth = 0; tenth < 1200; ++tenth) {
        const SignalAspects& shown = control.at(world, tenth / 10.0);
        const auto at = [&](std::size_t port) {
            return shown.of({junction.id, junction.area()->signal_group_at(port)});
        };
        REQUIRE((at(0) == at(2) && at(1) == at(3) && (at(0).red || at(1).red)));
        green += at(0).green ? 1 : 0;
    }
    CHECK(green == 440);
}
