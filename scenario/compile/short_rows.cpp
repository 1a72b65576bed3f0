// Rows and loops of very short courses.
#include "scenario/compile/steps.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// For each node and port of entry, the length in m of the shortest row of n courses that starts there.
using RowLengths = std::vector<std::array<double, 2>>;

/// The rows that have one more course in front. Those that are long enough already stay as they are.
RowLengths with_one_more(const std::vector<Node>& nodes, const RowLengths& rows) {
    RowLengths longer = rows;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        for (const std::size_t entry : {begin_port, end_port}) {
            if (rows[node][entry] >= limits::shortest_row)
                continue;
            double rest = HUGE_VAL;
            for (const Alternative& next : nodes[node].ports[1 - entry].alternatives)
                if (nodes[next.to.node].course() != nullptr)
                    rest = std::min(rest, rows[next.to.node][next.to.port]);
            longer[node][entry] = nodes[node].course()->length + rest;
        }
    }
    return longer;
}

} // namespace

void check_short_rows(Compilation& state) {
    const std::vector<Node>& nodes = state.network.nodes;
    RowLengths rows(nodes.size(), {HUGE_VAL, HUGE_VAL});
    for (std::size_t node = 0; node < nodes.size(); ++node)
        if (const Course* course = nodes[node].course(); course != nullptr && course->length > 0)
            rows[node].fill(course->length);
    for (std::size_t count = 1; count < limits::pieces_in_a_row; ++count)
        rows = with_one_more(nodes, rows);

    const auto length_of = [](const std::array<double, 2>& row) { return std::min(row[0], row[1]); };
    const auto shortest = std::ranges::min_element(rows, {}, length_of);
    if (shortest == rows.end() || length_of(*shortest) >= limits::shortest_row - 1e-6)
        return;
    const Node& node = nodes[static_cast<std::size_t>(shortest - rows.begin())];
    state.error(node.source,
                fmt::format("from '{}' on, {} courses can follow each other within {:.3g} m; so many must "
                            "be at least {} m long together",
                            node.name, limits::pieces_in_a_row, length_of(*shortest), limits::shortest_row));
}

} // namespace roadloom
