#include "tests/promises/random_edit.hpp"

#include "scenario/load.hpp"
#include "tests/promises/random_network.hpp"

namespace roadloom::promises {

Edit random_edit(const Network& present, std::uint64_t seed, std::uint64_t number, const std::string& more) {
    const Key key = Key(seed).with(number);
    Edit edit;
    if (key.with("revise").unit() < 0.7)
        edit.network = parse_network(random_revision(seed, number) + more).network;
    const Network& network = edit.network ? *edit.network : present;
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
        for (std::size_t port = 0; port < network.nodes[node].ports.size(); ++port) {
            const std::vector<Alternative>& alternatives = network.port({node, port}).alternatives;
            if (const Key own = key.with(node).with(port); alternatives.size() > 1 && own.unit() < 0.2)
                edit.forces[network.name_of({node, port})] =
                    network.name_of(alternatives[own.with("to").below(alternatives.size())].to);
        }
    if (!edit.concerns_roads() || key.with("set").unit() < 0.2)
        edit.variables["flag"] = static_cast<double>(key.with("flag").below(2));
    return edit;
}

} // namespace roadloom::promises
