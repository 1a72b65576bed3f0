#include "instantiation/layout/layout.hpp"

#include "instantiation/layout/builder.hpp"
#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/editing.hpp"
#include "instantiation/layout/fixing.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/ways.hpp"

#include <queue>
#include <utility>

namespace roadloom {
namespace {

constexpr int starting_rounds = 4; // of laying and reopening, before the first frame

OperandValues first_values(const Network& network) {
    return [&network](Operand operand) {
        if (operand.kind == Operand::Kind::variable)
            return network.variables[operand.index].initial;
        return operand.kind == Operand::Kind::visits && operand.index == network.start.node ? 1.0 : 0.0;
    };
}

StartPoint start_on(const Piece& piece, const Start& start) {
    RoadPosition at{piece.id, start.road, start.s};
    int lane = start.lane;
    if (const Area* area = piece.area()) {
        if (area->routes.empty())
            throw InputError("start: the area '" + piece.node().name + "' has no lane to start on",
                             piece.node().source);
        for (const std::size_t road : area->routes.front().roads) {
            at.road = road;
            if (at.s <= area->roads[road].length() || road == area->routes.front().roads.back())
                break;
            at.s -= area->roads[road].length();
        }
        at.s = std::min(at.s, area->roads[at.road].length());
        lane = area->roads[at.road].lane_at(at.s, 0)->lane->id;
    }
    const Road& road = piece.roads()[at.road];
    at.s = std::min(at.s, road.length()); // a variable may have shortened it
    const auto slice = road.lane(at.s, lane);
    at.t = slice ? slice->t.middle() : road.edges(at.s).middle(); // a map may have no driving lane
    RoadPoint point = road_point(piece, at.road, at.s, at.t);
    // A banked road's cut leans on a slope. The start lies on the upright one, so that it is never beyond a port.
    const Vec2 along = direction(point.heading);
    const double lean = dot(along, point.position.plan() - road_point(piece, at.road, at.s, 0).position.plan());
    if (std::abs(lean) > 1e-6)
        point.position = point.position - at_height(lean * along, 0);
    return {
        at, {point.position, !slice || road.runs_with_s(lane) ? point.heading : wrap_angle(point.heading + pi)}, lane};
}

/// Whether every link on the way from the driver to the plot is still there.
bool is_attached(const Plot& last) {
    for (const Plot* plot = &last; plot->way.parent != nullptr; plot = plot->way.parent)
        if (plot->way.parent->links[plot->way.parent_port].plot != plot)
            return false;
    return true;
}

} // namespace

struct Layout::State {
    Builder builder;
    Site site;
    std::uint64_t participant;
    StartPoint start;
    World world;
    Vec2 updated_at;
    Vec2 far_ground_at;
    std::vector<LayoutEvent> events;

    State(const std::shared_ptr<const Network>& network, const LayoutOptions& options)
        : builder(options.seed.value_or(network->seed), options.participant),
          site(options.visibility.value_or(network->visibility), Revision(network)), participant(options.participant) {}

    /// Drops what is no longer needed or linked. Returns the rest, parents first.
    std::vector<Plot*> tidy() { return tidy(find_ways(site)); }

    std::vector<Plot*> tidy(const std::vector<Plot*>& order) {
        const std::size_t before = site.plots.size();
        forget(site, order);
        return site.plots.size() == before ? order : find_ways(site);
    }

    bool should_extend(const Way& way) const {
        if (!way.behind || site.starting)
            return is_wanted(site, way, 0);
        const Vec2 port = way.parent->piece->ports[way.parent_port].position.plan();
        return distance(port, site.viewpoint.eye) <= site.visibility + site.reach + rear_margin + map_span(site, way);
    }

    /// Lays pieces at open ports: ahead of the driver first, and nearest first. Returns whether a road was cut.
    bool grow(const std::vector<Plot*>& order, const OperandValues& values) {
        const auto is_later = [](const Way& a, const Way& b) {
            return std::tuple(a.behind, a.distance, a.parent->id(), a.parent_port) >
                   std::tuple(b.behind, b.distance, b.parent->id(), b.parent_port);
        };
        std::priority_queue<Way, std::vector<Way>, decltype(is_later)> open(is_later);
        const auto is_open = [](const Plot& plot, std::size_t port) {
            return plot.links[port].plot == nullptr && plot.reaches(port);
        };
        const auto add_ports = [&](Plot& plot) {
            for (std::size_t port = 0; port < plot.links.size(); ++port)
                if (is_open(plot, port))
                    if (const Way way = way_through(site, plot, port); should_extend(way))
                        open.push(way);
        };
        for (Plot* plot : order)
            add_ports(*plot);

        bool has_cut = false;
        while (!open.empty()) {
            const Way way = open.top();
            open.pop();
            if (!is_open(*way.parent, way.parent_port) || (has_cut && !is_attached(*way.parent)))
                continue;
            if (Plot* plot = builder.extend(site, way, values)) {
                has_cut |= check_stretches(site, *plot);
                add_ports(*plot);
            }
        }
        return has_cut;
    }

    /// One round of all that may change out of view.
    void rearrange(const std::vector<Plot*>& ways, const OperandValues& values) {
        std::vector<Plot*> order = tidy(ways);
        bool is_untidy = false;
        for (Plot* plot : order)
            is_untidy |= builder.reconsider(site, *plot, values);
        if (std::exchange(is_untidy, false))
            order = tidy();

        for (Plot* plot : order)
            reopen(site, *plot);
        for (Plot* plot : order)
            is_untidy |= check_stretches(site, *plot);
        if (is_untidy)
            order = tidy();
        if (grow(order, values))
            tidy();
    }

    void publish() {
        if (std::exchange(site.changed, false)) {
            std::vector<LaidPiece> pieces = laid_pieces(site);
            if (!world.pieces || pieces != *world.pieces)
                world.pieces = std::make_shared<const std::vector<LaidPiece>>(std::move(pieces));
        }
        const Vec2 eye = updated_at = site.viewpoint.eye;
        if (!world.far_ground || distance(eye, far_ground_at) > FarGround::leeway - 3 * Site::stride) {
            world.far_ground = std::make_shared<const FarGround>(world.far_ground ? *world.far_ground : FarGround(),
                                                                 *world.pieces, eye, site.visibility);
            far_ground_at = eye;
        }
    }
};

Layout::Layout(const std::shared_ptr<const Network>& network, const LayoutOptions& options, const OperandValues& values)
    : state_(std::make_unique<State>(network, options)) {
    Site& site = state_->site;
    const OperandValues first = values ? values : first_values(*network);
    const Piece& piece = *state_->builder.lay_first(site, first).piece;
    const StartPoint& start = state_->start = start_on(piece, network->start);
    site.viewpoint = {start.pose.position.plan(), start.pose.heading, piece.id, start.road.s};
    if (piece.area())
        site.came_by = piece.area()->routes.front().from_port;

    for (int round = 0; round < starting_rounds && std::exchange(site.changed, false); ++round)
        state_->rearrange(find_ways(site), first);
    site.starting = false;
    site.changed = true;
    fix_what_touches(site, find_ways(site), options.participant, state_->events);
    state_->publish();
}

Layout::Layout(Layout&&) noexcept = default;
Layout& Layout::operator=(Layout&&) noexcept = default;
Layout::~Layout() = default;

const World& Layout::world() const {
    return state_->world;
}

const StartPoint& Layout::start() const {
    return state_->start;
}

double Layout::visibility() const {
    return state_->site.visibility;
}

void Layout::pass_through(PiecePort port) {
    Site& site = state_->site;
    Plot& plot = *site.find(port.piece);
    const Link link = plot.links[port.port];
    state_->builder.remember(site, plot, port.port);
    site.viewpoint.piece = link.plot->id();
    site.came_by = link.port;
}

void Layout::advance(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values, bool reconsider) {
    Site& site = state_->site;
    if (road.piece != site.viewpoint.piece)
        site.came_by = no_port;
    site.viewpoint = {eye, heading, road.piece, road.s};
    if (!reconsider && distance(eye, state_->updated_at) < Site::stride)
        return;
    const std::vector<Plot*> ways = find_ways(site);
    fix_what_touches(site, ways, state_->participant, state_->events);
    state_->rearrange(ways, values);
    state_->publish();
}

void Layout::edit(const LayoutEdit& edit, const OperandValues& values) {
    apply_edit(state_->site, state_->builder, edit, state_->participant, state_->events);
    state_->rearrange(find_ways(state_->site), values);
    state_->publish();
}

PieceId Layout::next_piece() const {
    return state_->builder.last_id() + 1;
}

std::vector<ComingChoice> Layout::coming_choices() const {
    return roadloom::coming_choices(state_->site, state_->participant);
}

std::map<std::string, std::string> Layout::forces() const {
    const Network& network = state_->site.revision.network();
    std::map<std::string, std::string> names;
    for (const auto& [port, force] : state_->builder.forces())
        names[network.name_of(port)] = network.name_of(force.to);
    return names;
}

std::vector<LayoutEvent> Layout::take_events() {
    return std::exchange(state_->events, {});
}

} // namespace roadloom
