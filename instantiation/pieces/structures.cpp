#include "instantiation/pieces/structures.hpp"

namespace roadloom {
namespace {

bool runs_on_in_tunnel(const World& world, const LaidPiece& laid, std::size_t port) {
    const std::optional<PiecePort>& join = laid.joins[port];
    if (!laid.piece->course() || !join)
        return false;
    const Piece& next = *world.find(join->piece)->piece;
    const double s = next.port_s(join->port);
    return next.course() != nullptr && meets(next.model().facts.front().tunnels, Range{s, s}.widened(1e-6));
}

} // namespace

std::vector<Range> with_land(const LaidPiece& laid, std::size_t road) {
    if (!laid.piece->course())
        return laid.grounded(road);
    std::vector<Range> rest = laid.standing;
    for (const Range bridge : laid.bridges)
        rest = without(rest, bridge);
    return rest;
}

std::vector<Range> in_the_open(const LaidPiece& laid, std::size_t road) {
    std::vector<Range> rest = with_land(laid, road);
    if (laid.piece->course())
        for (const Earthwork& work : laid.piece->model().facts.front().earthworks)
            if (work.kind != Earthwork::Kind::bank)
                rest = without(rest, work.s);
    return rest;
}

std::vector<Earthwork> earthworks_on(const Piece& piece, Range s) {
    std::vector<Earthwork> found;
    if (!piece.course())
        return found;
    for (Earthwork work : piece.model().facts.front().earthworks)
        if (work.s = work.s.within(piece.extent()); work.s.within(s).size() > 0)
            found.push_back(work);
    return found;
}

std::vector<Bore> bores_on(const World& world, const LaidPiece& laid, std::size_t road, Range s) {
    std::vector<Bore> bores;
    const Range all{0, laid.piece->roads()[road].length()};
    for (const Range tunnel : laid.piece->model().facts[road].tunnels) {
        Bore bore{tunnel.within(all), tunnel.within(all)};
        if (bore.s.within(s).size() <= 0)
            continue;
        if (bore.s.low <= 1e-6 && runs_on_in_tunnel(world, laid, begin_port))
            bore.portals.low = -HUGE_VAL;
        if (bore.s.high >= all.high - 1e-6 && runs_on_in_tunnel(world, laid, end_port))
            bore.portals.high = HUGE_VAL;
        bores.push_back(bore);
    }
    return bores;
}

} // namespace roadloom
