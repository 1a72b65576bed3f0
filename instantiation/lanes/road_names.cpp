#include "instantiation/lanes/road_names.hpp"

#include <fmt/format.h>

#include "base/ranges.hpp"
#include "base/text.hpp"
#include "instantiation/lanes/road_distances.hpp"

namespace roadloom {
namespace {

std::string name_within(const Network& network, const Node& node, const Road& road) {
    return network.is_bare_map ? road.id : node.name + "." + road.id;
}

} // namespace

std::string road_name(const Piece& piece, std::size_t road) {
    return piece.course() ? piece.node().name : name_within(*piece.network, piece.node(), piece.roads()[road]);
}

std::optional<double> LaidRoad::standing_at(double s) const {
    constexpr double tolerance = 1e-5; // m, for an s that was printed with six decimals
    if (!std::isfinite(s) || !meets(laid->standing_on(index), Range{s, s}.widened(tolerance)))
        return std::nullopt;
    return std::clamp(s, 0.0, road().length());
}

std::optional<LaidRoad> laid_road(const World& world, PieceId piece, std::size_t road) {
    const LaidPiece* laid = world.find(piece);
    if (laid == nullptr || road >= laid->piece->roads().size())
        return std::nullopt;
    return LaidRoad{laid, road};
}

std::string road_name(const World& world, PieceId piece, std::size_t road) {
    const std::optional<LaidRoad> found = laid_road(world, piece, road);
    if (!found)
        throw InputError(fmt::format("there is no road {} of a piece {} now", road, piece));
    return road_name(*found->laid->piece, road);
}

RoadNames::RoadNames(const Network& network, const World& world, const RoadPosition& start) {
    for (const Node& node : network.nodes) {
        if (node.course())
            roads_.try_emplace(node.name);
        else
            for (const Road& road : node.model().roads)
                roads_.try_emplace(name_within(network, node, road));
    }
    const RoadDistances distances(world, start);
    std::multimap<double, const LaidPiece*> nearest_first;
    for (const LaidPiece& laid : *world.pieces)
        nearest_first.emplace(distances.to(*laid.piece), &laid);
    for (const auto& [along, laid] : nearest_first)
        for (std::size_t road = 0; road < laid->piece->roads().size(); ++road)
            roads_[road_name(*laid->piece, road)].push_back({laid, road});
    if (network.is_bare_map)
        for (const LaidPiece& laid : *world.pieces)
            for (std::size_t road = 0; road < laid.piece->roads().size(); ++road)
                if (const std::string& name = laid.piece->map()->facts[road].name; !name.empty())
                    roads_.try_emplace(name, std::vector{LaidRoad{&laid, road}});
}

std::optional<LaidRoad> RoadNames::find(std::string_view name, std::optional<PieceId> piece) const {
    if (const auto found = roads_.find(name); found != roads_.end())
        for (const LaidRoad& road : found->second)
            if (!piece || road.laid->piece->id == *piece)
                return road;
    return std::nullopt;
}

std::optional<std::string> RoadNames::why_missing(std::string_view name) const {
    if (const auto found = roads_.find(name); found != roads_.end())
        return found->second.empty()
                   ? std::optional("the road " + in_quotes(name) + " is not laid at the start of the drive")
                   : std::nullopt;
    std::vector<std::string> names;
    names.reserve(roads_.size());
    for (const auto& [each, pieces] : roads_)
        names.push_back(each);
    return "unknown road " + in_quotes(name) + spelling_hint(name, names);
}

} // namespace roadloom
