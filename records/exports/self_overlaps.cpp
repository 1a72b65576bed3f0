#include "records/exports/self_overlaps.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/footprint.hpp"

namespace roadloom {
namespace {

struct LaidPrint {
    const LaidPiece* laid = nullptr;
    Footprint print;
};

/// Whether a part of a piece stands, and is not a bridge over the other road.
bool is_in_the_way(const LaidPiece& laid, Range s, bool is_above) {
    return laid.piece->model().is_rigid || meets(is_above ? laid.grounded() : laid.standing, s);
}

std::optional<SelfOverlap> overlap_between(const LaidPrint& later, const LaidPrint& earlier) {
    const Piece& piece = *later.laid->piece;
    if (later.laid == earlier.laid && piece.model().is_rigid)
        return std::nullopt;
    for (const Footprint::Quad& quad : quads_of(piece, later.print)) {
        const Footprint one{later.print.stretch, later.print.s,
                            quad.centre,         quad.radius,
                            later.print.z,       std::make_shared<const std::vector<Footprint::Quad>>(1, quad)};
        for (const Overlap& overlap : overlaps(piece, one, *earlier.laid->piece, earlier.print)) {
            const bool is_itself = later.laid == earlier.laid && quad.part.s.contains(overlap.second_s.middle());
            if (!is_itself && is_in_the_way(*later.laid, overlap.first_s, overlap.rise.low > least_headroom) &&
                is_in_the_way(*earlier.laid, overlap.second_s, overlap.rise.high < -least_headroom))
                return SelfOverlap{earlier.laid->piece.get(), &piece, quad.centre, overlap.rise.middle()};
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<SelfOverlap> self_overlaps(std::span<const LaidPiece> pieces) {
    std::vector<LaidPrint> prints;
    std::vector<Box> boxes;
    for (const LaidPiece& laid : pieces)
        for (std::size_t stretch = 0; stretch < laid.piece->stretch_count(); ++stretch) {
            prints.push_back({&laid, footprint_of(*laid.piece, stretch)});
            boxes.push_back(Box::at(prints.back().print.centre).widened(prints.back().print.radius));
        }
    const BoxTree tree(boxes);
    std::vector<SelfOverlap> found;
    std::vector<std::uint32_t> near;
    for (std::size_t later = 0; later < prints.size(); ++later) {
        const auto is_reported = [&] {
            return !found.empty() && found.back().later == prints[later].laid->piece.get();
        };
        if (is_reported())
            continue;
        tree.find(boxes[later], near);
        for (const std::uint32_t earlier : near)
            if (earlier <= later && !is_reported())
                if (const auto overlap = overlap_between(prints[later], prints[earlier]))
                    found.push_back(*overlap);
    }
    return found;
}

} // namespace roadloom
