#include "instantiation/layout/layout.hpp"

#include "instantiation/layout/arranging.hpp"
#include "instantiation/layout/editing.hpp"
#include "instantiation/layout/fixing.hpp"
#include "instantiation/layout/main_way.hpp"
#include "instantiation/layout/ways.hpp"

#include <bit>
#include <utility>

namespace roadloom {
namespace {

constexpr int starting_rounds = 4;    // of laying and reopening, before the first frame
constexpr double resuming_margin = 5; // m from a course's end, so that the whole car is on it

// A layout this small is updated on the step's own thread. Raising these makes steps late.
constexpr std::size_t few_nodes = 40;
constexpr std::size_t few_stretches = 50; // of a map
constexpr double short_view = 4000;       // m

// The most work of end_ahead, in moves times pieces: as a rule, and while a closure is on a likely way. More delays
// the answer to an edit, and less lets one through that closes the way.
constexpr std::size_t idle_work = 20000;
constexpr std::size_t suspicious_work = 100000;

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

Key fingerprint_of(const std::vector<LaidPiece>& pieces) {
    Key hash;
    const auto add = [&](std::initializer_list<double> numbers) {
        for (const double number : numbers)
            hash = hash.with(std::bit_cast<std::uint64_t>(number));
    };
    for (const LaidPiece& laid : pieces) {
        const Piece& piece = *laid.piece;
        hash = hash.with(piece.id).with(piece.node_index).with(piece.key.bits()).with(laid.fixed ? 1 : 0);
        for (const PortPose& port : piece.ports)
            add({port.position.x, port.position.y, port.position.z, port.heading});
        for (const Range s : laid.standing)
            add({s.low, s.high});
    }
    return hash;
}

/// Whether a closure lies on a way that the driver takes with at least that chance.
bool has_closure(const LayoutGraph& graph, double chance) {
    return std::ranges::any_of(graph.nodes, [&](const auto& node) {
        return node->way.chance >= chance &&
               std::ranges::any_of(node->gaps, [&](const Gap& gap) { return is_reachable(graph, *node, gap.closure); });
    });
}

} // namespace

struct Layout::State {
    Builder builder;
    LayoutGraph graph;
    std::uint64_t participant;
    StartPoint start{};
    World world{};
    Key fingerprint{};
    Vec2 updated_at{};
    Vec2 far_ground_at{};
    std::vector<LayoutEvent> events{};
    std::vector<LayoutNode*> order{}; // during an update: the nodes, parents first

    void lay_start(const LayoutOptions& options, const OperandValues& values) {
        const Network& network = graph.revision.network();
        Start place = options.resumes_at.value_or(network.start);
        LayoutNode& first = builder.lay_first(graph, place.node, values);
        const Piece& piece = *first.piece;
        for (const auto& [port, turns] : options.turns) {
            const PortRef ref = network.port_named(port);
            first.counts.advance({graph.revision.number_of(ref.node), ref.port}, turns);
        }
        if (options.resumes_at)
            place.s = piece.extent().widened(-std::min(resuming_margin, piece.extent().size() / 2)).clamp(place.s);
        start = start_on(piece, place);
        graph.viewpoint = {start.pose.position.plan(), start.pose.heading, piece.id, start.road.s};
        if (piece.area())
            graph.came_by = piece.area()->routes.front().from_port;
        for (int round = 0; round < starting_rounds && std::exchange(graph.changed, false); ++round)
            lay_roads(graph, builder, review_roads(graph, builder, find_ways(graph), values), values);
    }

    void begin_update(const OperandValues& values) {
        order = find_ways(graph);
        fix_what_touches(graph, order, participant, events);
        order = review_roads(graph, builder, std::move(order), values);
    }

    void finish_update(const OperandValues& values) {
        ROADLOOM_ASSERT(!order.empty() && order.front() == &graph.root());
        order = lay_roads(graph, builder, std::move(order), values);
        publish();
    }

    void publish() {
        if (std::exchange(graph.changed, false)) {
            for (const auto& node : graph.nodes)
                node->shown = node->standing;
            std::vector<LaidPiece> pieces = laid_pieces(graph);
            if (!world.pieces || pieces != *world.pieces) {
                fingerprint = fingerprint_of(pieces);
                world.pieces = std::make_shared<const std::vector<LaidPiece>>(std::move(pieces));
            }
        }
        graph.check_invariants();
        std::vector<PiecePort> closed = find_closed_exits(graph, std::exchange(order, {}));
        if (!world.closed_exits || closed != *world.closed_exits)
            world.closed_exits = std::make_shared<const std::vector<PiecePort>>(std::move(closed));
        const Vec2 eye = updated_at = graph.viewpoint.eye;
        if (!world.far_ground ||
            distance(eye, far_ground_at) > FarGround::leeway - 2 * LayoutGraph::leeway - LayoutGraph::stride) {
            world.far_ground = std::make_shared<const FarGround>(world.far_ground ? *world.far_ground : FarGround(),
                                                                 *world.pieces, eye, graph.visibility);
            far_ground_at = eye;
        }
    }
};

Layout::Layout(const std::shared_ptr<const Network>& network, const LayoutOptions& options,
               const OperandValues& values) {
    const OperandValues first = values ? values : first_values(*network);
    Builder builder(network->design, options.seed.value_or(network->seed), options.participant);
    for (const auto& [port, to] : options.forces)
        builder.force(network->port_named(port), network->port_named(to));
    const LayoutGraph empty(options.visibility.value_or(network->visibility), Revision(network));
    // The first piece is fixed at once, so its other draws are tried here.
    do {
        state_ = std::make_unique<State>(State{builder, empty, options.participant});
        state_->lay_start(options, first);
    } while (has_random_stretch(state_->graph.root().piece->node()) && has_closure(state_->graph, 1) &&
             builder.redraw_first());

    LayoutGraph& graph = state_->graph;
    graph.starting = false;
    graph.changed = true;
    state_->order = find_ways(graph);
    fix_what_touches(graph, state_->order, options.participant, state_->events);
    state_->publish();
}

Layout::Layout(const Layout& other) : state_(std::make_unique<State>(*other.state_)) {}
Layout::Layout(Layout&&) noexcept = default;
Layout& Layout::operator=(Layout&&) noexcept = default;
Layout::~Layout() = default;

const World& Layout::world() const {
    return state_->world;
}

Key Layout::fingerprint() const {
    return state_->fingerprint;
}

const StartPoint& Layout::start() const {
    return state_->start;
}

double Layout::visibility() const {
    return state_->graph.visibility;
}

void Layout::pass_through(PiecePort port) {
    ROADLOOM_ASSERT(state_->graph.find(port.piece) != nullptr);
    state_->builder.pass_through(state_->graph, *state_->graph.find(port.piece), port.port);
}

void Layout::advance(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values, bool reconsider) {
    if (!reconsider && distance(eye, state_->updated_at) < LayoutGraph::stride)
        return;
    begin_update(eye, heading, road, values);
    finish_update(values);
}

void Layout::begin_update(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values) {
    LayoutGraph& graph = state_->graph;
    if (road.piece != graph.viewpoint.piece)
        graph.came_by = no_port;
    graph.viewpoint = {eye, heading, road.piece, road.s};
    state_->begin_update(values);
}

void Layout::finish_update(const OperandValues& values) {
    state_->finish_update(values);
}

bool Layout::is_small() const {
    const LayoutGraph& graph = state_->graph;
    const auto is_large_map = [](const auto& node) {
        return node->piece->map() && node->piece->stretch_count() > few_stretches;
    };
    return graph.nodes.size() <= few_nodes && graph.visibility <= short_view &&
           std::ranges::none_of(graph.nodes, is_large_map);
}

bool Layout::has_roads_to_lay() const {
    return roadloom::has_roads_to_lay(state_->graph, state_->order);
}

void Layout::edit(const LayoutEdit& edit, const OperandValues& values) {
    State& state = *state_;
    apply_edit(state.graph, state.builder, edit, state.participant, state.events);
    state.order = review_roads(state.graph, state.builder, find_ways(state.graph), values);
    state.finish_update(values);
}

std::optional<EndAhead> Layout::end_ahead(const OperandValues& values, double stride, double range) const {
    State copy = *state_;
    double travelled = 0; // m
    for (std::size_t work = 0; travelled < range; work += copy.graph.nodes.size()) {
        if (work > (has_closure(copy.graph, Way::likely) ? suspicious_work : idle_work))
            break;
        const MainWayMove move = move_along_main_way(copy.graph, copy.builder, stride);
        if (move.has_ended)
            return EndAhead{move.closure, move.dead_end, travelled};
        travelled += move.length;
        copy.begin_update(values);
        copy.finish_update(values);
    }
    return std::nullopt;
}

PieceId Layout::next_piece() const {
    return state_->builder.last_id() + 1;
}

std::vector<ComingChoice> Layout::coming_choices() const {
    return roadloom::coming_choices(state_->graph, state_->participant);
}

std::map<std::string, std::string> Layout::forces() const {
    const Network& network = state_->graph.revision.network();
    std::map<std::string, std::string> names;
    for (const auto& [port, force] : state_->builder.forces())
        names[network.name_of(port)] = network.name_of(force.to);
    return names;
}

std::vector<LayoutEvent> Layout::take_events() {
    return std::exchange(state_->events, {});
}

} // namespace roadloom
