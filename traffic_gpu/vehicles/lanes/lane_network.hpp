// The lanes around the driver, kept in step with the layout. A round finds the sets that are to come and go, writes and
// drains them, and works out their links. All that is spread over steps. Only the change of the links takes one step.
#pragma once

#include "traffic_gpu/upkeep/rounds.hpp"
#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"
#include "traffic_gpu/vehicles/lanes/lane_table.hpp"

#include <utility>

namespace roadloom::traffic {

class LaneNetwork : public LaneTable {
public:
    /// Lanes exist this far beyond the view, m. Vehicles enter and leave there.
    static constexpr double margin = 500;

    explicit LaneNetwork(std::shared_ptr<LaneCache> cache = std::make_shared<LaneCache>()) : cache_(std::move(cache)) {}

    /// One round, of which only one may be under way. Unless it `is_whole`, it writes only a part of a large map that
    /// is far from the view.
    Job renew(RoundView view, bool is_whole);
    /// Whether the last round has left some for the next.
    bool is_incomplete() const { return is_incomplete_; }

    /// Whether lanes, links or reachability have changed since the last call.
    bool take_change() { return std::exchange(has_changed_, false); }
    /// The lanes that have come into service since the last call.
    std::vector<Span> take_fresh() { return std::exchange(fresh_, {}); }

    /// The driver's in this step.
    void set_sight(const Sight& sight) { sight_ = sight; }
    const Sight& sight() const { return sight_; }
    /// As Sight::depth(), for all of a lane and any vehicle in it.
    double depth(Index lane) const;

private:
    /// A piece, and for a course the part's range of s and which of its ends are last.
    using BlockKey = std::tuple<PieceId, double, double, std::array<bool, 2>>;
    /// A piece, and a port or else an s with the side of it.
    using SeamKey = std::tuple<PieceId, int, double>;
    struct Block;

    struct BlockSeam : Seam {
        SeamKey key;
        const Block* block = nullptr;
        const BlockSeam* partner = nullptr; ///< that it is sewn to
    };

    /// A lane set in its place.
    struct Block {
        std::shared_ptr<const Piece> piece;
        Spans spans;
        std::vector<BlockSeam> seams; ///< once it is written
        Job writing;
        bool is_kept = true;
        bool is_open = false;
    };

    using Blocks = std::map<BlockKey, Block>;

    /// What a lane's end or start is to lead to.
    struct Stitch {
        Index lane = none;
        bool at_end = false;
        bool is_open = false;
        Links links;
    };

    struct Round {
        std::vector<Blocks::node_type> leaving;
        std::vector<Block*> coming;
        std::vector<Stitch> stitches;
    };

    Job survey(const RoundView& view, Round& round);
    Effort keep_blocks(const LaidPiece& laid, const RoundView& view);
    Job write_block(BlockKey key, Block& block);
    void add_seams(const LaneSet& set, Block& block);
    Job write_blocks(const RoundView& view, bool is_whole, Round& round);
    Job drain_blocks(const Round& round);
    Job plan_seams(const RoundView& view, Round& round);
    Effort plan_seam(const LaidPiece& laid, BlockSeam& seam, const RoundView& view, Round& round);
    Effort commit(const Round& round);
    Job renew_reachability();

    std::shared_ptr<LaneCache> cache_;
    Sight sight_;
    RoundView surveyed_;
    Blocks blocks_;
    std::map<SeamKey, const BlockSeam*> seams_; // of the blocks that are written and kept
    std::vector<Span> fresh_;
    bool has_changed_ = false;
    bool is_incomplete_ = false;
};

} // namespace roadloom::traffic
