#include "instantiation/layout/revision.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

bool lanes_meet(const Neighbour& end, const Port& other) {
    return same_strips(end.piece->node().ports[end.port].cross_section, other.cross_section.reversed());
}

} // namespace

Revision::Revision(std::shared_ptr<const Network> network, const Revision* before) : placer_(std::move(network)) {
    if (before != nullptr)
        numbers_ = before->numbers_;
    for (const Node& node : placer_.network()->nodes) {
        has_random_stretches_ |= has_random_stretch(node);
        indices_.emplace(node.name, numbers_by_index_.size());
        numbers_by_index_.push_back(numbers_.try_emplace(node.name, numbers_.size()).first->second);
    }
}

Wiring Revision::wiring_of(const Piece& piece) const {
    Wiring wiring{piece.node_index, number_of(piece.node_index)};
    wiring.sockets.reserve(piece.ports.size());
    for (std::size_t port = 0; port < piece.ports.size(); ++port)
        wiring.sockets.push_back({PortRef{piece.node_index, port}});
    return wiring;
}

Wiring Revision::rewired(const Piece& piece, const Wiring& old, const Revision& before,
                         std::vector<std::string>& faults) const {
    Wiring wiring{node_named(piece.node().name), old.number};
    faults.assign(piece.ports.size(), "");
    for (std::size_t port = 0; port < piece.ports.size(); ++port) {
        const Neighbour end{&piece, port};
        const Port& was = described_port(piece, old, port);
        std::optional<PortRef> ref = successor(*piece.network, {piece.node_index, port});
        Port now = ref ? network().port(*ref) : carried_over(was, before.network());
        if (!ref && now.alternatives.empty() && !was.alternatives.empty())
            faults[port] = "neither that port nor any that it led to is left";
        std::erase_if(now.alternatives, [&](const Alternative& alternative) {
            if (fits(end, network(), alternative.to))
                return false;
            faults[port] = fmt::format("{} would not fit its {}", network().name_of(alternative.to),
                                       lanes_meet(end, network().port(alternative.to)) ? "slopes" : "cross section");
            return true;
        });
        if (ref && !same_strips(piece.node().ports[port].cross_section, now.cross_section))
            ref.reset();
        wiring.sockets.push_back({ref, std::make_shared<const Port>(std::move(now))});
    }
    return wiring;
}

std::optional<PortRef> Revision::successor(const Network& before, PortRef port) const {
    const std::optional<std::size_t> node = node_named(before.nodes[port.node].name);
    const auto same = node ? network().nodes[*node].port_named(before.port(port).name) : std::nullopt;
    return same ? std::optional(PortRef{*node, *same}) : std::nullopt;
}

Port Revision::carried_over(const Port& old, const Network& before) const {
    const auto renumber = [&](Operand& operand) {
        std::optional<std::size_t> index = operand.index;
        if (operand.kind == Operand::Kind::variable)
            index = network().variable_named(before.variables[operand.index].name);
        else if (operand.kind != Operand::Kind::measure)
            index = node_named(before.nodes[operand.index].name);
        operand.index = index.value_or(0);
        return index.has_value();
    };
    Port port = old;
    port.alternatives.clear();
    for (Alternative alternative : old.alternatives) {
        const std::optional<PortRef> to = successor(before, alternative.to);
        if (!to || (alternative.when && !std::ranges::all_of(alternative.when->operands, renumber)))
            continue;
        alternative.to = *to;
        port.alternatives.push_back(std::move(alternative));
    }
    return port;
}

std::optional<std::size_t> Revision::node_named(const std::string& name) const {
    const auto found = indices_.find(name);
    return found != indices_.end() ? std::optional(found->second) : std::nullopt;
}

bool has_random_stretch(const Node& node) {
    const auto is_random = [](const PathElement& element) { return std::holds_alternative<RandomStretch>(element); };
    return node.course() != nullptr && std::ranges::any_of(node.course()->path, is_random);
}

const Port& described_port(const Piece& piece, const Wiring& wiring, std::size_t port) {
    const std::shared_ptr<const Port>& rewired = wiring.sockets[port].described;
    return rewired ? *rewired : piece.node().ports[port];
}

bool fits(const Neighbour& end, const Network& network, PortRef to) {
    return lanes_meet(end, network.port(to)) && can_meet(end, network.nodes[to.node], to.port);
}

} // namespace roadloom
