#include "instantiation/layout/choice.hpp"
#include "scenario/model/orders.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

bool is_open(const Alternative& alternative, const ChoiceInputs& inputs) {
    return !alternative.when || inputs.holds(alternative);
}

std::optional<Choice> first_open(const Port& port, const ChoiceInputs& inputs) {
    for (std::size_t index = 0; index < port.alternatives.size(); ++index)
        if (is_open(port.alternatives[index], inputs))
            return Choice{index, inputs.position};
    return std::nullopt;
}

std::optional<Choice> weighted_draw(const Port& port, PortRef ref, const ChoiceInputs& inputs) {
    // The least of exponential draws picks by weight, and stays the least while others open and close.
    const Key of_study = inputs.chain.with("choice").with(ref.port).with(inputs.position);
    const Key key =
        port.is_per_participant.value_or(false) ? of_study.with("participant").with(inputs.participant) : of_study;
    std::optional<Choice> best;
    double least = 0;
    for (std::size_t index = 0; index < port.alternatives.size(); ++index) {
        const Alternative& alternative = port.alternatives[index];
        if (alternative.weight <= 0 || !is_open(alternative, inputs))
            continue;
        const double draw = -std::log(1 - key.with(index).unit()) / alternative.weight;
        if (!best || draw < least) {
            best = Choice{index, inputs.position};
            least = draw;
        }
    }
    return best;
}

/// The order of the alternatives in one round of a sequence.
std::vector<std::size_t> round_order(const Port& port, PortRef ref, const ChoiceInputs& inputs, std::uint64_t round) {
    if (port.choose == Choose::latin_square)
        return williams_row(port.alternatives.size(), inputs.participant);
    if (port.choose != Choose::shuffle)
        return plain_order(port.alternatives.size());
    const Key key = inputs.seed.with("shuffle").with(ref.node).with(ref.port).with(round);
    return shuffled_order(port.alternatives.size(),
                          port.is_per_participant.value_or(false) ? key.with(inputs.participant) : key);
}

std::optional<Choice> next_in_sequence(const Port& port, PortRef ref, const ChoiceInputs& inputs) {
    const std::size_t size = port.alternatives.size();
    std::vector<std::size_t> order;
    // Any two rounds' worth of turns holds one whole round.
    for (std::uint64_t position = inputs.position; position < inputs.position + 2 * size; ++position) {
        if (order.empty() || position % size == 0)
            order = round_order(port, ref, inputs, position / size);
        if (is_open(port.alternatives[order[position % size]], inputs))
            return Choice{order[position % size], position};
    }
    return std::nullopt;
}

std::uint64_t williams_row_number(std::size_t size, std::uint64_t participant) {
    const std::uint64_t rows = size % 2 == 0 ? size : 2 * size;
    return (participant % rows + rows - 1) % rows;
}

} // namespace

std::uint64_t SequenceCounts::at(PortRef port) const {
    const auto found = positions_.find(port);
    return found == positions_.end() ? 0 : found->second;
}

void SequenceCounts::advance(PortRef port, std::uint64_t position) {
    positions_[port] = std::max(positions_[port], position);
}

void SequenceCounts::catch_up(const SequenceCounts& other) {
    for (const auto& [port, position] : other.positions_)
        advance(port, position);
}

std::optional<Choice> choose(const Port& port, PortRef ref, const ChoiceInputs& inputs) {
    switch (port.choose) {
    case Choose::first:
        return first_open(port, inputs);
    case Choose::random:
        return weighted_draw(port, ref, inputs);
    default:
        return next_in_sequence(port, ref, inputs);
    }
}

std::string reason_for(const Port& port, const Choice& choice, std::uint64_t participant) {
    if (choice.force != 0)
        return "forced";
    const std::optional<Expression>& when = port.alternatives[choice.alternative].when;
    const std::uint64_t turn = choice.position + 1;
    switch (port.choose) {
    case Choose::first:
        return when ? when->text : choice.alternative == 0 ? "first" : "no earlier condition holds";
    case Choose::random:
        return "random";
    case Choose::cycle:
        return fmt::format("cycle, turn {}", turn);
    case Choose::shuffle:
        return fmt::format("shuffle, turn {}", turn);
    case Choose::latin_square:
        return fmt::format("latin_square, row {}, turn {}",
                           williams_row_number(port.alternatives.size(), participant) + 1, turn);
    }
    return {};
}

bool offers_choice(const Port& port) {
    return port.alternatives.size() > 1 || has_conditions(port);
}

bool has_conditions(const Port& port) {
    return std::ranges::any_of(port.alternatives, [](const Alternative& each) { return each.when.has_value(); });
}

std::vector<std::size_t> williams_row(std::size_t size, std::uint64_t participant) {
    return williams_order(size, williams_row_number(size, participant));
}

} // namespace roadloom
