#include "base/ranges.hpp"
#include "instantiation/ground/ground.hpp"
#include "instantiation/layout/layout.hpp"
#include "instantiation/scenery/scenery.hpp"
#include "landscape/outline.hpp"
#include "scenario/load.hpp"
#include "tests/support/catch.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

using namespace roadloom;

namespace {

// The landscapes are narrow, so that a road's reach is only just enough for what its objects need.
constexpr std::string_view junctions = R"(
defaults: {landscape: {left: {type: forested, width: 90}, right: {type: inhabited, width: 200}}}
courses:
  a: {path: [{straight: 150}, {left: 30 deg, radius: 300}], elevation: [[0, 0], [300, 6]]}
  b: {path: [{straight: 500}, {random: 900, design_speed: 70 km/h}], landscape: {type: farmed, width: 200}}
areas: {j: {template: crossroads}}
connections: {a.END: j.BOTTOM_1, j.LEFT_1: b.BEGIN, j.TOP_1: b.BEGIN, j.RIGHT_1: b.BEGIN, b.END: a.BEGIN})";

constexpr std::string_view hairpins = R"(
defaults: {landscape: {left: {type: forested, width: 120}, right: {type: inhabited, width: 120}}}
courses:
  a:
    path: [{straight: 350}, {left: 180 deg, radius: 25}, {straight: 300}, {right: 180 deg, radius: 40}]
    elevation: [[0, 0], [850, 25]]
connections: {a.END: a.BEGIN})";

constexpr std::string_view colliding_branches = R"(
defaults: {landscape: {type: forested, width: 60}}
courses:
  a: {path: [{straight: 500}], landscape: {type: inhabited, width: 200}}
  b: {path: [{straight: 120}, {right: 120 deg, radius: 110}, {straight: 500}]}
  c: {path: [{straight: 120}, {left: 120 deg, radius: 110}, {straight: 500}]}
areas: {j: {template: crossroads}}
connections: {a.END: j.BOTTOM_1, j.LEFT_1: b.BEGIN, j.TOP_1: a.BEGIN, j.RIGHT_1: c.BEGIN, b.END: a.BEGIN, c.END: a.BEGIN})";

constexpr std::string_view flyover = R"(
defaults: {landscape: {type: forested, width: 100}}
courses:
  a:
    path: [{straight: 300}, {left: 270 deg, radius: 60}, {straight: 300}, {right: 270 deg, radius: 60}, {straight: 300}]
    elevation: [[0, 0], [250, 0], [600, 9], [870, 9], [1200, 18]]
connections: {a.END: a.BEGIN})";

constexpr double visibility = 300; // m

Layout layout_of(std::string_view scenario) {
    return Layout(parse_network("roadloom: 1\nstart: {node: a}" + std::string(scenario)).network,
                  {.visibility = visibility});
}

/// An eye that follows the courses, and takes each exit of the areas in turn.
class Tour {
public:
    explicit Tour(Layout& layout) : layout_(layout) {}

    Vec2 eye() const { return eye_; }

    void step() {
        constexpr double stride = 20; // m
        const Piece& piece = *laid().piece;
        if (const double s = s_ + way_ * stride; piece.course() && covers(laid().standing, {s, s}))
            s_ = s;
        else
            leave(piece.area() ? 1 + exits_++ % 3 : way_ > 0 ? end_port : begin_port);
        const Piece& now = *laid().piece;
        const RoadPoint point = road_point(now, 0, s_, 0);
        eye_ = now.area() ? now.centre : point.position.plan();
        layout_.advance(
            eye_, point.heading + (way_ > 0 ? 0 : pi), {piece_, 0, s_}, [](Operand) { return 0.0; }, false);
    }

private:
    const LaidPiece& laid() const { return *layout_.world().find(piece_); }

    /// Turns round where the road ends.
    void leave(std::size_t port) {
        const std::optional<PiecePort> next = laid().joins[port];
        if (!next || (laid().piece->course() && std::abs(laid().piece->port_s(port) - s_) > 20)) {
            way_ = -way_;
            return;
        }
        layout_.pass_through({piece_, port});
        piece_ = next->piece;
        s_ = laid().piece->port_s(next->port);
        way_ = next->port == begin_port ? 1 : -1;
    }

    Layout& layout_;
    PieceId piece_ = Layout::first_piece;
    double s_ = 0;
    double way_ = 1;
    std::size_t exits_ = 0;
    Vec2 eye_;
};

Outline outline_of(const SceneryObject& object) {
    return Outline::of(object.look, {object.position.plan(), object.heading});
}

/// Sixteen points on the rim.
std::vector<Vec2> rim_of(const Outline& outline) {
    std::vector<Vec2> rim;
    for (int i = 0; i < 16; ++i) {
        const Vec2 way = direction(i * pi / 8);
        const Vec2 square = way / std::max(std::abs(way.x), std::abs(way.y));
        rim.push_back(outline.centre + outline.radius * way + square.x * outline.half_length * outline.axis +
                      square.y * outline.half_width * left_of(outline.axis));
    }
    return rim;
}

/// What is wrong with the objects in view, one line for each of the first faults.
std::string misplacements(const World& world, Vec2 eye) {
    Ground ground(world);
    OutlineIndex taken;
    std::set<std::string> ids;
    std::string faults;
    for (const SceneryObject& object : Scenery(world).objects_within(eye, visibility)) {
        const auto expect = [&](bool holds, const char* fault) {
            if (!holds && faults.size() < 500)
                faults += object.type() + " " + object.id() + " " + fault + "\n";
        };
        const Outline outline = outline_of(object);
        expect(ids.insert(object.id()).second, "shares its id");
        expect(!taken.blocks(outline, 0), "overlaps another");
        taken.insert(outline, 0);
        expect(object.position.z == ground.at(outline.centre).z, "is not on the ground");
        const bool has_trunk = is_tree(object.look.kind->shape);
        for (const Vec2 point : rim_of(has_trunk ? Outline::disc(outline.centre, 0.5) : outline))
            expect(object.position.z - object.base_depth <= ground.at(point).z, "floats");
        for (const Vec2 point : rim_of(outline)) {
            const auto road = ground.nearest_road(point);
            expect(road && road->distance > 0, "is on a road");
        }
    }
    return faults;
}

/// The ids of objects that are in both views, but not the same in both.
std::string changes(const std::vector<SceneryObject>& before, Vec2 eye_before, const std::vector<SceneryObject>& after,
                    Vec2 eye_after) {
    const auto in_both = [&](const std::vector<SceneryObject>& objects) {
        std::map<std::string, SceneryObject> found;
        for (const SceneryObject& object : objects)
            if (const Vec2 at = object.position.plan();
                std::max(distance(at, eye_before), distance(at, eye_after)) <= visibility)
                found[object.id()] = object;
        return found;
    };
    auto earlier = in_both(before);
    std::string changed;
    for (const auto& [id, object] : in_both(after))
        if (const auto old = earlier.extract(id); !old || old.mapped() != object)
            changed += id + (old ? " changed; " : " appeared; ");
    for (const auto& [id, object] : earlier)
        changed += id + " vanished; ";
    return changed;
}

/// The objects beside a straight course of 600 m along +x, whose edges are 5.25 m from its middle.
struct BesideStraight {
    BesideStraight(const std::string& land, const std::string& placed)
        : layout(layout_of("\ncourses: {a: {path: [{straight: 600}], landscape: {width: 60, type: " + land +
                           "}, objects: [" + placed + "]}}")),
          objects(Scenery(layout.world()).objects_within({300, 0}, 2000)) {}

    Layout layout;
    std::vector<SceneryObject> objects;
};

std::ptrdiff_t automatic_within(const std::vector<SceneryObject>& objects, const Outline& ground) {
    return std::ranges::count_if(objects, [&](const SceneryObject& object) {
        return object.placed == nullptr && overlap(outline_of(object), ground);
    });
}

/// The same world after a change to its first piece.
World with_first_piece(World world, std::vector<Range> standing, std::vector<Range> bridges) {
    std::vector<LaidPiece> pieces = *world.pieces;
    pieces[0].standing = std::move(standing);
    pieces[0].bridges = std::move(bridges);
    world.pieces = std::make_shared<const std::vector<LaidPiece>>(std::move(pieces));
    return world;
}

} // namespace

TEST_CASE("objects in view never change, overlap, float or stand on a road", "[long]") {
    const std::string_view scenario = GENERATE(junctions, hairpins, colliding_branches, flyover);
    CAPTURE(scenario);
    Layout layout = layout_of(scenario);
    Tour tour(layout);
    Scenery scenery(layout.world());
    std::vector<SceneryObject> seen = scenery.objects_within(tour.eye(), visibility);
    std::set<PieceId> pieces;
    bool has_gap_or_bridge = false;
    for (int step = 0; step < 130; ++step) {
        CAPTURE(step);
        const auto alive = std::make_unique<World>(layout.world()); // for the objects' pointers
        const Vec2 eye_before = tour.eye();
        tour.step();
        scenery.set_world(layout.world());
        std::vector<SceneryObject> now = scenery.objects_within(tour.eye(), visibility);
        REQUIRE_THAT(changes(seen, eye_before, now, tour.eye()), Catch::Matchers::Equals(""));
        if (step % 40 == 20) {
            CHECK_THAT(misplacements(layout.world(), tour.eye()), Catch::Matchers::Equals(""));
            // Far beyond the view roads do come and go, which a cache must notice.
            CHECK((scenery.objects_within(tour.eye(), 900) == Scenery(layout.world()).objects_within(tour.eye(), 900)));
        }
        seen = std::move(now);
        for (const SceneryObject& object : seen)
            pieces.insert(object.piece);
        for (const LaidPiece& laid : *layout.world().pieces)
            has_gap_or_bridge |= laid.grounded() != std::vector{laid.piece->extent()};
    }
    CHECK(pieces.size() >= 3);
    if (scenario == colliding_branches || scenario == flyover)
        CHECK(has_gap_or_bridge);
}

TEST_CASE("a road that comes or goes changes no object beyond its reach") {
    // The second leg has the least reach there is, and runs through the wide land of the first.
    const Layout layout = layout_of(R"(
courses:
  a: {path: [{straight: 1200}], landscape: {type: forested, width: 400, altitude: [0, 0]}}
  b: {path: [{left: 180 deg, radius: 100}, {straight: 1200}], landscape: {type: farmed, width: 10, altitude: [0, 0]}}
areas: {j: {template: crossroads}}
connections: {a.END: j.BOTTOM_1, j.TOP_1: b.BEGIN})");
    const LaidPiece& first = layout.world().pieces->at(0);
    const Piece& second = *layout.world().pieces->at(2).piece;
    World alone = layout.world();
    alone.pieces = std::make_shared<const std::vector<LaidPiece>>(
        1, LaidPiece{first.piece, true, first.standing, {}, {std::nullopt, std::nullopt}});
    const auto objects = [&](const World& world, bool within_reach) {
        std::vector<SceneryObject> found = Scenery(world).objects_within({600, 200}, 500);
        std::erase_if(found, [&](const SceneryObject& object) {
            return (std::abs(object.position.y - 200) - second.half_width() <= second.reach) != within_reach;
        });
        return found;
    };
    CHECK(objects(alone, false).size() > 500);
    CHECK((objects(alone, false) == objects(layout.world(), false)));
    CHECK(objects(alone, true).size() > objects(layout.world(), true).size());
}

TEST_CASE("the land between the legs of a hairpin belongs to the nearer") {
    const Layout layout = layout_of(R"(
courses:
  a: {path: [{straight: 600}, {left: 180 deg, radius: 60}, {straight: 600}], landscape: forested})");
    Scenery scenery(layout.world());
    Range first_leg{60, 0};
    Range second_leg{120, 60};
    for (const auto& batch : scenery.batches_near({200, 60}, 200)) {
        Range& y = batch->stretch < 3 ? first_leg : second_leg;
        for (const SceneryObject& object : batch->objects)
            if (object.position.x < 500 && Range{0, 120}.contains(object.position.y))
                y = {std::min(y.low, object.position.y), std::max(y.high, object.position.y)};
    }
    CHECK_THAT(first_leg.high, near(59, 2));
    CHECK_THAT(second_leg.low, near(61, 2));
}

TEST_CASE("a closure or a bridge has no objects, and a batch is new only where its objects are") {
    const Layout layout = layout_of("\ncourses: {a: {path: [{straight: 3000}], landscape: forested}}");
    Scenery scenery(layout.world());
    const auto near_start = scenery.batch(1, 0);
    const auto cut = scenery.batch(1, 10);
    REQUIRE(cut->objects.size() > 100);
    CHECK(std::ranges::is_sorted(cut->objects, {}, &SceneryObject::number));
    CHECK(scenery.batch(1, 15) == nullptr);
    CHECK(scenery.batch(2, 0) == nullptr);

    scenery.set_world(with_first_piece(layout.world(), {{0, 2150}}, {{2050, 2100}}));
    CHECK(scenery.batch(1, 0) == near_start);
    CHECK(scenery.batch(1, 11)->objects.empty());
    std::set<int> quarters;
    for (const SceneryObject& object : scenery.batch(1, 10)->objects)
        quarters.insert(static_cast<int>(object.position.x - 2000) / 50);
    CHECK(quarters == std::set{0, 2});

    scenery.set_world(layout.world());
    CHECK((scenery.batch(1, 10)->objects == cut->objects));
}

TEST_CASE("on a long course only the stretches near the questions are remembered") {
    const Layout layout = layout_of("\ncourses: {a: {path: [{straight: 100 km}], landscape: farmed}}");
    Scenery scenery(layout.world());
    const auto in_use = scenery.batch(1, 0);
    std::vector<std::weak_ptr<const SceneryBatch>> asked;
    for (std::size_t stretch = 1; stretch < 400; ++stretch)
        asked.push_back(scenery.batch(1, stretch));
    CHECK(std::ranges::count_if(asked, [](const auto& batch) { return !batch.expired(); }) < 50);
    CHECK(scenery.batch(1, 0) == in_use);
}

TEST_CASE("placed objects stand where they were put, out to the ends of the course and the edge of the road") {
    const auto [layout, objects] =
        BesideStraight("bare", "{type: sign, text: Exit 12, s: 0, d: 0}, {type: sign, s: 600},"
                               "{type: barn, s: 200, d: 900, side: left, heading: 30 deg}");
    REQUIRE(objects.size() == 3);
    CHECK(objects[0].type() == "sign");
    CHECK(objects[0].id() == "1:0");
    CHECK_THAT(distance(objects[0].position.plan(), {0, -5.25}), near(0, 1e-9));
    CHECK(objects[1].id() == "1:2");
    CHECK_THAT(distance(objects[1].position.plan(), {200, 905.25}), near(0, 1e-9));
    CHECK_THAT(objects[1].heading, near(pi / 6, 1e-9));
    CHECK_THAT(distance(objects[2].position.plan(), {600, -7.25}), near(0, 1e-9));
}

TEST_CASE("automatic objects give way to placed ones, also in the next stretch") {
    const BesideStraight wood("forested", "");
    const BesideStraight cleared("forested", "{type: oak, s: 399, d: 30, radius: 20, side: left},"
                                             "{type: sign, s: 210, d: 10}");
    for (const Outline& ground : {Outline::disc({399, 35.25}, 20), Outline{{190, -15.25}, {1, 0}, 20, 1}}) {
        CHECK(automatic_within(wood.objects, ground) > 2);
        CHECK(automatic_within(cleared.objects, ground) == 0);
    }
    CHECK(std::ranges::count_if(cleared.objects,
                                [](const SceneryObject& object) { return object.placed != nullptr; }) == 2);
}

TEST_CASE("a placed object gives way to an earlier one, and to a road through it") {
    const Layout layout = layout_of(R"(
courses:
  a:
    path: [{straight: 300}, {left: 180 deg, radius: 50}, {straight: 300}]
    landscape: bare
    objects:
      - {type: barn, s: 198, d: 30}
      - {type: barn, s: 202, d: 30}
      - {type: barn, s: 100, d: 90, side: left}
      - {type: barn, s: 100, d: 70, side: left})");
    std::set<std::uint64_t> numbers;
    for (const SceneryObject& object : Scenery(layout.world()).objects_within({}, 500))
        numbers.insert(object.number);
    CHECK(numbers == std::set<std::uint64_t>{0, 3});
}

TEST_CASE("houses keep off ground that is too steep") {
    const auto houses = [](const std::string& rise) {
        const BesideStraight street("inhabited, height_curves: [{s: 0, smoothing: 25, offset: " + rise + "}]", "");
        return std::ranges::count_if(street.objects, [](const SceneryObject& object) {
            return object.type() == "house" && std::abs(object.position.y) < 25;
        });
    };
    CHECK(houses("1") > 30);
    CHECK(houses("10") == 0);
}

TEST_CASE("Nothing stands right beyond the end of a road that stops short of another") {
    for (int length = 88; length <= 93; ++length) {
        // It turns three times, and ends facing its own first straight, among that one's hedges.
        const Layout layout(parse_network(fmt::format(R"(roadloom: 1
start: road
defaults: {{cross_section: street, landscape: {{type: inhabited}}}}
courses:
  road:
    path: [{{straight: 400}}, {{left: 90 deg, radius: 50}}, {{straight: 50}}, {{left: 90 deg, radius: 50}},
           {{straight: 150}}, {{left: 90 deg, radius: 50}}, {{straight: {}}}])",
                                                      length))
                                .network);
        const Vec2 end = layout.world().pieces->front().piece->ports[end_port].position.plan();
        for (const SceneryObject& object : Scenery(layout.world()).objects_within(end, 30))
            CHECK(distance(object.position.plan(), end) > 2.75 + object.radius - 0.01);
    }
}
