#include "base/data_folder.hpp"
#include "base/text_file.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/load.hpp"
#include "tests/fuzz/targets.hpp"

#include <cmath>

namespace roadloom::fuzz {
namespace {

/// A scenario sees one map and one land type, and nothing on the disk.
FileAccess study_files() {
    const auto bytes_of = [](const char* file) {
        return std::make_shared<const std::string>(read_bytes(data_folder() / file));
    };
    return {.known = {{"/study/maps/village.xodr", bytes_of("maps/village.xodr")},
                      {"/study/scenarios/own.yaml", bytes_of("land_types/bare.yaml")}},
            .reads_disk = false};
}

/// Returns a point at its middle.
Vec3 walk_along(const Road& road) {
    Vec3 point;
    for (const double share : {0.0, 0.3, 1.0, 0.5}) {
        const double s = share * road.length();
        const Range edges = road.edges(s);
        for (const double t : {edges.low, edges.high, (edges.low + edges.high) / 2}) {
            point = road.point(s, t);
            require(std::isfinite(point.x + point.y + point.z), "a road's points are finite");
            road.lane_at(s, t);
        }
    }
    return point;
}

void require_message(const InputError& error) {
    require(has_error(error.diagnostics()), "a refusal says why");
}

} // namespace

bool scenario(std::string_view bytes) {
    static const FileAccess files = study_files();
    std::shared_ptr<const Network> network;
    try {
        network = parse_network(bytes, "/study/scenarios/fuzz.yaml", files).network;
    } catch (const InputError& error) {
        require_message(error);
        return false;
    }
    for (const Node& node : network->nodes) {
        if (const Course* course = node.course()) {
            guideline_breaches(*course);
            walk_along(course_road(*course, varied_line(node, {}, Key(network->seed))));
        } else if (const Area* area = node.area()) {
            std::ranges::for_each(area->roads, walk_along);
        }
    }
    return true;
}

bool expression(std::string_view bytes) {
    ExpressionNames names;
    names.variables.add("x");
    names.variables.add("größe");
    names.nodes.add("a");
    std::string text;
    try {
        text = decode_text(bytes, "");
    } catch (const InputError&) {
        return false;
    }
    std::vector<Diagnostic> diagnostics;
    const std::optional<Expression> compiled = compile_expression({text, {}}, "when", names, diagnostics);
    require(compiled.has_value() != has_error(diagnostics), "an expression compiles or draws an error");
    if (!compiled)
        return false;
    // What has compiled must not fail in the middle of a drive.
    Evaluator evaluator;
    for (const double value : {0.0, -1.5, HUGE_VAL})
        evaluator.holds(*compiled, [&](Operand) { return value; });
    return true;
}

bool opendrive(std::string_view bytes) {
    std::shared_ptr<const Map> map;
    try {
        map = parse_map(bytes).map;
    } catch (const InputError& error) {
        require_message(error);
        return false;
    }
    for (const Road& road : map->roads) {
        const Vec3 middle = walk_along(road);
        map->locator.locate(map->roads, middle.plan(), middle.z);
    }
    return true;
}

} // namespace roadloom::fuzz
