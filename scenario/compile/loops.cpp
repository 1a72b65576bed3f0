// Loops of nodes whose last does not quite come back to the first.
#include "network/geometry/eased_line.hpp"
#include "scenario/compile/places.hpp"
#include "scenario/compile/steps.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <set>

namespace roadloom {

namespace {

// A loop that misses by less is closed. They are within the tolerances of a join.
constexpr double closed_gap = 5e-4;  // m
constexpr double closed_kink = 5e-5; // rad
// One that misses by more is no loop on the ground, but a road that repeats.
constexpr double meant_share = 1.0 / 3; // of its length
constexpr double meant_kink = pi / 4;
constexpr double spiral_rise = 4.5; // m, by which a ring passes over itself

/// A course, and the way round that comes nearest to its end.
struct Loop {
    std::size_t course = 0;
    Places::Way way;
    Placement miss; ///< where the course should end, as seen from where it does
    double length = 0;

    double gap() const { return norm(miss.origin()); }
    double kink() const { return std::abs(miss.heading()); }
};

class LoopCloser {
public:
    explicit LoopCloser(Compilation& state) : state_(state), nodes_(state.network.nodes), places_(state.network) {}

    void close() {
        std::vector<std::size_t> courses;
        for (std::size_t node = 0; node < nodes_.size(); ++node)
            if (const std::optional<Loop> loop = open_loop_of(node)) {
                if (loop->gap() <= closed_gap && loop->kink() <= closed_kink)
                    settle(*loop);
                else
                    courses.push_back(node);
            }
        // A ramp gives before a motorway. No course gets shorter while another can grow, as things may stand at its
        // end.
        std::ranges::stable_sort(courses, {}, [&](std::size_t node) {
            return std::pair(nodes_[node].course()->speed_limit, -nodes_[node].course()->length);
        });
        for (const bool may_shrink : {false, true})
            for (const std::size_t node : courses)
                if (const std::optional<Loop> loop = open_loop_of(node); loop && ease(*loop, may_shrink))
                    settle(*loop);
        // A miss is told of where a ramp comes back, as that is where its author will look.
        for (const bool is_anywhere : {false, true})
            for (const std::size_t node : courses)
                if (const std::optional<Loop> loop = open_loop_of(node); loop && (is_anywhere || loop->way.rejoins)) {
                    note(*loop);
                    settle(*loop);
                }
    }

private:
    /// Nothing for a course that is settled, or lies in no loop.
    std::optional<Loop> open_loop_of(std::size_t node) {
        const Course* course = nodes_[node].course();
        if (course == nullptr || !course->line || settled_.contains(node))
            return std::nullopt;
        std::optional<Loop> best;
        for (Places::Way& way : places_.ways_round(node)) {
            const Placement miss = places_.ports_of(node)[end_port].to_local(Places::end_for(way));
            const double length = way.length + course->length;
            Loop loop{node, std::move(way), miss, length};
            if (loop.gap() <= meant_share * length && loop.kink() <= meant_kink && (!best || loop.gap() < best->gap()))
                best = std::move(loop);
        }
        return best;
    }

    /// Its courses may no longer change, as that would open it.
    void settle(const Loop& loop) {
        settled_.insert(loop.course);
        for (const PortRef entry : loop.way.entries)
            settled_.insert(entry.node);
    }

    bool ease(const Loop& loop, bool may_shrink) {
        constexpr double steepest_easing = 0.01;
        constexpr double shrinks = 0.005; // m
        auto& course = std::get<Course>(nodes_[loop.course].shape);
        const auto [distance, angle] = state_.design.easing();
        if (loop.gap() > distance || loop.kink() > angle ||
            std::abs(loop.miss.origin().z) > steepest_easing * course.length)
            return false;
        const Placement end = Places::end_for(loop.way);
        std::optional<ReferenceLine> line = eased_line(*course.line, {end.origin().plan(), end.heading()});
        if (!line || (!may_shrink && line->length() < course.length - shrinks))
            return false;
        course.line = std::make_shared<const ReferenceLine>(std::move(*line));
        course.length = course.line->length();
        course.eased_rise = 0;
        course.eased_rise = end.origin().z - course_road(course, course.line).elevation.at(course.length).value;
        places_.forget(loop.course);
        return true;
    }

    void note(const Loop& loop) {
        const Vec3 miss = loop.miss.origin();
        if (loop.way.is_drivable && std::abs(miss.z) >= spiral_rise)
            return;
        Network& network = state_.network;
        const Node& node = nodes_[loop.course];
        const PortRef next = loop.way.entries.empty() ? PortRef{loop.course, begin_port} : loop.way.entries.front();
        OpenLoop open{{loop.course}, loop.way.is_drivable, node.source};
        for (const PortRef entry : loop.way.entries)
            open.nodes.push_back(entry.node);
        open.fault =
            fmt::format("{} misses {} by {:.3f} m and {:.2f} deg: that lies {:.3f} m {}, {:.3f} m to the {} and {:.3f} "
                        "m {}; correct the path of '{}' by that much, or give it 'path: auto'",
                        network.name_of({loop.course, end_port}), network.name_of(next), loop.gap(),
                        loop.kink() * 180 / pi, std::abs(miss.x), miss.x < 0 ? "back" : "further on", std::abs(miss.y),
                        miss.y < 0 ? "right" : "left", std::abs(miss.z), miss.z < 0 ? "lower" : "higher", node.name);
        const auto is_inner = [&](PortRef entry) { return network.port(entry).is_inner; };
        if (node.ports[begin_port].is_inner && std::ranges::all_of(loop.way.entries, is_inner))
            state_.error(open.source, open.fault);
        else
            network.open_loops.push_back(std::move(open));
    }

    Compilation& state_;
    std::vector<Node>& nodes_;
    Places places_;
    std::set<std::size_t> settled_;
};

} // namespace

void close_loops(Compilation& state) {
    if (!has_error(state.diagnostics))
        LoopCloser(state).close();
}

} // namespace roadloom
