// Whether a design can be run as it is described.
#include "scenario/compile/steps.hpp"
#include "scenario/model/actor_roles.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/exits.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

#include <climits>

namespace roadloom {

namespace {

constexpr std::size_t most_trials_tried = 256; // for levels that a key cannot take

/// The most trials on any way from the start, counted up to `enough`.
std::size_t most_trials_on_a_way(const Network& network, std::size_t enough) {
    const ReachablePorts reachable = reachable_ports(network);
    std::map<PortRef, std::vector<PortRef>> onward;
    for (const PortRef entry : reachable.entries)
        for (const std::size_t exit : exits_of(network.nodes[entry.node], entry.port))
            for (const Alternative& alternative : network.port({entry.node, exit}).alternatives)
                onward[entry].push_back(alternative.to);
    const auto own = [&](std::size_t node, std::optional<std::size_t> entry = {}) -> std::size_t {
        return network.nodes[node].trial_from(entry) == TrialRole::begins ? 1 : 0;
    };
    std::map<PortRef, std::size_t> from; // by entry
    std::size_t most = 0;
    for (bool has_grown = true; has_grown && most < enough;) {
        has_grown = false;
        for (auto entry = reachable.entries.rbegin(); entry != reachable.entries.rend(); ++entry) {
            std::size_t beyond = 0;
            for (const PortRef next : onward[*entry])
                beyond = std::max(beyond, from[next]);
            const std::size_t trials = beyond + own(entry->node, entry->port);
            has_grown |= std::exchange(from[*entry], trials) != trials;
            most = std::max(most, from[*entry]);
        }
    }
    return most + (network.nodes[network.start.node].map() != nullptr ? own(network.start.node) : 0);
}

/// A road that is no trial has the levels of the trial before it. So where such a road hangs on them, all trials do.
void mark_what_hangs_on_trials(Network& network) {
    const auto varies = [&](const std::optional<Expression>& formula) {
        return formula && std::ranges::any_of(formula->operands, [&](Operand each) {
                   return each.kind == Operand::Kind::variable && network.design.varies_by_trial(each.index);
               });
    };
    bool holds_for_all = false;
    for (Node& node : network.nodes) {
        for (const NodeParameter& parameter : node.parameters)
            node.hangs_on_trial = node.hangs_on_trial || varies(parameter.number.formula);
        holds_for_all =
            holds_for_all || (node.hangs_on_trial && (node.trial != TrialRole::begins || !node.groups.empty()));
        for (const Port& port : node.ports)
            holds_for_all = holds_for_all || std::ranges::any_of(port.alternatives, varies, &Alternative::when);
    }
    for (Node& node : network.nodes)
        node.hangs_on_trial = node.hangs_on_trial || (holds_for_all && node.trial == TrialRole::begins);
}

void check_balance(Compilation& state) {
    const Design& design = state.network.design;
    const std::size_t set = design.participants_to_balance();
    if (design.participants && *design.participants % set != 0)
        state.error(
            state.scenario.design.participants_source,
            fmt::format("participants: the design cannot be balanced over {}, as it takes {} to give each group each "
                        "order; plan {}{}",
                        *design.participants, set,
                        *design.participants > set ? fmt::format("{} or ", *design.participants / set * set) : "",
                        (*design.participants / set + 1) * set));
}

void check_room_for_trials(Compilation& state) {
    const Design& design = state.network.design;
    const std::size_t needed =
        design.trial_count() +
        static_cast<std::size_t>(std::min(design.practice.count, design.practice.until ? 1 : INT_MAX));
    if (!design.readouts) {
        if (needed > 1)
            state.error(design.source, fmt::format("design: it has {} trials, but no node has 'trial: true'", needed));
    } else if (needed > limits::most_trials) {
        state.error(design.source,
                    fmt::format("design: it has {} trials, and may have {} at most", needed, limits::most_trials));
    } else if (const std::size_t most = most_trials_on_a_way(state.network, needed); most < needed) {
        state.error(
            design.source,
            fmt::format(
                "design: it cannot be balanced, as it has {} trials, but the roads from the start hold {} at most; "
                "connect the trial's end back to the road that leads to it",
                needed, most));
    }
}

/// Reading has checked only the first level of each factor.
void check_levels(Compilation& state) {
    const Network& network = state.network;
    Evaluator evaluator;
    std::set<std::string> told;
    const auto check = [&](const OperandValues& values, bool has_actors) {
        const auto tell = [&](const Source& source, const std::vector<Clamp>& clamps) {
            for (const Clamp& clamp : clamps)
                if (std::string words = fmt::format(
                        "{}: in a trial of the design, {} asks for {:g}, and the participant would meet {:g}",
                        clamp.key, clamp.formula.empty() ? "it" : in_quotes(clamp.formula), clamp.asked, clamp.value);
                    told.insert(words).second)
                    state.warning(source, std::move(words));
        };
        for (const Node& node : network.nodes) {
            std::vector<double> readings;
            readings.reserve(node.parameters.size());
            for (const NodeParameter& parameter : node.parameters)
                readings.push_back(unclamped_reading(parameter.number, evaluator, values));
            if (!readings.empty())
                tell(node.source, clamps_of(node, readings));
            for (const std::vector<Actor>* actors : {&node.actors, &node.crossers})
                for (const Actor& actor : *actors)
                    tell(actor.source, has_actors ? clamps_of(actor, evaluator, values) : std::vector<Clamp>());
            for (const std::string& actor : has_actors ? staged_actor_names(node) : std::vector<std::string>())
                tell(node.source, role_clamps_of(node, actor, evaluator, values));
        }
    };
    const std::size_t groups = network.design.groups();
    std::size_t tried = 0;
    for (std::uint64_t participant = 1; participant <= groups && tried < most_trials_tried; ++participant) {
        const TrialPlan own(network.design, network.seed, participant);
        for (TrialSlot slot = own.first(); slot != 0 && ++tried <= most_trials_tried; slot = own.after(slot))
            check(
                [&](Operand operand) {
                    const std::vector<Factor>& between = network.design.between;
                    const auto factor = std::ranges::find(between, operand.index, &Factor::variable);
                    return factor != between.end() ? own.group()[static_cast<std::size_t>(factor - between.begin())]
                                                   : own.value(network.design, operand.index, slot)
                                                         .value_or(network.variables[operand.index].initial);
                },
                own.at(slot).has_actors);
    }
}

} // namespace

void compile_design(Compilation& state) {
    Design& design = state.network.design;
    const DesignDescription& description = state.scenario.design;
    design.practice.until = compile_formula(description.until, "until", state);
    if (description.then && description.then->value == "rules" && !state.names.nodes.find("rules"))
        design.leaves_end_to_rules = true;
    else if (description.then && state.names.nodes.resolve(*description.then, "then", state.diagnostics))
        design.then = description.then->value;
    if (const auto then = state.names.nodes.find(design.then); then && state.network.nodes[*then].group() != nullptr)
        state.error(description.then->source,
                    fmt::format("then: '{0}' is a group, so name one of its members, as in '{0}_NAME'", design.then));
    for (const Node& node : state.network.nodes)
        if (node.trial == TrialRole::continues && !design.readouts)
            state.error(node.source, fmt::format("'{}' continues a trial, but no node has 'trial: true'", node.name));
    mark_what_hangs_on_trials(state.network);
    if (!design.is_given)
        return;
    check_balance(state);
    if (!has_error(state.diagnostics))
        check_room_for_trials(state);
    if (!has_error(state.diagnostics))
        check_levels(state);
}

} // namespace roadloom
