// An OpenDRIVE roundabout with one lane and four arms.
#pragma once

#include "base/vector.hpp"
#include "tests/support/opendrive_text.hpp"

namespace roadloom::xodr {

/// One-way roads. The exit of each arm runs round a petal into the entry of the next, so no vehicle ever leaves.
/// `radius` is in m, to the middle of the ring's lane.
inline std::string roundabout(double radius) {
    constexpr int arms = 4;
    constexpr double sector = 2 * pi / arms;
    constexpr double between = 0.1; // rad of the ring from one junction to the next
    constexpr double reach = (sector - between) / 2;
    constexpr double width = 3.5; // m
    constexpr double stem = 60;   // m of a petal's straights

    std::string body;
    const auto add = [&](int id, int junction, const std::string& plan, double length, const std::string& links) {
        const std::string lanes =
            fmt::format(R"(<laneOffset s="0" a="{}" b="0" c="0" d="0"/>)", width / 2) +
            section("", lane(-1, "driving", width, R"(<link><predecessor id="-1"/><successor id="-1"/></link>)"));
        const std::string limit = R"(<type s="0" type="town"><speed max="40" unit="km/h"/></type>)";
        body += RoadText{std::to_string(id),
                         length,
                         plan,
                         lanes,
                         "<link>" + links + "</link>" + limit,
                         fmt::format(R"(junction="{}")", junction)}
                    .text();
    };
    const auto arc = [](Vec2 from, double heading, double its_radius, double angle, double s = 0) {
        return geometry(fmt::format(R"(<arc curvature="{}"/>)", 1 / its_radius), std::abs(its_radius) * angle, s,
                        from.x, from.y, heading);
    };
    const auto roads = [](int before, int after) {
        return fmt::format(R"(<predecessor elementType="road" elementId="{}" contactPoint="end"/>)"
                           R"(<successor elementType="road" elementId="{}" contactPoint="start"/>)",
                           before, after);
    };

    // An entry or an exit is an arc that touches the ring, and a line `aside` m from the arm's axis.
    constexpr double aside = 2.5;
    const double bend = (radius * std::sin(reach) - aside) / (1 - std::sin(reach));
    const double mouth = (radius + bend) * std::cos(reach);
    const double swing = pi / 2 - reach;
    const double petal = (mouth + stem) * std::tan(sector / 2) - aside;
    std::string junctions;
    for (int arm = 0; arm < arms; ++arm) {
        const int next = (arm + 1) % arms;
        const int before = (arm + arms - 1) % arms;
        const double axis = arm * sector;
        const auto on_ring = [&](double angle) { return radius * direction(axis + angle); };
        const auto on_arm = [](double heading, double along, double left) {
            return along * direction(heading) + left * left_of(direction(heading));
        };
        const std::string ends = fmt::format(R"(<predecessor elementType="junction" elementId="{}"/>)"
                                             R"(<successor elementType="junction" elementId="{}"/>)",
                                             arm, next);
        add(10 + arm, -1, arc(on_ring(reach), axis + reach + pi / 2, radius, between), radius * between, ends);
        add(20 + arm, arm, arc(on_ring(-reach), axis - reach + pi / 2, radius, 2 * reach), 2 * reach * radius,
            roads(10 + before, 10 + arm));
        add(30 + arm, arm, arc(on_arm(axis, mouth, aside), axis + pi, -bend, swing), bend * swing,
            roads(50 + next, 10 + arm));
        add(40 + arm, arm, arc(on_ring(-reach), axis - reach + pi / 2, -bend, swing), bend * swing,
            roads(10 + before, 50 + arm));

        const Vec2 out = on_arm(axis, mouth, -aside);
        const Vec2 back = on_arm(axis - sector, mouth + stem, aside);
        const double round = petal * (pi + sector);
        add(50 + arm, -1,
            geometry("<line/>", stem, 0, out.x, out.y, axis) +
                arc(on_arm(axis, mouth + stem, -aside), axis, -petal, pi + sector, stem) +
                geometry("<line/>", stem, stem + round, back.x, back.y, axis - sector + pi),
            2 * stem + round,
            fmt::format(R"(<predecessor elementType="junction" elementId="{}"/>)"
                        R"(<successor elementType="junction" elementId="{}"/>)",
                        arm, before));

        junctions += fmt::format(R"(<junction id="{}">)", arm);
        for (const auto& [through, from] :
             {std::pair(20 + arm, 10 + before), std::pair(30 + arm, 50 + next), std::pair(40 + arm, 10 + before)})
            junctions += fmt::format(R"(<connection id="{0}" incomingRoad="{1}" connectingRoad="{0}" )"
                                     R"(contactPoint="start"><laneLink from="-1" to="-1"/></connection>)",
                                     through, from);
        junctions += "</junction>\n";
    }
    return file(body + junctions);
}

} // namespace roadloom::xodr
