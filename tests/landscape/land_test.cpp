// Outlines, parcels, and the objects proposed on them.
#include "base/scratch_folder.hpp"
#include "landscape/proposals.hpp"
#include "network/courses/course.hpp"
#include "network/geometry/line_builder.hpp"
#include "scenario/parse/land_types.hpp"
#include "tests/support/catch.hpp"

#include <map>

using namespace roadloom;

namespace {

std::shared_ptr<const LandType> type_in(const std::filesystem::path& file) {
    std::vector<Diagnostic> faults;
    ScenarioFiles files;
    auto type = read_land_type(files, file, faults);
    if (!type)
        throw InputError(faults);
    return type;
}

std::shared_ptr<const LandType> built_in(const std::string& name) {
    return type_in(ROADLOOM_SOURCE_DIR "/data/land_types/" + name + ".yaml");
}

/// A type of 100 m square parcels that all have the given objects.
std::shared_ptr<const LandType> planted_with(const std::string& objects) {
    return type_in(ScratchFolder().write("land.yaml", R"(
kinds:
  tree: {shape: broadleaf, width: 0.5, height: 9}
  hut: {shape: house, length: 10, width: 6, height: 4}
belts: [{length: 100, depth: 100, parcels: only}]
parcels: {only: {objects: [)" + objects + "]}}"));
}

/// One side of a road that is 6 m wide.
struct Roadside {
    Roadside(std::shared_ptr<const LandType> type, Side on, double length, double curvature = 0, Key key = Key(1))
        : side(on), spec{std::move(type)}, relief(spec, length, key), use(spec, length, key) {
        LineBuilder line;
        line.arc(length, curvature);
        Course course{.length = length};
        course.cross_section.strips = {{{LaneType::driving, 3}}, {{LaneType::driving, 3}}};
        road = course_road(course, std::make_shared<const ReferenceLine>(std::move(line).finish()));
    }

    std::vector<Proposal> objects(Range s) const { return propose_objects(road, side, relief, use, s); }
    std::vector<Proposal> objects() const { return objects({0, road.length()}); }

    Side side;
    LandscapeSpec spec;
    Relief relief;
    LandUse use;
    Road road;
};

std::vector<Proposal> of_shape(std::vector<Proposal> objects, Shape shape) {
    std::erase_if(objects, [&](const Proposal& object) { return object.look.kind->shape != shape; });
    return objects;
}

double count_between(const std::vector<Proposal>& objects, Range d) {
    return static_cast<double>(
        std::ranges::count_if(objects, [&](const Proposal& object) { return d.contains(object.place.d); }));
}

} // namespace

TEST_CASE("outlines overlap by their true shapes, not their bounding boxes") {
    const Outline bar{{0, 0}, direction(pi / 4), 10, 1};
    CHECK(overlap(bar, Outline::disc({7, 7}, 0.1)));
    CHECK(overlap(Outline::disc({-3, 3}, 3.3), bar));
    CHECK_FALSE(overlap(Outline::disc({-3, 3}, 3.2), bar));
    CHECK(overlap(bar, {{0, 0}, direction(-pi / 4), 10, 1}));
    CHECK_FALSE(overlap(bar, {{-2, 2}, direction(pi / 4), 10, 1}));
    CHECK_FALSE(overlap({{-3, 3}, {1, 0}, 2, 2}, bar));
    CHECK(overlap(Outline::disc({0, 0}, 5), Outline::disc({1, 0}, 1)));
    CHECK_FALSE(overlap(Outline::disc({0, 0}, 1), Outline::disc({1.5, 1.5}, 1)));
}

TEST_CASE("the R-tree blocks what a search of all outlines blocks") {
    const auto random_outline = [](Key key) {
        const Vec2 centre{key.with("x").between(0, 300), key.with("y").between(0, 300)};
        return key.below(2) == 0 ? Outline::disc(centre, key.between(1, 8))
                                 : Outline{centre, direction(key.between(-pi, pi)), 12, 1.5};
    };
    constexpr std::uint64_t count = 300;
    OutlineIndex index;
    for (std::uint64_t rank = 0; rank < count; ++rank)
        index.insert(random_outline(Key(rank)), rank);
    for (std::uint64_t rank = 0; rank < count; ++rank) {
        const Outline asked = random_outline(Key(rank).with("asked"));
        bool blocked = false;
        for (std::uint64_t other = rank; other < count; ++other)
            blocked = blocked || overlap(random_outline(Key(other)), asked);
        CHECK(index.blocks(asked, rank) == blocked);
    }
}

TEST_CASE("the cover at a point is that of the parcel around it") {
    const LandUse use({built_in(GENERATE("farmed", "forested", "inhabited", "bare"))}, 1000, Key(7));
    const std::vector<Parcel> parcels = use.parcels({0, 1000}, 400);
    for (std::uint64_t i = 0; i < 300; ++i) {
        const LandPoint grid{Key(i).between(0, 1000), 400 * std::pow(Key(i).with("d").unit(), 2)};
        const auto holds_it = [&](const Parcel& parcel) {
            return parcel.s.contains(grid.s) && parcel.d.contains(grid.d);
        };
        REQUIRE(std::ranges::count_if(parcels, holds_it) == 1);
        const ParcelUse& expected = *std::ranges::find_if(parcels, holds_it)->use;
        const LandPoint land = use.from_grid(grid);
        const Cover cover = use.cover(land.s, land.d);
        CHECK(cover.surface == expected.surface);
        CHECK(std::ranges::count(expected.colours, cover.colour) > 0);
    }
}

TEST_CASE("parcels come in the shares that their weights give") {
    const auto type = type_in(ScratchFolder().write("land.yaml", R"(
parcels: {often: {}, never: {}, seldom: {}}
belts: [{parcels: {often: 3, never: 0, seldom: 1}}])"));
    const std::vector<Parcel> parcels = LandUse({type}, 1e5, Key(1)).parcels({0, 1e5}, 400);
    std::map<std::string, double> shares;
    for (const Parcel& parcel : parcels)
        shares[parcel.use->name] += 1.0 / static_cast<double>(parcels.size());
    CHECK_THAT(shares["often"], near(0.75, 0.03));
    CHECK(shares["never"] == 0);
}

TEST_CASE("proposals stay clear of each other and of their road, in bends too") {
    const std::string name = GENERATE("farmed", "forested", "inhabited");
    const double curvature = GENERATE(0.0, 1 / 70.0, -1 / 70.0);
    CAPTURE(name, curvature);
    const Roadside land(built_in(name), Side::left, 200, curvature);
    std::vector<Outline> earlier;
    for (const Proposal& object : land.objects()) {
        const Outline outline = Outline::of(object.look, object.pose);
        CHECK(std::ranges::none_of(earlier, [&](const Outline& other) { return overlap(other, outline); }));
        CHECK(land.road.line->closest(outline.centre).distance - 3 > outline.inner_radius());
        CHECK(object.place.d <= 400);
        earlier.push_back(outline);
    }
    CHECK_FALSE(earlier.empty());
}

TEST_CASE("an object is proposed once, wherever the road is cut into stretches") {
    const std::string planting = GENERATE("place: scatter, spacing: 15", "place: rows, spacing: 20", "place: single",
                                          "place: side, spacing: 9", "place: back, spacing: 9");
    const Roadside land(planted_with("{kind: tree, " + planting + "}"), Side::right, 600);
    const auto ranks = [&](std::initializer_list<Range> stretches) {
        std::vector<std::uint64_t> found;
        for (const Range s : stretches)
            for (const Proposal& object : land.objects(s))
                found.push_back(object.rank);
        std::ranges::sort(found);
        return found;
    };
    CAPTURE(planting);
    CHECK(ranks({{0, 600}}).size() > 10);
    CHECK(ranks({{0, 600}}) == ranks({{0, 133}, {133, 400}, {400, 600}}));
}

TEST_CASE("a planting's numbers mean what they say") {
    const auto objects = [](const std::string& planting) {
        return Roadside(planted_with("{kind: tree, " + planting + "}"), Side::left, 3000).objects();
    };
    const auto count = [&](const std::string& planting) { return count_between(objects(planting), {0, 400}); };
    const double full = 3000.0 * 400 / (20 * 20);
    CHECK_THAT(count("place: scatter, spacing: 20, inset: 0") / full, near(1, 0.05));
    CHECK_THAT(count("place: scatter, spacing: 20, inset: 0, gaps: 30%") / full, near(0.7, 0.05));
    CHECK_THAT(count("place: scatter, spacing: 20, inset: 0, chance: 50%") / full, near(0.5, 0.12));
    CHECK_THAT(count("place: rows, spacing: 20, row_spacing: 10, inset: 7") / full, near(2, 0.2));

    const auto thinned = objects("place: scatter, spacing: 12, inset: 0, thinning: 100");
    CHECK_THAT(count_between(thinned, {250, 350}) / count_between(thinned, {50, 150}), near(0.5, 0.08));
    CHECK_THAT(count_between(objects("place: front, spacing: 10, inset: 4"), {3.99, 4.01}), near(300, 6));
}

TEST_CASE("a single object displaces a scatter, and has its left side to the road") {
    const Side side = GENERATE(Side::left, Side::right);
    const Roadside land(planted_with("{place: scatter, kind: tree, spacing: 6}, {place: single, kind: hut, inset: 12}"),
                        side, 600);
    const Roadside alone(planted_with("{place: single, kind: hut, inset: 12}"), side, 600);
    const std::vector<Proposal> huts = of_shape(land.objects(), Shape::house);
    CHECK(huts.size() == alone.objects().size());
    CHECK(count_between(huts, {11.99, 12.01}) >= 5);
    for (const Proposal& hut : huts)
        CHECK_THAT(left_of(direction(hut.pose.heading)).y, near(-sign_of(side), 1e-9));
}

TEST_CASE("a land type that is too dense is cut off at a bound") {
    const Roadside land(planted_with("{place: scatter, kind: tree, spacing: 1}"), Side::left, 200);
    CHECK(Range{most_proposals / 2.0, most_proposals}.contains(static_cast<double>(land.objects().size())));
}

TEST_CASE("a short street of inhabited land is lined with houses, whatever the seed") {
    const auto type = built_in("inhabited");
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Roadside land(type, Side::right, 200, 0, Key(seed));
        CHECK(count_between(of_shape(land.objects(), Shape::house), {0, 20}) >= 5);
    }
}
