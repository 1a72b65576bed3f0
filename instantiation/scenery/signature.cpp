#include "instantiation/scenery/signature.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/structures.hpp"

#include <bit>

namespace roadloom {
namespace {

Key with_number(Key key, double number) {
    return key.with(std::bit_cast<std::uint64_t>(number));
}

Key with_ranges(Key key, const std::vector<Range>& ranges, Range within) {
    for (const Range range : ranges)
        if (const Range part = range.within(within); part.size() >= 0)
            key = with_number(with_number(key, part.low), part.high);
    return key.with("end");
}

Key with_join(Key key, const World& world, const std::optional<PiecePort>& join) {
    if (!join)
        return key;
    const LaidPiece& other = *world.find(join->piece);
    const double s = other.piece->port_s(join->port);
    return key.with(join->piece).with(other.piece->course() && meets(with_land(other), {s, s}) ? 1 : 0);
}

} // namespace

Key signature_of_roads(const World& world, std::span<const LaidStretch> stretches) {
    Key key;
    for (const LaidStretch& stretch : stretches) {
        const LaidPiece& laid = *stretch.laid;
        key = key.with(laid.piece->id).with(stretch.index).with(is_deck(laid) ? 1 : 0);
        if (!laid.piece->course())
            continue;
        const Range s = stretch.s().widened(1); // it matters whether the road goes on
        key = with_ranges(with_ranges(key, laid.standing, s), laid.bridges, s);
        for (const std::size_t port : {begin_port, end_port})
            if (s.contains(laid.piece->port_s(port)))
                key = with_join(key.with(port), world, laid.joins[port]);
    }
    return key;
}

Key signature_of_far_ground(const FarGround& far_ground, const Outline& land, std::uint64_t roads_revision) {
    const Vec2 half{land.extent({1, 0}) + FarGround::tile, land.extent({0, 1}) + FarGround::tile};
    const GridIndex low = FarGround::tile_at(land.centre - half);
    const GridIndex high = FarGround::tile_at(land.centre + half);
    Key key;
    for (std::int64_t row = low.row; row <= high.row; ++row) {
        for (std::int64_t column = low.column; column <= high.column; ++column) {
            const auto level = far_ground.level({column, row});
            key = level ? with_number(key, *level) : key.with("open").with(roads_revision);
        }
    }
    return key;
}

} // namespace roadloom
