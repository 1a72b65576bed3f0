#include "scenario/model/exits.hpp"

#include "network/maps/routes.hpp"

namespace roadloom {

std::vector<std::size_t> exits_from(const Area& area, std::size_t entry) {
    std::vector<std::size_t> exits;
    for (const AreaRoute& route : area.routes)
        if (route.from_port == entry && std::ranges::find(exits, route.to_port) == exits.end())
            exits.push_back(route.to_port);
    std::ranges::sort(exits);
    return exits;
}

std::vector<std::size_t> exits_of(const Node& node, std::size_t entry) {
    if (const Map* map = node.map()) {
        const auto way = carriageway_from(*map, entry);
        return way ? ports_reached(*map, *way) : std::vector<std::size_t>();
    }
    return node.area() ? exits_from(*node.area(), entry) : std::vector<std::size_t>{1 - entry};
}

} // namespace roadloom
