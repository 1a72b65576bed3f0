#include "service/bench/grid_map.hpp"

#include "base/vector.hpp"

#include <fmt/format.h>

#include <vector>

namespace roadloom {
namespace {

constexpr double block = 400;     // m between junctions
constexpr double mouth = 12;      // m from a junction's middle
constexpr double grid_lane = 3.2; // m

/// A street as seen from one of its junctions. Streets run east or north.
struct GridArm {
    std::string road;
    double heading = 0; ///< rad, out of the junction
    bool is_start = false;
};

std::string grid_lane_text(int id, const std::string& link = "") {
    return fmt::format(R"(<lane id="{}" type="driving">{}<width sOffset="0" a="{}" b="0" c="0" d="0"/></lane>)", id,
                       link, grid_lane);
}

std::string road_text(const std::string& id, const std::string& junction, Pose start, double length, double curvature,
                      const std::string& links, const std::string& lanes, const std::string& signals = "") {
    return fmt::format(R"(<road id="{0}" junction="{1}" length="{2}"><link>{3}</link>)"
                       R"(<type s="0" type="town"><speed max="13.9"/></type><planView>)"
                       R"(<geometry s="0" x="{4}" y="{5}" hdg="{6}" length="{2}"><arc curvature="{7}"/></geometry>)"
                       R"(</planView><lanes><laneSection s="0">{8}</laneSection></lanes><signals>{9}</signals></road>)"
                       "\n",
                       id, junction, length, links, start.position.x, start.position.y, start.heading, curvature, lanes,
                       signals);
}

class GridWriter {
public:
    explicit GridWriter(int size) : size_(size) {}

    std::string write() && {
        for (int row = 0; row < size_; ++row)
            for (int column = 0; column < size_; ++column)
                add_junction(column, row);
        return "<OpenDRIVE><header revMajor=\"1\" revMinor=\"6\"/>\n" + roads_ + junctions_ + "</OpenDRIVE>\n";
    }

private:
    static std::string junction_id(int column, int row) { return fmt::format("{}_{}", column, row); }
    bool has_lights(int column, int row) const { return column % (size_ - 1) != 0 || row % (size_ - 1) != 0; }

    void add_street(const GridArm& arm, int column, int row) {
        const int east = arm.heading == 0 ? 1 : 0;
        const double length = block - 2 * mouth;
        const auto light = [&](bool is_there, const char* end, double s, const char* facing, double t) {
            return !is_there ? ""
                             : fmt::format(
                                   R"(<signal id="{}{}" s="{}" t="{}" orientation="{}" dynamic="yes" type="1000001"/>)",
                                   arm.road, end, s, t, facing);
        };
        roads_ += road_text(
            arm.road, "-1", {block * Vec2{1.0 * column, 1.0 * row} + mouth * direction(arm.heading), arm.heading},
            length, 0,
            fmt::format(
                R"(<predecessor elementType="junction" elementId="{}"/><successor elementType="junction" elementId="{}"/>)",
                junction_id(column, row), junction_id(column + east, row + 1 - east)),
            fmt::format("<left>{}{}</left><right>{}{}</right>", grid_lane_text(2), grid_lane_text(1),
                        grid_lane_text(-1), grid_lane_text(-2)),
            light(has_lights(column, row), "a", 0, "-", 7.5) +
                light(has_lights(column + east, row + 1 - east), "b", length, "+", -7.5));
    }

    /// `rank` is 1 for the inner lane and 2 for the outer.
    void add_connector(const std::string& junction, Vec2 middle, const GridArm& from, const GridArm& to, int rank) {
        const double turn = wrap_angle(to.heading - from.heading - pi);
        const double offset = grid_lane * (rank - 1); // of its left edge
        const double radius = mouth + std::copysign(offset, turn);
        const bool is_straight = std::abs(turn) < 1;
        const Vec2 outward = direction(from.heading);
        roads_ += road_text(
            fmt::format("{}-{}-{}", from.road, to.road, rank), junction,
            {middle + mouth * outward + offset * left_of(outward), from.heading + pi},
            is_straight ? 2 * mouth : radius * pi / 2, is_straight ? 0 : std::copysign(1 / radius, turn),
            fmt::format(
                R"(<predecessor elementType="road" elementId="{}" contactPoint="{}"/><successor elementType="road" elementId="{}" contactPoint="{}"/>)",
                from.road, from.is_start ? "start" : "end", to.road, to.is_start ? "start" : "end"),
            "<right>" +
                grid_lane_text(-1, fmt::format(R"(<link><predecessor id="{}"/><successor id="{}"/></link>)",
                                               from.is_start ? rank : -rank, to.is_start ? -rank : rank)) +
                "</right>");
    }

    void add_junction(int column, int row) {
        const std::string id = junction_id(column, row);
        std::vector<GridArm> arms;
        if (column + 1 < size_)
            add_street(arms.emplace_back(GridArm{"e" + id, 0, true}), column, row);
        if (row + 1 < size_)
            add_street(arms.emplace_back(GridArm{"n" + id, pi / 2, true}), column, row);
        if (column > 0)
            arms.push_back({"e" + junction_id(column - 1, row), pi});
        if (row > 0)
            arms.push_back({"n" + junction_id(column, row - 1), -pi / 2});

        std::string controls;
        for (const GridArm& from : arms) {
            controls += fmt::format(R"(<control signalId="{}{}"/>)", from.road, from.is_start ? "a" : "b");
            for (const GridArm& to : arms)
                for (const int rank : {1, 2}) {
                    const double turn = wrap_angle(to.heading - from.heading - pi);
                    if (&from != &to && (std::abs(turn) < 1 || arms.size() == 2 || (turn > 0) == (rank == 1)))
                        add_connector(id, block * Vec2{1.0 * column, 1.0 * row}, from, to, rank);
                }
        }
        junctions_ +=
            has_lights(column, row)
                ? fmt::format(
                      R"(<controller id="{0}">{1}</controller><junction id="{0}"><controller id="{0}"/></junction>)"
                      "\n",
                      id, controls)
                : fmt::format("<junction id=\"{}\"/>\n", id);
    }

    int size_;
    std::string roads_;
    std::string junctions_;
};

} // namespace

std::string grid_map(int size) {
    return GridWriter(size).write();
}

} // namespace roadloom
