#include "scenario/compile/places.hpp"
#include "scenario/model/exits.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace roadloom {

namespace {

// They bound the time that loading takes. A loop beyond them is left as it is described.
constexpr std::size_t steps_of_a_search = 4000;
constexpr std::size_t steps_of_all_searches = 400000;
constexpr int arrivals_at_a_node = 4; // a road that repeats reaches one node in several places

constexpr std::size_t no_step = SIZE_MAX;

} // namespace

/// Into a node by one of its ports.
struct Places::Step {
    PortRef entry;
    Placement place; ///< of that port
    double length = 0;
    std::size_t before = no_step;
    std::size_t left_by = 0; ///< the port of the node before
    bool is_tie = false;
};

const std::vector<Placement>& Places::ports_of(std::size_t node) {
    if (frames_[node])
        return *frames_[node];
    std::vector<Placement>& frames = frames_[node].emplace();
    if (const Course* course = network_.nodes[node].course(); course != nullptr && course->line) {
        const Road road = course_road(*course, course->line);
        const LinePoint end = road.line->at(road.length());
        frames = {Placement().reversed(),
                  {at_height(end.position, road.elevation.at(road.length()).value), end.heading}};
    } else if (const Area* area = network_.nodes[node].area()) {
        for (const AreaPort& port : area->ports)
            frames.emplace_back(area->point(port.pose.position), port.pose.heading);
    } else if (const Map* map = network_.nodes[node].map()) {
        for (const MapPort& port : map->ports)
            frames.emplace_back(port.position, port.heading);
    }
    return frames;
}

void Places::add_steps_from(std::size_t index, std::vector<Step>& steps) {
    const Step step = steps[index];
    const Node& node = network_.nodes[step.entry.node];
    const std::vector<Placement>& frames = ports_of(step.entry.node);
    const auto add = [&](std::size_t port, PortRef to, const Placement& from_port, bool is_tie) {
        if (steps.size() >= steps_of_a_search || (port != step.entry.port && frames.empty()))
            return;
        const Placement within = port == step.entry.port ? Placement() : frames[step.entry.port].to_local(frames[port]);
        const double length = step.length + norm(within.origin()) + norm(from_port.origin());
        steps.push_back({to, step.place.to_world(within).to_world(from_port), length, index, port, is_tie});
    };
    for (const Tie& tie : node.ties)
        add(tie.port, tie.other, tie.place, true);
    for (std::size_t port = 0; port < node.ports.size(); ++port)
        if (port != step.entry.port || step.is_tie)
            for (const Alternative& alternative : node.ports[port].alternatives)
                add(port, alternative.to, Placement().reversed(), false);
}

Places::Way Places::way_to(std::size_t index, const std::vector<Step>& steps) const {
    Way way{steps[index].place, steps[index].length};
    std::array<bool, 2> can_drive{true, true}; // onward, and back
    const auto leads = [&](const Node& node, std::size_t from, std::size_t to) {
        if (const Course* course = node.course())
            return course->cross_section.driving_lanes(from == begin_port ? course->drive_on
                                                                          : opposite(course->drive_on)) > 0;
        return std::ranges::count(exits_of(node, from), to) > 0;
    };
    for (const Step* step = &steps[index]; step->before != no_step; step = &steps[step->before]) {
        const PortRef entry = steps[step->before].entry;
        way.entries.insert(way.entries.begin(), entry);
        const Node& node = network_.nodes[entry.node];
        way.rejoins = !step->is_tie && !leads(node, entry.port, step->left_by);
        can_drive = {can_drive[0] && !step->is_tie && leads(node, entry.port, step->left_by),
                     can_drive[1] && !step->is_tie && leads(node, step->left_by, entry.port)};
    }
    way.is_drivable = can_drive[0] || can_drive[1];
    return way;
}

std::vector<Places::Way> Places::ways_round(std::size_t course) {
    std::vector<Step> steps;
    if (work_ < steps_of_all_searches && !network_.port({course, begin_port}).alternatives.empty())
        for (const Alternative& alternative : network_.port({course, end_port}).alternatives)
            steps.push_back({alternative.to, Placement().reversed()});
    const auto is_on_its_way = [&](std::size_t index) {
        for (std::size_t before = steps[index].before; before != no_step; before = steps[before].before)
            if (steps[before].entry.node == steps[index].entry.node)
                return true;
        return false;
    };
    using Open = std::pair<double, std::size_t>;
    std::priority_queue<Open, std::vector<Open>, std::greater<>> open;
    std::map<std::size_t, int> arrivals;
    std::vector<Way> ways;
    for (std::size_t queued = 0; queued < steps.size() || !open.empty();) {
        for (; queued < steps.size(); ++queued)
            open.emplace(steps[queued].length, queued);
        const std::size_t index = open.top().second;
        open.pop();
        const PortRef entry = steps[index].entry;
        if (entry == PortRef{course, begin_port})
            ways.push_back(way_to(index, steps));
        else if (entry.node != course && !is_on_its_way(index) && ++arrivals[entry.node] <= arrivals_at_a_node)
            add_steps_from(index, steps);
    }
    work_ += steps.size();
    return ways;
}

} // namespace roadloom
