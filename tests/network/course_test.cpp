#include "network/courses/course.hpp"
#include "scenario/compile/design_table.hpp"
#include "tests/support/catch.hpp"

#include <set>

using namespace roadloom;

namespace {

DesignRules rules_for(double km_per_hour) {
    ScenarioFiles files;
    return DesignTable(files).for_speed(km_per_hour / 3.6);
}

Course course_of(std::vector<PathElement> path) {
    Course course{.path = std::move(path)};
    for (const PathElement& element : course.path) {
        course.length += length_of(element);
        course.path_sources.push_back({"test", static_cast<int>(course.path_sources.size()) + 1});
    }
    return course;
}

Road road_of(const Course& course, const std::array<std::optional<EndSlopes>, 2>& ends = {}) {
    return course_road(course, course_line(course, Key()), ends);
}

/// What a line does that a random stretch may not. It reads only the line's segments.
std::set<std::string> stretch_faults(const ReferenceLine& line, const DesignRules& rules) {
    std::set<std::string> faults;
    const auto expect = [&](bool holds, const char* fault) {
        if (!holds)
            faults.insert(fault);
    };
    const auto segments = line.segments();
    double curvature = 0;
    for (std::size_t i = 0; i < segments.size(); ++i) {
        const Segment& segment = segments[i];
        expect(std::abs(segment.start.heading) <= 40 * pi / 180, "strays from the heading");
        expect(std::abs(segment.start.curvature - curvature) < 1e-12, "jumps in curvature");
        curvature = segment.end_curvature;
        expect(std::abs(curvature) * rules.least_radius <= 1, "too tight");
        if (segment.shape == Segment::Shape::straight)
            expect(segment.s.size() <= rules.longest_straight, "too long a straight");
        if (segment.shape != Segment::Shape::clothoid)
            continue;
        const double parameter = 1 / std::sqrt(std::abs(segment.sharpness));
        expect(parameter >= rules.least_clothoid, "too short a clothoid");
        const bool reaches_bend =
            std::abs(curvature) > std::abs(segment.start.curvature) && segments[i + 1].sharpness != segment.sharpness;
        if (reaches_bend)
            expect(Range{1 / 3.0, 1}.contains(parameter * std::abs(curvature)), "a clothoid outside R/3 to R");
    }
    expect(std::abs(line.at(line.length()).heading) < 1e-9 && curvature == 0, "ends off its heading");
    return faults;
}

/// The greatest jump of a profile's value or slope from one cubic to the next.
double worst_jump(const Profile& profile) {
    double worst = 0;
    const std::vector<Cubic>& cubics = profile.cubics();
    for (std::size_t i = 1; i < cubics.size(); ++i) {
        const ProfileSample before = cubics[i - 1].at(cubics[i].start);
        worst = std::max({worst, std::abs(before.value - cubics[i].a), std::abs(before.slope - cubics[i].b)});
    }
    return worst;
}

std::string breaches_of(Course course) {
    course.design_rules = rules_for(100);
    std::string text;
    for (const Diagnostic& breach : guideline_breaches(course))
        text += to_string(breach) + "\n";
    return text;
}

} // namespace

TEST_CASE("random stretches keep the guidelines, their length and their heading") {
    for (const double speed : {50, 60, 70, 80, 90, 100, 120, 130}) {
        const DesignRules rules = rules_for(speed);
        for (std::uint64_t trial = 0; trial < 400; ++trial) {
            const double length = 10 * std::pow(3000, Key(trial).with("length").unit());
            const ReferenceLine line = build_line(std::vector<PathElement>{RandomStretch{length, rules}}, Key(trial));
            CAPTURE(speed, trial, length);
            REQUIRE(line.length() == length);
            REQUIRE(stretch_faults(line, rules) == std::set<std::string>{});
        }
    }
}

TEST_CASE("a random stretch depends on its key alone, and bends") {
    const Course course = course_of({RandomStretch{3000, rules_for(100)}});
    const auto middle = [&](std::uint64_t seed) { return course_line(course, Key(seed))->at(1500).position; };
    std::set<double> offsets;
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
        CHECK(middle(seed) == middle(seed));
        offsets.insert(middle(seed).y);
    }
    CHECK(offsets.size() == 50);
    CHECK(*offsets.begin() < -100);
    CHECK(*offsets.rbegin() > 100);
}

TEST_CASE("the elevation passes through its points without overshoot, and is level at the ends") {
    Course course = course_of({Straight{3000}});
    course.elevation = {{0, 0}, {200, 1}, {900, 18}, {1000, 18}, {2500, 5}};
    const Road road = road_of(course);
    for (std::size_t i = 1; i < course.elevation.size(); ++i) {
        const ProfilePoint from = course.elevation[i - 1];
        const ProfilePoint to = course.elevation[i];
        CHECK_THAT(road.height(to.s, 0), near(to.value, 1e-9));
        for (int step = 0; step < 50; ++step)
            CHECK(road.elevation.at(std::lerp(from.s, to.s, step / 50.0)).slope * (to.value - from.value) >= 0);
    }
    CHECK(road.height(950, 0) == 18);
    CHECK(road.height(3000, 0) == 5);
    CHECK(road.elevation.at(0).slope == 0);
    CHECK(worst_jump(road.elevation) < 1e-9);
}

TEST_CASE("elevations count from BEGIN, and a course that ends on a slope levels out") {
    Course course = course_of({Straight{500}});
    course.elevation = {{0, 100}, {1000, 120}};
    const Road road = road_of(course);
    CHECK(road.height(0, 0) == 0);
    CHECK_THAT(road.height(500, 0), near(10, 1e-9));
    CHECK_THAT(road.elevation.at(500).slope, near(0, 1e-12));
}

TEST_CASE("automatic banking leans into bends, within the rules and without a step") {
    const DesignRules rules = rules_for(100);
    Course course = course_of({Straight{200}, Bend{1, 450, 100}, Straight{200}, Arc{300, -1 / 3000.0}, Arc{20, 0.01},
                               Straight{100}, RandomStretch{5000, rules}});
    course.banking = Banking::automatic;
    course.banking_rules = rules;
    const Road road = road_of(course);
    CHECK(road.cross_slope(100) == 0);
    CHECK_THAT(road.cross_slope(475), near(-0.08, 1e-9));
    CHECK_THAT(road.cross_slope(1100), near(0.025, 1e-9));
    CHECK(road.height(475, -3) > road.height(475, 3));
    CHECK(worst_jump(road.superelevation) < 1e-9);
    for (int s = 0; s < road.length(); ++s) {
        const ProfileSample slope = road.superelevation.at(s);
        CAPTURE(s);
        REQUIRE(slope.value * road.line->at(s).curvature <= 1e-15);
        REQUIRE(std::abs(road.cross_slope(s)) <= rules.most_cross_slope + 1e-12);
        REQUIRE(std::abs(slope.slope) < 0.005);
    }
}

TEST_CASE("ends blend to their neighbours' slopes within 50 m, and keep their heights") {
    const double length = GENERATE(1.0, 30.0, 100.0, 101.0, 800.0);
    Course course = course_of({Straight{length}});
    course.elevation = {{0, 0}, {0.02 * length, 0.001 * length}, {0.7 * length, 0.02 * length}, {2 * length, 0}};
    course.banking = Banking::given;
    course.bank = {{0, 0.02}, {0.04 * length, 0.03}, {length, -0.04}};
    const Road plain = road_of(course);
    const Road road = road_of(course, {EndSlopes{0.03, -0.05}, EndSlopes{-0.04, 0.06}});

    CHECK_THAT(road.elevation.at(0).slope, near(0.03, 1e-12));
    CHECK_THAT(road.elevation.at(length).slope, near(-0.04, 1e-12));
    CHECK_THAT(road.cross_slope(0), near(-0.05, 1e-12));
    CHECK_THAT(road.cross_slope(length), near(0.06, 1e-12));
    for (const double s : {0.0, length})
        CHECK_THAT(road.height(s, 0), near(plain.height(s, 0), 1e-9));
    for (const double s : {std::min(50.0, length / 2), length / 2, std::max(length - 50, length / 2)})
        CHECK_THAT(road.height(s, 3), near(plain.height(s, 3), 1e-9));
    CHECK(worst_jump(road.elevation) < 1e-9);
    CHECK(worst_jump(road.superelevation) < 1e-9);
}

TEST_CASE("lanes are found by number and by place") {
    Course course = course_of({Arc{100, 0.01}});
    course.cross_section.strips = {{{LaneType::driving, 3}}, {{LaneType::driving, 3.5}, {LaneType::verge, 1.5}}};
    const Road road = road_of(course);
    CHECK(road.edges(40) == Range{-5, 3});
    CHECK(road.lane(40, -2)->t == Range{-5, -3.5});
    CHECK(road.lane_at(40, 1)->lane->id == 1);
    CHECK_FALSE(road.lane(40, 2));
    CHECK_FALSE(road.lane_at(40, -5.1));
    CHECK_THAT(distance(road.point(40, -5).plan(), {0, 100}), near(105, 1e-9));
}

TEST_CASE("a course within the guidelines has no breaches") {
    Course course = course_of({Straight{2000}, Bend{0.7, 450, 50}, Clothoid{80, -1 / 500.0}, Arc{200, -1 / 500.0},
                               Clothoid{80, 0}, RandomStretch{4000, rules_for(100)}});
    course.elevation = {{0, 0}, {900, 12}, {2500, 5}};
    CHECK(breaches_of(course).empty());
    CHECK(guideline_breaches(course_of({Arc{50, 0.1}})).empty());
}

TEST_CASE("each breach of the guidelines is named at its element") {
    const std::vector<std::pair<std::vector<PathElement>, std::string>> cases{
        {{Straight{100}, Bend{1, 300, 100}}, "test:2: warning: the radius is 300 m, below the least of 450 m"},
        {{Straight{1500}, Straight{600}}, "test:1: warning: the straight is 2100 m long"},
        {{Straight{100}, Arc{100, 0.001}}, "test:2: warning: a left radius of 1000 m follows a straight"},
        {{Bend{1, 500, 20}}, "the clothoid parameter is 100 m, below the least of 150 m"},
        {{Bend{1, 2000, 50}}, "outside R/3 to R"},
        {{Clothoid{600, 0.002}}, "outside R/3 to R"},
        {{Straight{100}, Bend{1, 500, 0}}, "with no transition"},
        {{Spline{{{100, 0}, {150, 80}}}}, "the radius is"},
        {{RandomStretch{2000, rules_for(60)}}, "the random stretch's least radius is 120 m"}};
    for (const auto& [path, message] : cases)
        CHECK_THAT(breaches_of(course_of(path)), contains(message));

    Course hill = course_of({Straight{1000}});
    hill.elevation = {{0, 0}, {300, 15}};
    CHECK_THAT(breaches_of(hill), contains("the gradient between s = 0 and 300 m reaches 7.5 %"));
    CHECK_THAT(breaches_of(hill), contains("the crest radius between s = 0 and 300 m is 1000 m"));
    CHECK_THAT(breaches_of(hill), contains("the sag radius between s = 0 and 300 m is 1000 m"));
}
