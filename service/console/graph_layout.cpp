#include "service/console/graph_layout.hpp"

#include "base/scratch_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "base/vector.hpp"
#include "records/formats/json_reading.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sstream>

namespace roadloom {
namespace {

constexpr std::size_t most_boxes = 10'000;
constexpr std::size_t quick_from = 60; // boxes, from which a little beauty gives way to speed

std::uint64_t count_in(const Json& object, const char* key, std::uint64_t most) {
    const std::uint64_t count = whole_number_in(object_in(object, "a node or an edge").value(key, Json(0U)), key);
    return count <= most ? count : throw InputError(fmt::format("{} may be at most {}", key, most));
}

const Json& list_in(const Json& graph, const char* key) {
    if (!graph.contains(key) || !graph[key].is_array() || graph[key].size() > 5 * most_boxes)
        throw InputError(fmt::format("{} must be a list of up to {}", key, 5 * most_boxes));
    return graph[key];
}

/// Only numbers go into it.
std::string dot_text(const Json& nodes, const Json& edges) {
    std::string text = "digraph { nodesep=0.4; ranksep=0.35; node [shape=record, fixedsize=true, fontsize=1];\n";
    if (nodes.size() > quick_from)
        text += "nslimit=2; nslimit1=2; mclimit=0.3;\n";
    std::vector<std::array<std::uint64_t, 2>> port_counts;
    for (const Json& node : nodes) {
        const auto [top, bottom] =
            port_counts.emplace_back(std::array{count_in(node, "top", 1000), count_in(node, "bottom", 1000)});
        const auto row = [](std::uint64_t first, std::uint64_t count) {
            std::string fields;
            for (std::uint64_t port = first; port < first + count; ++port)
                fields += fmt::format("{}<p{}>", port > first ? "|" : "", port);
            return fields;
        };
        text += fmt::format("n{} [width={}, height={}, label=\"{{{{{}}}|{{{}}}}}\"];\n", port_counts.size() - 1,
                            static_cast<double>(count_in(node, "width", 100'000)) / 72,
                            static_cast<double>(count_in(node, "height", 1000)) / 72, row(0, top), row(top, bottom));
    }
    const auto end_of = [&](const Json& edge, const char* node_key, const char* port_key) {
        const std::uint64_t node = count_in(edge, node_key, most_boxes);
        const std::uint64_t port = count_in(edge, port_key, 2000);
        if (node >= port_counts.size() || port >= port_counts[node][0] + port_counts[node][1])
            throw InputError("an edge names a node or a port that is not there");
        return fmt::format("n{}:p{}:{}", node, port, port < port_counts[node][0] ? 'n' : 's');
    };
    for (const Json& edge : edges) {
        const std::uint64_t width = count_in(edge, "label_width", 1000);
        text += fmt::format(
            "{} -> {} [id={}, arrowsize=0.8{}];\n", end_of(edge, "from", "from_port"), end_of(edge, "to", "to_port"),
            &edge - &edges.front(),
            width == 0
                ? ""
                : fmt::format(
                      R"(, label=<<table border="0" fixedsize="true" width="{}" height="18"><tr><td></td></tr></table>>)",
                      width));
    }
    return text + "}\n";
}

Json run_dot(const std::string& text) {
    const ScratchFolder folder;
    std::array<std::string, 9> words{
        "timeout", "30", "nice", "dot", "-q", "-Tjson0", "-o", folder / "out", folder.write("in", text)};
    std::array<char*, words.size() + 1> arguments{};
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t child = 0;
    int status = -1;
    if (posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) == 0)
        waitpid(child, &status, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 127)
        throw InputError("the graph needs the program dot; install graphviz");
    // It gives up on single edges with a failure, and still places the rest.
    std::error_code ignored;
    Json result = std::filesystem::exists(folder / "out", ignored)
                      ? Json::parse(read_bytes(folder / "out", 100), nullptr, false)
                      : Json();
    if (!result.contains("bb"))
        throw InputError("Graphviz could not lay this graph out within 30 s");
    return result;
}

std::vector<Vec2> points_in(const std::string& text) {
    std::istringstream numbers(replaced(replaced(text, "e,", ""), ",", " "));
    numbers.imbue(std::locale::classic());
    std::vector<Vec2> points;
    for (Vec2 point; numbers >> point.x >> point.y;)
        points.push_back(point);
    return points;
}

} // namespace

Json graph_layout(const Json& graph) {
    check_keys(graph, "a graph", {"nodes", "edges"});
    const Json& edges = list_in(graph, "edges");
    const Json laid = run_dot(dot_text(list_in(graph, "nodes"), edges));
    const Vec2 size = points_in(laid["bb"]).at(1);
    const auto on_screen = [&](const std::string& text) {
        Json points = Json::array();
        for (const Vec2 point : points_in(text))
            points.push_back({rounded(point.x), rounded(size.y - point.y)});
        return points;
    };
    Json layout{{"width", size.x}, {"height", size.y}, {"nodes", Json::array()}, {"edges", Json::array()}};
    for (const Json& node : laid.value("objects", Json::array()))
        layout["nodes"].push_back(on_screen(node.at("pos")).at(0));
    for (const Json& edge : laid.value("edges", Json::array())) {
        Json points = on_screen(edge.value("pos", ""));
        if (!points.empty()) // the arrow's tip comes first
            std::rotate(points.begin(), points.begin() + 1, points.end());
        layout["edges"][std::stoul(edge.at("id").get<std::string>())] = {
            {"points", points}, {"label", edge.contains("lp") ? on_screen(edge["lp"]).at(0) : Json()}};
    }
    return layout;
}

} // namespace roadloom
