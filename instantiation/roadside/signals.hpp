// What the traffic lights show. It is worked out here alone, once a step, and all others read it from the frame.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "instantiation/roadside/signal_phase.hpp"

namespace roadloom {

struct SignalId {
    PieceId piece = 0;
    std::size_t group = 0; ///< index into RoadModel::signal_groups

    friend auto operator<=>(const SignalId&, const SignalId&) = default; // NOLINT(modernize-use-nullptr)
};

/// Each junction of each piece starts at its own point of the cycle.
SignalTiming timing_of(const Piece& piece, std::size_t group);

/// Of all the lights in a world. Immutable, and cheap to copy.
struct SignalAspects {
    std::shared_ptr<const std::vector<SignalId>> ids; ///< sorted; null where there are none
    std::shared_ptr<const std::vector<Aspect>> aspects;

    /// By group. None for a piece that is not in the world.
    std::span<const Aspect> of(PieceId piece) const;
    /// Such a piece's lights are dark.
    Aspect of(SignalId id) const;
};

/// Switches the lights by their plans. Time may also run backward, as in a replay.
class SignalControl {
public:
    /// The pointers stay the same for as long as nothing changes.
    const SignalAspects& at(const World& world, double time);

private:
    struct Group {
        SignalTiming timing;
        Range holds{HUGE_VAL, -HUGE_VAL}; ///< s in which its aspect is sure to stay
    };

    void follow(const World& world);

    std::weak_ptr<const std::vector<LaidPiece>> pieces_;
    std::vector<Group> groups_;
    SignalAspects shown_;
};

} // namespace roadloom
