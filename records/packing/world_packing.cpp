#include "records/packing/world_packing.hpp"

#include "base/assert.hpp"
#include "records/packing/checked_numbers.hpp"
#include "scenario/model/limits.hpp"

#include <utility>

namespace roadloom {
namespace {

const LaidPiece* laid_in(const World& world, PieceId id) {
    return world.pieces ? world.find(id) : nullptr;
}

Json packed_ranges(const std::vector<Range>& ranges) {
    Json list = Json::array();
    for (const Range range : ranges)
        list.push_back({range.low, range.high});
    return list;
}

std::vector<Range> unpacked_ranges(const Json& list) {
    std::vector<Range> ranges;
    for (const Json& range : list)
        ranges.push_back({checked_real(range.at(0)), checked_real(range.at(1))});
    return ranges;
}

/// A map has many ports and few joins, so each join names its port.
Json packed_state(const LaidPiece& laid) {
    ROADLOOM_ASSERT(!laid.standing.empty() && laid.joins.size() == laid.piece->ports.size());
    Json joins = Json::array();
    for (std::size_t port = 0; port < laid.joins.size(); ++port)
        if (const auto join = laid.joins[port])
            joins.push_back({port, join->piece, join->port});
    return {{"id", laid.piece->id},
            {"fixed", laid.fixed},
            {"standing", packed_ranges(laid.standing)},
            {"bridges", packed_ranges(laid.bridges)},
            {"joins", joins}};
}

LaidPiece unpacked_state(const Json& state) {
    LaidPiece laid{nullptr, state.at("fixed"), unpacked_ranges(state.at("standing")),
                   unpacked_ranges(state.at("bridges"))};
    for (const Json& join : state.at("joins")) {
        const std::size_t port = checked_whole(join.at(0));
        laid.joins.resize(std::max(laid.joins.size(), std::min(port, limits::most_map_ports) + 1));
        laid.joins.at(port) = {checked_whole(join.at(1)), checked_whole(join.at(2))};
    }
    return laid;
}

void add_road_changes(Json& change, const World& before, const World& after) {
    for (const LaidPiece& laid : *after.pieces)
        if (const LaidPiece* earlier = laid_in(before, laid.piece->id); earlier == nullptr || *earlier != laid)
            change["laid"].push_back(packed_state(laid));
    if (before.pieces)
        for (const LaidPiece& laid : *before.pieces)
            if (after.find(laid.piece->id) == nullptr)
                change["gone"].push_back(laid.piece->id);
}

void add_level_changes(Json& change, const FarGround& before, const FarGround& after) {
    for (const auto& [index, level] : after.levels())
        if (before.level(index) != level)
            change["levels"].push_back({index.column, index.row, level});
    for (const auto& [index, level] : before.levels())
        if (!after.level(index))
            change["levels"].push_back({index.column, index.row});
}

void check_whole(const World& world) {
    for (const LaidPiece& laid : *world.pieces) {
        if (laid.standing.empty())
            throw std::out_of_range("nothing stands of a piece");
        for (const std::optional<PiecePort>& join : laid.joins)
            if (const LaidPiece* other = join ? world.find(join->piece) : nullptr;
                join && (other == nullptr || join->port >= other->joins.size()))
                throw std::out_of_range("a join leads nowhere");
    }
}

} // namespace

Json world_change(const World& before, const World& after) {
    Json change = Json::object();
    if (before.pieces != after.pieces)
        add_road_changes(change, before, after);
    if (before.far_ground != after.far_ground)
        add_level_changes(change, before.far_ground ? *before.far_ground : FarGround(), *after.far_ground);
    return change;
}

std::vector<std::shared_ptr<const Piece>> new_pieces(const World& before, const World& after) {
    std::vector<std::shared_ptr<const Piece>> pieces;
    if (before.pieces != after.pieces)
        for (const LaidPiece& laid : *after.pieces)
            if (laid_in(before, laid.piece->id) == nullptr)
                pieces.push_back(laid.piece);
    return pieces;
}

void WorldReader::apply(const Json& change) {
    for (const Json& state : change.value("laid", Json::array()))
        laid_[checked_whole(state.at("id"))] = unpacked_state(state);
    for (const Json& id : change.value("gone", Json::array()))
        laid_.erase(checked_whole(id));
    for (const Json& level : change.value("levels", Json::array())) {
        const std::pair<std::int64_t, std::int64_t> index{checked_whole<int>(level.at(0)),
                                                          checked_whole<int>(level.at(1))};
        if (level.size() > 2)
            levels_[index] = checked_real(level[2]);
        else
            levels_.erase(index);
    }
    has_new_roads_ = has_new_roads_ || change.contains("laid") || change.contains("gone");
    has_new_levels_ = has_new_levels_ || change.contains("levels");
}

void WorldReader::rewind() {
    laid_.clear();
    levels_.clear();
    has_new_roads_ = has_new_levels_ = true;
}

const World& WorldReader::world(const PieceSource& piece_of) {
    if (has_new_roads_) {
        std::vector<LaidPiece> pieces;
        for (const auto& [id, state] : laid_) {
            const LaidPiece* known = laid_in(world_, id);
            LaidPiece& laid = pieces.emplace_back(state);
            laid.piece = known != nullptr ? known->piece : piece_of(id);
            laid.joins.resize(laid.piece->ports.size());
        }
        const World next{std::make_shared<const std::vector<LaidPiece>>(std::move(pieces)), world_.far_ground};
        check_whole(next);
        world_ = next;
    }
    if (has_new_levels_) {
        FarGround::Levels levels;
        for (const auto& [index, level] : levels_)
            levels.emplace_back(GridIndex{index.first, index.second}, level);
        world_.far_ground = std::make_shared<const FarGround>(levels);
    }
    has_new_roads_ = has_new_levels_ = false;
    return world_;
}

} // namespace roadloom
