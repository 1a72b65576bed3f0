#include "instantiation/scenery/over_tunnels.hpp"

#include "instantiation/ground/chord.hpp"

namespace roadloom {

std::vector<Proposal> closed_over_tunnels(const Piece& piece, Side side, std::vector<Proposal> proposals) {
    if (!piece.course() || piece.model().facts.front().tunnels.empty())
        return proposals;
    std::vector<Proposal> kept;
    for (Proposal& proposal : proposals) {
        const double s = proposal.place.s;
        if (meets(piece.model().facts.front().tunnels, {s, s})) {
            if (proposal.place.d < roadside_belt)
                continue;
            const double d = proposal.place.d - roadside_belt - plan_edges(piece.road, s).size() / 2;
            proposal.pose.position = pose_beside(piece.road, side, {s, d}).position;
            proposal.place.d = std::max(0.0, d);
        }
        kept.push_back(proposal);
    }
    return kept;
}

bool pierces_tunnel(const SceneryObject& object, double radius, Ground& ground) {
    const std::optional<double> roof = ground.tunnel_roof(object.position.plan(), radius);
    return roof && object.position.z - object.base_depth < *roof;
}

} // namespace roadloom
