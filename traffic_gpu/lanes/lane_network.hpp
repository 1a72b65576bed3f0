// The lanes around the driver, kept in step with the layout. Only what changes is sent to the device.
#pragma once

#include "instantiation/world.hpp"
#include "traffic_gpu/engine.hpp"
#include "traffic_gpu/lanes/lane_set.hpp"
#include "traffic_gpu/lanes/pool.hpp"

#include <map>

namespace roadloom::traffic {

/// What only the host knows of a lane.
struct LaneNote {
    TrafficMix mix;
    float to_dead_end = 0;  ///< m from its end, where it has no way on
    bool is_source = false; ///< it starts at the rim of the network
    PieceId piece = 0;
    std::array<double, 2> course_s{};      ///< m of a course's s at its start and at its end
    std::optional<std::size_t> entry_port; ///< at which it starts
    std::optional<std::size_t> exit_port;
};

/// By lane; the others have none.
using LaneGuidance = std::map<Index, Guidance>;

class LaneNetwork {
public:
    /// Lanes exist this far beyond the view, m. Vehicles enter and leave there.
    static constexpr double margin = 500;

    /// Returns whether the device needs edits(), which hold until the next update.
    bool update(const World& world, Vec2 eye, double visibility);
    /// In place of all earlier guidance. It returns the same.
    bool guide(const LaneGuidance& guidance);
    LaneEdits edits() const { return {lanes_.edits(), knots_.edits(), zones_.edits(), emptied_}; }

    LaneArrays arrays() const { return {lanes_.all().data(), knots_.all().data(), zones_.all().data()}; }
    /// With free places, which have no length.
    const std::vector<FlatLane>& lanes() const { return lanes_.all(); }
    /// Those that came with the last update.
    const std::vector<Index>& fresh() const { return fresh_; }
    const LaneNote& note(Index lane) const { return notes_[lane]; }
    bool fits_trucks(Index lane) const { return fits_trucks_[lane]; }

    /// m by which all of a lane, and any vehicle in it, is further from the eye than the view reaches.
    double beyond_view(Index lane) const;

private:
    /// A piece, and for a course the part's range of s and which of its ends are last.
    using BlockKey = std::tuple<PieceId, double, double, std::array<bool, 2>>;

    /// A lane set in its place.
    struct Block {
        std::vector<Seam> seams;
        Span lanes;
        Span knots;
        Span zones;
        bool is_kept = true;
    };

    void keep_blocks(const LaidPiece& laid, std::vector<std::pair<BlockKey, const Piece*>>& missing);
    void add_block(const BlockKey& key, const Piece& piece);
    void note_seams(const Block& block, Range s);
    void forget_edits();
    void remove_block(const Block& block);
    bool sew_seams(const World& world);
    bool sew(const Seam& seam, const Seam* other, double closes_within);
    void renew_prospects();

    Vec2 eye_;
    double visibility_ = 0;
    std::map<BlockKey, Block> blocks_;
    /// Of areas and maps, which are the same in every piece. Each goes when its network has gone.
    std::map<const Node*, std::pair<std::weak_ptr<const Network>, LaneSet>> rigid_sets_;
    Pool<FlatLane> lanes_;
    Pool<Knot> knots_;
    Pool<Zone> zones_;
    std::vector<LaneNote> notes_;
    std::vector<bool> fits_trucks_;
    std::vector<Index> fresh_;
    std::vector<Index> emptied_;
    std::vector<Index> guided_;
};

} // namespace roadloom::traffic
