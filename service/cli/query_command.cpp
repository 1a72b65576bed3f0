#include "base/text_file.hpp"
#include "instantiation/lanes/queries.hpp"
#include "instantiation/pieces/obstacles.hpp"
#include "records/formats/csv.hpp"
#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/csv_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

namespace roadloom {
namespace {

constexpr std::size_t most_query_megabytes = 128;
constexpr double obstacle_query_reach = 100; // m

/// Of any kind of query. All is empty where there is no answer.
struct Answer {
    std::optional<double> x, y, z, heading, curvature, t_centre, width, speed_limit, s, t, h, nx, ny, nz;
    std::optional<std::string> type, road, surface;
    std::optional<int> lane;
    std::optional<PieceId> piece;
    std::optional<std::string> id;
    std::optional<double> distance, length, height;
};

struct Columns {
    std::vector<std::string> read;
    Fields written;
};

Columns columns_of(QueryKind kind, Answer& answer) {
    auto& [x, y, z, heading, curvature, t_centre, width, speed_limit, s, t, h, nx, ny, nz, type, road, surface, lane,
           piece, id, apart, length, height] = answer;
    switch (kind) {
    case QueryKind::point:
        return {{"road", "s", "t"}, {{"x", x}, {"y", y}, {"z", z}, {"heading", heading}, {"curvature", curvature}}};
    case QueryKind::lane:
        return {{"road", "s", "lane"},
                {{"type", type}, {"t_centre", t_centre}, {"width", width}, {"speed_limit", speed_limit}}};
    case QueryKind::locate:
        return {{"x", "y"}, {{"road", road}, {"s", s}, {"t", t}, {"h", h}, {"lane", lane}, {"piece", piece}}};
    case QueryKind::obstacle:
        return {{"x", "y"},
                {{"id", id},
                 {"type", type},
                 {"distance", apart},
                 {"x", x},
                 {"y", y},
                 {"z", z},
                 {"heading", heading},
                 {"length", length},
                 {"width", width},
                 {"height", height}}};
    default:
        return {{"x", "y"}, {{"z", z}, {"nx", nx}, {"ny", ny}, {"nz", nz}, {"surface", surface}}};
    }
}

class QueryRunner {
public:
    QueryRunner(const Drive& drive, std::ostream& warnings)
        : ground_(drive.frame().world), names_(drive.network(), drive.frame().world, drive.frame().driver_road),
          warnings_(warnings) {}

    Answer answer(QueryKind kind, const CsvReader& row) {
        row.check_width();
        if (kind == QueryKind::point || kind == QueryKind::lane) {
            const std::optional<double> s = row.number("s", Dimension::length);
            const std::optional<LaidRoad> road = road_of(row);
            const std::optional<RoadCut> cut = s ? RoadCut::of(road, *s) : std::nullopt;
            if (!cut)
                return {};
            return kind == QueryKind::point ? point(*cut, row.number("t", Dimension::length))
                                            : lane(*cut, row.whole_number("lane"));
        }
        const std::optional<double> x = row.number("x", Dimension::length);
        const std::optional<double> y = row.number("y", Dimension::length);
        const std::optional<double> z = row.number("z", Dimension::length);
        if (!x || !y || !may_be_asked({*x, *y}))
            return {};
        if (kind == QueryKind::obstacle)
            return obstacle({*x, *y}, z);
        return kind == QueryKind::locate ? locate({*x, *y}, z) : ground({*x, *y}, z);
    }

private:
    std::optional<LaidRoad> road_of(const CsvReader& row) {
        const std::string_view name = row.text("road");
        const std::optional<long long> piece = row.whole_number("piece");
        const auto road = names_.find(name, piece ? std::optional(static_cast<PieceId>(*piece)) : std::nullopt);
        if (!road && !name.empty() && warned_of_.emplace(name).second)
            if (const auto reason = names_.why_missing(name))
                warnings_ << to_string({Severity::warning, row.source("road"), *reason}) << '\n';
        return road;
    }

    static Answer point(const RoadCut& cut, std::optional<double> t) {
        const std::optional<RoadPoint> found = t ? cut.point(*t) : std::nullopt;
        if (!found)
            return {};
        return {found->position.x, found->position.y, found->position.z, found->heading, found->curvature};
    }

    static Answer lane(const RoadCut& cut, std::optional<long long> id) {
        const std::optional<LaneAnswer> found = id ? cut.lane(*id) : std::nullopt;
        if (!found)
            return {};
        return {.t_centre = found->t_centre,
                .width = found->width,
                .speed_limit = null_unless(std::isfinite(found->speed_limit), found->speed_limit),
                .type = std::string(found->lane->type_name())};
    }

    Answer locate(Vec2 point, std::optional<double> z) {
        const std::optional<NearestRoad> found = ground_.nearest_road(point, z);
        if (!found)
            return {};
        const RoadPosition& at = found->position;
        return {.s = at.s,
                .t = at.t,
                .h = at.h,
                .road = road_name(*ground_.world().find(at.piece)->piece, at.road),
                .lane = null_unless(found->lane != 0, found->lane),
                .piece = at.piece};
    }

    Answer ground(Vec2 point, std::optional<double> z) {
        const GroundSample sample = ground_at(ground_, point, z);
        const auto [nx, ny, nz] = sample.normal;
        return {.z = sample.z, .nx = nx, .ny = ny, .nz = nz, .surface = std::string(name_of(sample.cover.surface))};
    }

    /// The one whose box is nearest: in plan, unless a height is given.
    Answer obstacle(Vec2 point, std::optional<double> z) const {
        const std::vector<PlacedObstacle> near = obstacles_within(ground_.world(), point, obstacle_query_reach);
        const auto distance_of = [&](const PlacedObstacle& each) {
            const Range heights{each.position.z, each.position.z + each.thing->height};
            return norm(Vec2{each.outline().distance_to(point), z ? *z - heights.clamp(*z) : 0});
        };
        const auto found = std::ranges::min_element(near, {}, distance_of);
        if (found == near.end())
            return {};
        return {.x = found->position.x,
                .y = found->position.y,
                .z = found->position.z,
                .heading = heading_of(found->axis),
                .width = found->thing->width,
                .type = std::string(found->thing->type_name()),
                .id = found->id(),
                .distance = distance_of(*found),
                .length = found->thing->length,
                .height = found->thing->height};
    }

    Ground ground_;
    RoadNames names_;
    std::ostream& warnings_;
    std::set<std::string> warned_of_;
};

} // namespace

int query_command(const QueryArguments& arguments, const Console& console) {
    const Drive drive(load_scenario(arguments.scenario, console, arguments.drive), arguments.drive);
    Answer answer;
    const Columns columns = columns_of(arguments.kind, answer);
    CsvReader rows(read_bytes(console.in, "<stdin>", most_query_megabytes), "<stdin>", columns.read);
    QueryRunner answerer(drive, console.err);

    int status = exit_status::done;
    std::string json; // as text, which takes far less memory
    if (!arguments.json)
        console.out << fmt::format("{}\n", fmt::join(columns.written.names(), ","));
    while (rows.next()) {
        answer = {};
        try {
            answer = answerer.answer(arguments.kind, rows);
        } catch (const InputError& error) { // the other rows are still answered, and stay in step
            console.err << error.what() << '\n';
            status = exit_status::bad_input;
        }
        if (arguments.json)
            json.append(json.empty() ? "" : ",").append(to_text(json_of(columns.written)));
        else
            console.out << csv_row(columns.written) << '\n';
    }
    if (arguments.json)
        console.out << '[' << json << "]\n";
    return status;
}

} // namespace roadloom
