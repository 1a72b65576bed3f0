#include "network/areas/gate.hpp"
#include "network/areas/right_of_way.hpp"
#include "scenario/load.hpp"
#include "tests/support/catch.hpp"

#include <fmt/core.h>
#include <rapidcheck.h>

#include <map>
#include <set>

using namespace roadloom;

namespace {

const std::string own_sections = R"(
cross_sections:
  walled:
    both: [{type: driving, width: 3.5}, {type: shoulder, width: 1.5, barrier: guardrail},
           {type: verge, width: 1, barrier: noise_barrier}]
  avenue:
    both: [{type: median, width: 3}, {type: driving, width: 3}, {type: driving, width: 3}, {type: parking, width: 2},
           {type: cycling, width: 1.5}, {type: verge, width: 2}, {type: pavement, width: 4}]
  bare: {both: [{type: driving, width: 2.5}]}
  lopsided: {left: [{type: driving, width: 3}], right: [{type: driving, width: 4}, {type: pavement, width: 6}]}
  double_ramp: {right: [{type: edge, width: 0.5}, {type: driving, width: 3.5}, {type: driving, width: 3.5}]}
)";

const std::vector<std::string> two_way{"RQ7.5",  "RQ9.5",  "RQ10.5", "RQ15.5", "RQ20", "RQ26",    "RQ29.5",
                                       "RQ35.5", "street", "walled", "avenue", "bare", "lopsided"};

Area area_of(const std::string& description, Side drive_on = Side::right) {
    const std::string text = fmt::format("roadloom: 1\ndrive_on: {}\nstart: {{node: it}}\nareas:\n  it: {{{}}}\n{}",
                                         drive_on == Side::left ? "left" : "right", description, own_sections);
    return *parse_network(text).network->nodes.front().area();
}

/// From the lowest layer to the highest.
enum class Top { nothing, verge, median, pavement, asphalt };

Top top_of(LaneType type) {
    switch (type) {
    case LaneType::verge:
        return Top::verge;
    case LaneType::median:
        return Top::median;
    case LaneType::pavement:
        return Top::pavement;
    default:
        return Top::asphalt;
    }
}

/// Tells what is seen from above.
class Plan {
public:
    explicit Plan(const Area& area) {
        for (const Road& road : area.roads) {
            double widest = 0;
            for (int step = 0; step <= 16; ++step) {
                const Range t = road.edges(road.length() * step / 16);
                widest = std::max({widest, -t.low, t.high});
            }
            discs_.push_back({&road, road.line->at(road.length() / 2).position, road.length() / 2 + widest + 1});
        }
    }

    Top at(Vec2 point) const {
        Top top = Top::nothing;
        for (const Disc& disc : discs_) {
            if (std::abs(point.x - disc.centre.x) > disc.radius || std::abs(point.y - disc.centre.y) > disc.radius)
                continue;
            const Foot foot = disc.road->line->closest(point);
            if (foot.distance > std::abs(foot.t) + 1e-9)
                continue;
            if (const auto slice = disc.road->lane_at(foot.s, foot.t))
                top = std::max(top, top_of(slice->lane->type));
            if (top == Top::asphalt)
                break;
        }
        return top;
    }

private:
    struct Disc {
        const Road* road;
        Vec2 centre;
        double radius;
    };
    std::vector<Disc> discs_;
};

using Faults = std::set<std::string>;

void check_route(const Area& area, const AreaRoute& route, Side drive_on, Faults& faults) {
    const auto gate = [&](std::size_t port) { return Gate{area.ports[port].pose, area.ports[port].cross_section}; };
    const LaneSpan first = gate(route.from_port).lanes(opposite(drive_on)).at(route.from_lane - 1);
    const LaneSpan last = gate(route.to_port).lanes(drive_on).at(route.to_lane - 1);
    Pose reached = gate(route.from_port).leaving(first.t);
    double width = first.width;
    const auto meet = [&](Pose pose, double next_width, const std::string& id) {
        if (!(distance(pose.position, reached.position) < 1e-6 && std::abs(next_width - width) < 1e-6 &&
              std::abs(wrap_angle(pose.heading - reached.heading)) < 1e-7))
            faults.insert("a step or kink at " + id);
    };
    for (const std::size_t index : route.roads) {
        const Road& road = area.roads.at(index);
        meet(road.line->at(0).pose(), road.edges(0).size(), road.id);
        reached = road.line->at(road.length()).pose();
        width = road.edges(road.length()).size();
        const Range curvature = road.line->curvature_over({0, road.length()});
        if (std::max(-curvature.low, curvature.high) > 0.25 + 1e-9)
            faults.insert("too tight: " + road.id);
        const auto lane = road.lane_at(road.length() / 3, 0);
        if (!lane || lane->lane->type != LaneType::driving || !road.runs_with_s(lane->lane->id) ||
            std::abs(lane->t.middle()) > 1e-9)
            faults.insert("no lane around the line of " + road.id);
    }
    meet(gate(route.to_port).entering(last.t), last.width, area.ports[route.to_port].name);
}

void check_barrier(const Area& area, Vec2 point, const std::string& id, Faults& faults) {
    for (const AreaRoute& route : area.routes)
        for (const std::size_t index : route.roads)
            if (area.roads[index].line->closest(point).distance < 1)
                faults.insert(fmt::format("a barrier of {} stands on {}", id, area.roads[index].id));
}

void check_road(const Area& area, const Road& road, Faults& faults) {
    if (!(road.length() > 0) || road.sections.front().start != 0 ||
        !std::ranges::is_sorted(road.sections, {}, &LaneSection::start))
        faults.insert("bad sections in " + road.id);
    for (int step = 0; step <= 12; ++step) {
        const double s = road.length() * step / 12;
        for (const double t : {road.edges(s).low, road.edges(s).high}) {
            const Vec3 point = road.point(s, t);
            if (!(std::abs(point.x) < area.width / 2 + 2e-3 && std::abs(point.y) < area.length / 2 + 2e-3))
                faults.insert(road.id + " leaves the area");
            if (t * road.line->at(s).curvature > 1)
                faults.insert(road.id + " folds over");
        }
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : road.section_at(s).lanes[side])
                if (const Range t = road.lane(s, lane.id)->t; lane.barrier != Barrier::none)
                    check_barrier(area, road.point(s, side == Side::left ? t.high : t.low).plan(), road.id, faults);
    }
}

/// Just inside a port the surface is that of its cross section, and nothing lies beside it.
void check_port(const Plan& plan, const AreaPort& port, Faults& faults) {
    const Gate gate{port.pose, port.cross_section};
    for (const Side side : {Side::left, Side::right}) {
        double inner = 0;
        const auto expect = [&](double t, Top top) {
            if (plan.at(gate.entering(sign_of(side) * t, -0.01).position) != top)
                faults.insert(fmt::format("the wrong surface at {}, t = {}", port.name, sign_of(side) * t));
        };
        for (const Strip& strip : gate.section.strips[side]) {
            expect(inner + 0.1, top_of(strip.type));
            inner += strip.width;
            expect(inner - 0.1, top_of(strip.type));
        }
        expect(inner + 0.1, Top::nothing);
    }
}

/// What every area must keep to.
Faults faults_of(const Area& area, Side drive_on) {
    Faults faults;
    for (const AreaRoute& route : area.routes)
        check_route(area, route, drive_on, faults);
    std::set<std::string> ids;
    for (const Road& road : area.roads) {
        if (road.id.empty() || !ids.insert(road.id).second)
            faults.insert("the id is not unique: " + road.id);
        check_road(area, road, faults);
    }
    const Plan plan(area);
    for (const AreaPort& port : area.ports)
        check_port(plan, port, faults);
    return faults;
}

/// The places on a grid, where something of the given kinds is enclosed by the other kinds.
std::vector<Vec2> holes(const Area& area, const std::set<Top>& kinds, double cell = 0.61) {
    const Plan plan(area);
    const int columns = static_cast<int>(area.width / cell);
    const int rows = static_cast<int>(area.length / cell);
    const auto place = [&](int i) {
        const int row = i / columns;
        return Vec2{(i % columns + 0.5) * cell - area.width / 2, (row + 0.5) * cell - area.length / 2};
    };
    std::vector<char> open;
    std::vector<int> front;
    for (int i = 0; i < columns * rows; ++i) {
        open.push_back(static_cast<char>(kinds.contains(plan.at(place(i)))));
        if (i < columns || i >= columns * (rows - 1) || i % columns == 0 || i % columns == columns - 1)
            front.push_back(i);
    }
    while (!front.empty()) {
        const int i = front.back();
        front.pop_back();
        if (i >= 0 && i < columns * rows && std::exchange(open[i], 0) != 0)
            front.insert(front.end(), {i - 1, i + 1, i - columns, i + columns});
    }
    std::vector<Vec2> enclosed;
    for (int i = 0; i < columns * rows; ++i)
        if (open[i] != 0)
            enclosed.push_back(place(i));
    return enclosed;
}

/// Such as "BOTTOM_1.2>TOP_1.1", with a "!" where it yields.
std::set<std::string> route_names(const Area& area, const std::string& from = "") {
    std::set<std::string> names;
    for (const AreaRoute& route : area.routes)
        if (area.ports[route.from_port].name.starts_with(from))
            names.insert(fmt::format("{}.{}>{}.{}{}", area.ports[route.from_port].name, route.from_lane,
                                     area.ports[route.to_port].name, route.to_lane, route.yields ? "!" : ""));
    return names;
}

std::string error_of(const std::string& description) {
    try {
        area_of(description);
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

const std::map<std::string, std::vector<std::string>> templates{
    {"crossroads", {"BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"}},
    {"roundabout", {"BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"}},
    {"t_junction", {"BOTTOM_1", "LEFT_1", "RIGHT_1"}},
    {"on_ramp", {"BOTTOM_1", "BOTTOM_2", "TOP_1"}},
    {"off_ramp", {"BOTTOM_1", "TOP_1", "TOP_2"}},
    {"transition", {"BOTTOM_1", "TOP_1"}}};

/// A template with a cross section drawn for each port, in its usual size, its least or a large one.
std::string any_description(const std::string& shape, Side drive_on) {
    std::string ports;
    for (const std::string& port : templates.at(shape)) {
        // One-way arms lead out here, which leaves every lane that leads in a way on.
        const bool may_be_one_way = port != "BOTTOM_1" && !shape.ends_with("ramp");
        const bool one_way = port.ends_with("_2") || (may_be_one_way && *rc::gen::element(false, false, true));
        const std::vector<std::string> ramps{"ramp",
                                             drive_on == Side::right || port.ends_with("_2") ? "double_ramp" : "ramp"};
        ports += fmt::format("{}: {}, ", port, *rc::gen::elementOf(one_way ? ramps : two_way));
    }
    std::string description = fmt::format("template: {}, ports: {{{}}}", shape, ports);
    const int size = *rc::gen::element(0, 1, 2);
    if (size == 0)
        return description;
    const Area usual = area_of(description, drive_on);
    if (size == 2)
        return fmt::format("{}, size: [{}, {}]", description, 1.3 * usual.width, 1.5 * usual.length);
    try {
        area_of(description + ", size: [5, 5]", drive_on);
    } catch (const InputError& error) {
        const std::string& message = error.diagnostics().front().message;
        description += ", size: " + message.substr(message.rfind('['));
    }
    return description;
}

const std::string fork_ports = "size: [60, 120], cross_section: ramp, "
                               "ports: {BOTTOM_1: {at: 0}, TOP_1: {at: -15}, TOP_2: {at: 15}}, ";

} // namespace

TEST_CASE("every template is sound with every cross section, on either side") {
    for (const auto& [shape, ports] : templates)
        for (const std::string& section : two_way)
            for (const Side side : {Side::left, Side::right}) {
                CAPTURE(shape, section, side);
                const Area area = area_of(fmt::format("template: {}, cross_section: {}", shape, section), side);
                CHECK(faults_of(area, side) == Faults{});
                CHECK(std::ranges::equal(area.ports, ports, {}, &AreaPort::name));
                CHECK(area.ports[area.routes.front().from_port].name == "BOTTOM_1");
            }
}

TEST_CASE("templates are sound with mixed cross sections, down to the least size that their error names") {
    CHECK(rc::check([] {
        const std::string shape = (*rc::gen::elementOf(templates)).first;
        const Side side = *rc::gen::element(Side::left, Side::right);
        const std::string description = any_description(shape, side);
        RC_LOG() << description;
        const Area area = area_of(description, side);
        RC_ASSERT(faults_of(area, side) == Faults{});

        // Only where a two-way road meets a one-way road may a lane lead nowhere.
        for (std::size_t port = 0; port < area.ports.size() && area.ports.size() > 2 && !shape.ends_with("ramp");
             ++port)
            for (int lane = 1; lane <= area.ports[port].cross_section.driving_lanes(opposite(side)); ++lane)
                RC_ASSERT(std::ranges::any_of(area.routes, [&](const AreaRoute& route) {
                    return route.from_port == port && route.from_lane == lane;
                }));
    }));
}

TEST_CASE("a junction's asphalt has no holes") {
    const std::string description = GENERATE(
        "template: crossroads", "template: crossroads, cross_section: street, size: [17, 17]", "template: t_junction",
        "template: crossroads, cross_section: RQ35.5", "template: t_junction, ports: {LEFT_1: avenue, RIGHT_1: bare}",
        "template: crossroads, ports: {BOTTOM_1: RQ35.5, TOP_1: RQ7.5, LEFT_1: ramp, RIGHT_1: double_ramp}",
        "template: t_junction, ports: {BOTTOM_1: ramp, LEFT_1: RQ26, RIGHT_1: street}",
        "size: [40, 40], ports: {BOTTOM_1: RQ10.5, LEFT_1: RQ10.5, RIGHT_1: RQ10.5}, lanes: ["
        "{from: BOTTOM_1, to: LEFT_1}, {from: BOTTOM_1, to: RIGHT_1}, {from: LEFT_1, to: BOTTOM_1}, "
        "{from: RIGHT_1, to: BOTTOM_1}, {from: LEFT_1, to: RIGHT_1}, {from: RIGHT_1, to: LEFT_1}]");
    const Side side = GENERATE(Side::left, Side::right);
    CAPTURE(description, side);
    CHECK(holes(area_of(description, side), {Top::nothing, Top::verge, Top::median, Top::pavement}).empty());
}

TEST_CASE("a roundabout has one island, and traffic keeps it on the far side") {
    const std::string ports = GENERATE("", "BOTTOM_1: RQ26, LEFT_1: ramp, TOP_1: street, RIGHT_1: RQ15.5");
    const Side side = GENERATE(Side::left, Side::right);
    const Area area = area_of(fmt::format("template: roundabout, ports: {{{}}}", ports), side);
    double nearest = area.width;
    for (const AreaRoute& route : area.routes) {
        CHECK(route.yields);
        const Foot middle = area.roads[route.roads[2]].line->closest({0, 0});
        CHECK(sign_of(side) * middle.t < -8);
        nearest = std::min(nearest, middle.distance);
    }
    const std::vector<Vec2> island = holes(area, {Top::nothing, Top::verge}, 0.83);
    CHECK(island.size() > 200);
    CHECK(std::ranges::all_of(island, [&](Vec2 point) { return norm(point) < nearest - 2; }));
}

TEST_CASE("lanes go straight on, and the outer ones turn") {
    using Names = std::set<std::string>;
    const std::string wide = "template: crossroads, cross_section: RQ20, ports: {TOP_1: RQ7.5}";
    CHECK(route_names(area_of(wide), "BOTTOM") ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.2>TOP_1.1!", "BOTTOM_1.2>RIGHT_1.2", "BOTTOM_1.1>LEFT_1.1!"});
    CHECK(route_names(area_of(wide, Side::left), "BOTTOM") ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.2>TOP_1.1!", "BOTTOM_1.2>LEFT_1.2", "BOTTOM_1.1>RIGHT_1.1!"});
    CHECK(route_names(area_of("template: t_junction, cross_section: RQ35.5"), "BOTTOM") ==
          Names{"BOTTOM_1.1>LEFT_1.1!", "BOTTOM_1.2>RIGHT_1.2!", "BOTTOM_1.3>RIGHT_1.3!"});
    CHECK(route_names(area_of("template: transition, ports: {TOP_1: RQ20}")) ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.1>TOP_1.2", "TOP_1.1>BOTTOM_1.1", "TOP_1.2>BOTTOM_1.1!"});
    CHECK(route_names(area_of("template: on_ramp, cross_section: RQ26"), "BOTTOM") ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.2>TOP_1.2", "BOTTOM_2.1>TOP_1.2!"});
    CHECK(route_names(area_of("template: off_ramp, cross_section: RQ26"), "BOTTOM") ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.2>TOP_1.2", "BOTTOM_1.2>TOP_2.1"});
}

TEST_CASE("the control says who yields") {
    using Names = std::set<std::string>;
    const auto from_bottom = [](const std::string& control) {
        return route_names(area_of("template: crossroads, control: " + control), "BOTTOM");
    };
    const Names all{"BOTTOM_1.1>TOP_1.1!", "BOTTOM_1.1>RIGHT_1.1!", "BOTTOM_1.1>LEFT_1.1!"};
    const Names left_turn{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.1>RIGHT_1.1", "BOTTOM_1.1>LEFT_1.1!"};
    CHECK(from_bottom("all_way_stop") == all);
    CHECK(from_bottom("{priority: [LEFT_1, RIGHT_1]}") == all);
    CHECK(from_bottom("{priority: [BOTTOM_1, TOP_1]}") == left_turn);
    CHECK(from_bottom("signals") == left_turn);
    CHECK(from_bottom("{priority: [BOTTOM_1, LEFT_1]}") ==
          Names{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.1>RIGHT_1.1", "BOTTOM_1.1>LEFT_1.1"});
    CHECK(from_bottom("right_before_left") ==
          Names{"BOTTOM_1.1>TOP_1.1!", "BOTTOM_1.1>RIGHT_1.1", "BOTTOM_1.1>LEFT_1.1!"});
}

TEST_CASE("right of way holds at any angle, and on either side") {
    // Whether the first of two ways, each from one port to another, gives way to the second, and not the other way
    // round.
    const auto waits = [](const Area& area, std::array<std::size_t, 2> way, std::array<std::size_t, 2> other) {
        const auto route = [&](std::array<std::size_t, 2> ports) {
            return *std::ranges::find(area.routes, ports, [](const AreaRoute& each) {
                return std::array{each.from_port, each.to_port};
            });
        };
        REQUIRE(routes_conflict(area, route(way), route(other)));
        return gives_way(area, route(way), route(other)) && !gives_way(area, route(other), route(way));
    };
    for (const Side side : {Side::left, Side::right}) {
        const Area skew = area_of("template: crossroads, control: right_before_left, "
                                  "ports: {LEFT_1: {angle: 50 deg}, RIGHT_1: {angle: -130 deg}}",
                                  side);
        CHECK(waits(skew, {0, 2}, {3, 1}));
        CHECK(waits(skew, {1, 3}, {0, 2}));
        CHECK(waits(skew, {0, side == Side::right ? 1U : 3U}, {2, 0}));
    }
    // TOP_1 faces BOTTOM_1 from the left, and still its traffic goes before one that turns across it.
    const Area star = area_of("template: junction, arms: 5, control: right_before_left");
    CHECK(waits(star, {0, 1}, {2, 0}));
    CHECK(waits(star, {1, 3}, {0, 2}));
    // Who leaves a bending priority road across the other direction gives way.
    CHECK(waits(area_of("template: crossroads, control: {priority: [BOTTOM_1, LEFT_1]}"), {1, 3}, {0, 1}));
    CHECK(waits(area_of("template: crossroads, control: {priority: [BOTTOM_1, RIGHT_1]}", Side::left), {3, 1}, {0, 3}));
}

TEST_CASE("junctions and roundabouts are sound at any angle") {
    const std::string shape = GENERATE("junction", "junction, turn_lanes: both, island: true, zebra: true",
                                       "roundabout", "roundabout, ring_lanes: 1", "roundabout, ring_lanes: 2");
    const std::string arms =
        GENERATE("arms: 3", "arms: 5", "ports: {LEFT_1: {angle: 55 deg}, TOP_1: {angle: -20 deg}}");
    const std::string section = GENERATE("street", "RQ20");
    const Side side = GENERATE(Side::left, Side::right);
    CAPTURE(shape, arms, section, side);
    CHECK(faults_of(area_of(fmt::format("template: {}, {}, cross_section: {}", shape, arms, section), side), side) ==
          Faults{});
}

TEST_CASE("a ramp lies on the side that traffic keeps to, or where 'at' puts it") {
    CHECK_THAT(area_of("template: off_ramp").ports[2].pose.position.x, near(13.25, 1e-9));
    CHECK_THAT(area_of("template: on_ramp", Side::left).ports[1].pose.position.x, near(-13.25, 1e-9));
    const Area moved = area_of("template: on_ramp, ports: {BOTTOM_2: {at: 30}}");
    CHECK_THAT(moved.ports[1].pose.position.x, near(30, 1e-9));
    CHECK(faults_of(moved, Side::right) == Faults{});
}

TEST_CASE("described lanes pass through their points and carry their strips") {
    const Side side = GENERATE(Side::left, Side::right);
    const Area fork =
        area_of(fork_ports +
                    "lanes: [{from: BOTTOM_1, to: TOP_1}, {from: BOTTOM_1, to: TOP_2, through: [[5, 0]], yield: true}]",
                side);
    CHECK(faults_of(fork, side) == Faults{});
    CHECK(route_names(fork) == std::set<std::string>{"BOTTOM_1.1>TOP_1.1", "BOTTOM_1.1>TOP_2.1!"});
    CHECK(fork.roads[fork.routes[1].roads.front()].line->closest({5, 0}).distance < 1e-6);
    CHECK(Plan(fork).at({0, 50}) == Top::nothing);

    for (const std::string& section : two_way) {
        CAPTURE(section);
        const Area bend = area_of(fmt::format("size: [120, 120], cross_section: {}, ports: {{BOTTOM_1: {{at: -10}}, "
                                              "RIGHT_1: {{at: 5}}, TOP_1: {{at: 20, cross_section: ramp}}}}, lanes: ["
                                              "{{from: BOTTOM_1, to: RIGHT_1}}, {{from: RIGHT_1, to: BOTTOM_1}}, "
                                              "{{from: TOP_1, to: BOTTOM_1}}]",
                                              section),
                                  side);
        CHECK(faults_of(bend, side) == Faults{});
    }
}

TEST_CASE("any described area is either refused or sound") {
    int built = 0;
    CHECK(rc::check([&] {
        const Side side = *rc::gen::element(Side::left, Side::right);
        const auto number = [](int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); };
        const std::vector<std::string> names{"BOTTOM_1", "BOTTOM_2", "LEFT_1", "TOP_1", "TOP_2", "RIGHT_1"};
        std::set<std::string> used;
        std::string lanes;
        for (int count = number(1, 4); count > 0; --count) {
            const std::string from = *rc::gen::elementOf(names);
            const std::string to = *rc::gen::distinctFrom(rc::gen::elementOf(names), from);
            used.insert({from, to});
            const std::string through =
                number(0, 3) == 0 ? fmt::format(", through: [[{}, {}]]", number(-20, 20), number(-20, 20)) : "";
            lanes += fmt::format("{{from: {}, to: {}{}}}, ", from, to, through);
        }
        std::string ports;
        for (const std::string& name : used)
            ports += fmt::format("{}: {}, ", name, number(0, 3) == 0 ? "ramp" : *rc::gen::elementOf(two_way));
        const std::string description =
            fmt::format("size: [{}, {}], ports: {{{}}}, lanes: [{}]", number(80, 200), number(80, 200), ports, lanes);
        RC_LOG() << description;
        try {
            RC_ASSERT(faults_of(area_of(description, side), side) == Faults{});
            ++built;
        } catch (const InputError& error) {
            RC_ASSERT(error.diagnostics().front().source.line == 5);
        }
    }));
    CHECK(built > 20);
}

TEST_CASE("ports without 'at' are spread over their side") {
    const Area area = area_of("size: [80, 60], cross_section: ramp, ports: {LEFT_10: ramp, LEFT_9: ramp}, "
                              "lanes: [{from: LEFT_9, to: LEFT_10}]");
    CHECK(area.ports[0].pose.position == Vec2{-40, 15});
    CHECK(area.ports[1].pose.position == Vec2{-40, -15});
    CHECK(faults_of(area, Side::right) == Faults{});
}

TEST_CASE("an area that cannot be built says why") {
    const std::string second = "{from: BOTTOM_1, to: TOP_2}";
    const auto fork_with = [&](const std::string& lane) {
        return fork_ports + "lanes: [" + lane + ", " + second + "]";
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {"template: crossroads, size: [10, 40]",
         "'size' [10, 40] is too small: these cross sections need at least [17, 17]"},
        {"template: roundabout, size: [20, 20]", "too small"},
        {"template: roundabout, control: signals", "takes no 'control'"},
        {"template: t_junction, ports: {TOP_1: street}", "no port 'TOP_1'"},
        {"template: crossroads, control: {priority: [BOTOM_1]}", "did you mean 'BOTTOM_1'"},
        {"template: crossroads, ports: {TOP_1: {at: 4}}", "'at' cannot move TOP_1"},
        {"template: off_ramp, ports: {TOP_2: RQ7.5}", "needs a one-way cross section"},
        {"template: off_ramp, ports: {TOP_2: {at: -20}}", "must be 7.75 or more"},
        {"template: transition, lanes: [" + second + "]", "either 'template' or 'lanes'"},
        {"size: [40, 40]", "needs a 'template'"},
        {"ports: {NORTH: ramp, TOP_1: ramp}, lanes: [{from: NORTH, to: TOP_1}]", "'NORTH' is no name for a port"},
        {"ports: {TOP_1: {at: 0}, TOP_2: {at: 8}}, lanes: [{from: TOP_1, to: TOP_2}]", "overlap by 2.5 m"},
        {"size: [20, 90], ports: {TOP_1: {at: 8}, BOTTOM_1: RQ10.5}, lanes: [{from: TOP_1, to: BOTTOM_1}]",
         "reaches from 2.75 to 13.25 m"},
        {"ports: {TOP_1: RQ10.5}, lanes: [{from: TOP_1, to: TOP_1}]", "a car needs 4 m"},
        {fork_with("{from: BOTTOM_1, to: TOP_3}"), "no port 'TOP_3'"},
        {fork_with(second), "none of the 'lanes' leads from or to the port TOP_1"},
        {fork_with("{from: BOTTOM_1, to: TOP_1}, " + second), "given twice"},
        {fork_with("{from: BOTTOM_1, to: TOP_1, lanes: [2, 1]}"), "no lane 2 into the area at BOTTOM_1"},
        {fork_with("{from: BOTTOM_1, to: TOP_1, through: [[-29, 0]]}"), "would leave the area"},
        {fork_with("{from: BOTTOM_1, to: TOP_1, through: [[0, 0], [0, 0]]}"), "move its 'through' points"}};
    for (const auto& [description, message] : cases) {
        CAPTURE(description);
        CHECK_THAT(error_of(description), contains(message));
    }
}
