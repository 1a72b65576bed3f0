// What the traffic lights show. It is worked out here alone, once a step, and all others read it from the frame.
#pragma once

#include "base/fields.hpp"
#include "instantiation/pieces/world.hpp"
#include "instantiation/roadside/signal_timing.hpp"

namespace roadloom {

struct SignalId {
    PieceId piece = 0;
    std::size_t group = 0; ///< index into RoadModel::signal_groups

    friend auto operator<=>(const SignalId&, const SignalId&) = default; // NOLINT(modernize-use-nullptr)
};

/// What a group shows while a rule has taken its junction off the plan.
struct SetLight {
    PieceId piece = 0;
    std::size_t group = 0;
    SignalState state = SignalState::red;
    std::uint32_t amber_ms = 0; ///< how long its amber lasts
    double since = 0;           ///< s
    double until = -1;          ///< s; negative where that is not known

    friend bool operator==(const SetLight&, const SetLight&) = default;
};

inline Fields fields_of(SetLight& light) {
    return {
        {"piece", light.piece},       {"group", light.group},      {"state", light.state, Keywords{signal_state_names}},
        {"amber_ms", light.amber_ms}, {"since", light.since, "s"}, {"until", light.until, "s"}};
}

/// Of all the lights in a world. Immutable, and cheap to copy.
struct SignalAspects {
    std::shared_ptr<const std::vector<SignalId>> ids; ///< sorted; null where there are none
    std::shared_ptr<const std::vector<Aspect>> aspects;
    std::shared_ptr<const std::vector<Range>> spans;

    /// By group. None for a piece that is not in the world.
    std::span<const Aspect> of(PieceId piece) const;
    /// Such a piece's lights are dark.
    Aspect of(SignalId id) const;
    /// s at which its aspect began, and will end. Each is infinite where it is not known.
    Range span(SignalId id) const;
    /// Into the lists. Nothing for a group that is not in the world.
    std::optional<std::size_t> index_of(SignalId id) const;
};

/// Switches the lights by their plans. Time may also run backward, as in a replay.
class SignalControl {
public:
    /// Those that are `set` leave their plans. The pointers stay the same for as long as nothing changes.
    const SignalAspects& at(const World& world, double time, std::span<const SetLight> set = {});

private:
    struct Group {
        SignalTiming timing;
        Range holds{HUGE_VAL, -HUGE_VAL}; ///< s in which its aspect is sure to stay
    };

    void follow(const World& world);
    void follow_plans(double time);

    std::weak_ptr<const std::vector<LaidPiece>> pieces_;
    std::vector<Group> groups_;
    SignalAspects planned_;
    SignalAspects shown_;
};

} // namespace roadloom
