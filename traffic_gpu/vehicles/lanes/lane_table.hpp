// The host's copy of the device's lanes: where each set lies in the arrays, what is near a place, and what has yet to
// be sent.
#pragma once

#include "instantiation/roadside/signals.hpp"
#include "traffic_gpu/upkeep/disc_grid.hpp"
#include "traffic_gpu/upkeep/job.hpp"
#include "traffic_gpu/vehicles/kernels/engine.hpp"
#include "traffic_gpu/vehicles/lanes/lane_set.hpp"
#include "traffic_gpu/vehicles/lanes/pool.hpp"

#include <map>

namespace roadloom::traffic {

/// What only the host knows of a lane.
struct LaneNote {
    TrafficMix mix;
    float to_dead_end = 0;          ///< m from its end, where it has no way on
    bool is_source = false;         ///< it starts at the rim of the network
    PieceId piece = 0;              ///< 0 unless it is linked into the network
    std::size_t element_number = 0; ///< within the piece
    LaneOrigin origin;
    std::optional<std::size_t> exit_port; ///< at which it ends

    RoadElement element() const { return {piece, element_number}; }
};

/// A group of lights that lanes obey.
struct LaneSignal {
    SignalId id;
    SignalTiming plan; ///< by which people judge how long a red will last
};

/// By lane; the others have none.
using LaneGuidance = std::map<Index, Guidance>;

class LaneTable {
public:
    LaneArrays arrays() const {
        return {lanes_.all().data(), knots_.all().data(), zones_.all().data(), aspects_.data()};
    }
    /// With free places, which have no length, and with lanes that are not in service.
    std::span<const FlatLane> lanes() const { return lanes_.all(); }
    const LaneNote& note(Index lane) const { return notes_[lane]; }
    /// By FlatLane::signal.
    const LaneSignal& signal(Index index) const { return timed_signals_[index]; }
    bool fits_trucks(Index lane) const { return fits_trucks_[lane]; }
    /// False while it is being laid or taken away, which may take many steps.
    bool is_in_service(Index lane) const { return in_service_[lane]; }
    /// It holds all of the lane's middle line.
    const Disc& bounds(Index lane) const { return grid_[lane]; }
    /// Those in service that may come into a disc, sorted.
    std::vector<Index> lanes_near(Disc disc) const;

    /// In place of all earlier guidance.
    void guide(const LaneGuidance& guidance);
    /// The holds of one of many crossings, in place of its earlier ones. They come on top of the guidance.
    void hold(Index crossing, const LaneGuidance& holds);

    /// Gives the device what has changed since the last call.
    void send_edits(Engine& engine);
    /// Likewise. The lights of a piece that has left the world keep their last aspect.
    void send_aspects(const SignalAspects& shown, Engine& engine);
    LaneEdits edits() const { return {lanes_.edits(), knots_.edits(), zones_.edits(), emptied_}; }

    void forget_edits();

protected:
    /// The parts of the arrays that a set takes up.
    struct Spans {
        Span lanes;
        Span knots;
        Span zones;
        Span signals;
    };

    /// Copies a set into the arrays, in its piece's place. Its lanes are not in service yet.
    Job write(const LaneSet& set, const Piece& piece, Spans& spans);
    /// Also one that was written in part. Its lanes must be empty, and out of service.
    Job erase(const Spans& spans);
    void open(Span lanes, PieceId piece);
    void close(Span lanes);
    /// Its vehicles leave, and it is out of service. Others may still drive into it until it is closed.
    void drain(Index lane);
    void empty(Index lane) { emptied_.push_back(lane); }

    FlatLane& edit(Index lane) { return lanes_.edit(lane); }
    LaneNote& edit_note(Index lane) { return notes_[lane]; }

private:
    template <typename T>
    Job take(Pool<T>& pool, std::size_t count, Span& taken);
    void fit_to_lanes();
    void write_lane(const FlatLane& own, Index index, const Piece& piece, const Spans& spans);
    void renew_guidance(Index lane);

    Pool<FlatLane> lanes_;
    Pool<Knot> knots_;
    Pool<Zone> zones_;
    Pool<SignalId> signals_;
    std::vector<LaneSignal> timed_signals_; // one for each signal
    std::vector<Aspect> aspects_;           // one for each signal
    SignalAspects sent_;
    GrowingArray<LaneNote> notes_;
    std::vector<bool> fits_trucks_;
    std::vector<bool> in_service_;
    DiscGrid grid_;
    std::vector<Index> emptied_;

    LaneGuidance guidance_;
    std::multimap<Index, std::pair<Index, Hold>> holds_; // by lane, with the crossing
    std::map<Index, std::vector<Index>> held_lanes_;     // by crossing
};

} // namespace roadloom::traffic
