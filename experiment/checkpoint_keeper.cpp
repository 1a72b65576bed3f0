#include "experiment/checkpoint_keeper.hpp"
#include "scenario/model/exits.hpp"

#include <bit>

namespace roadloom {

void CheckpointKeeper::start(const Checkpoint& first) {
    latest_ = std::make_shared<const Checkpoint>(first);
    place_ = first;
}

void CheckpointKeeper::pass(const Piece& piece, std::size_t port, const World& world) {
    if (const auto choice = choices_.extract({piece.id, piece.port_name(port)}); choice && choice.mapped() > 0)
        place_.turns[choice.key().second] = choice.mapped();
    std::erase_if(choices_, [&](const auto& each) { return world.find(each.first.first) == nullptr; });
}

/// A drive goes on only on a course. For an area or a map, that is one that may follow it.
void CheckpointKeeper::set_place(const Network& network, std::size_t node, std::size_t entry) {
    const auto set = [&](PortRef port, bool is_at_end) {
        place_.node = network.nodes[port.node].name;
        place_.entry = port.port;
        place_.is_at_end = is_at_end;
    };
    if (start_at(network, {node, entry}))
        return set({node, entry}, true);
    for (const std::size_t exit : exits_of(network.nodes[node], entry))
        for (const Alternative& alternative : network.port({node, exit}).alternatives)
            if (start_at(network, alternative.to))
                return set(alternative.to, false);
    place_.node.clear();
}

void CheckpointKeeper::set_next_place(const Piece& next, std::size_t entry) {
    if (place_.is_at_end || !start_at(*next.network, {next.node_index, entry}))
        return;
    place_.node = next.node().name;
    place_.entry = entry;
}

void CheckpointKeeper::save(const TrialProgress& trials, const RuleBook& rules) {
    if (!latest_)
        return;
    latest_ = std::make_shared<const Checkpoint>(Checkpoint{trials, rules.memory(), place_.turns, place_.node,
                                                            place_.entry, place_.is_at_end, latest_->steps_done});
    saved_variables_ = rules.variables();
}

void CheckpointKeeper::follow(const TrialProgress& trials, const RuleBook& rules, const std::deque<DueStep>& due) {
    if (!latest_)
        return;
    const Network& network = *rules.network();
    const auto has_changed = [&] {
        for (std::size_t index = 0; index < saved_variables_.size(); ++index)
            if (!network.variables[index].is_streamed && std::bit_cast<std::uint64_t>(saved_variables_[index]) !=
                                                             std::bit_cast<std::uint64_t>(rules.variables()[index]))
                return true;
        return false;
    };
    if (trials.is_running && trials.latest == met_ &&
        (saved_variables_.size() != network.variables.size() || latest_->trials.latest != met_ || has_changed()))
        save(trials, rules);

    std::map<std::string, int> steps_done;
    for (const DueStep& step : due)
        if (std::ranges::count(occasion_names, step.asked.occasion) > 0)
            steps_done.try_emplace(step.asked.occasion, step.index);
    if (steps_done == latest_->steps_done)
        return;
    Checkpoint next = *latest_;
    next.steps_done = std::move(steps_done);
    for (const Scale& scale : network.protocol.scales)
        for (const ScaleScore& score : scale.scores)
            next.rules.variables[network.variables[score.variable].name] = rules.variables()[score.variable];
    latest_ = std::make_shared<const Checkpoint>(std::move(next));
}

} // namespace roadloom
