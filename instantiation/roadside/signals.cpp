#include "instantiation/roadside/signals.hpp"
#include "base/assert.hpp"

namespace roadloom {

SignalTiming timing_of(const Piece& piece, std::size_t group) {
    const auto& [plan, turn, turns] = piece.model().signal_groups.at(group);
    const Key key = plan ? piece.key.with("signals").with(*plan) : piece.key.with("signals");
    const double cycle = turns * signal_turn_time;
    const double offset = key.between(0, cycle) + (turns - turn) % turns * signal_turn_time;
    return {static_cast<float>(cycle), static_cast<float>(offset)};
}

std::span<const Aspect> SignalAspects::of(PieceId piece) const {
    if (!ids)
        return {};
    const auto own = std::ranges::equal_range(*ids, piece, {}, &SignalId::piece);
    return {aspects->begin() + (own.begin() - ids->begin()), own.size()};
}

Aspect SignalAspects::of(SignalId id) const {
    const std::span<const Aspect> own = of(id.piece);
    return id.group < own.size() ? own[id.group] : Aspect{};
}

void SignalControl::follow(const World& world) {
    pieces_ = world.pieces;
    std::vector<SignalId> ids;
    groups_.clear();
    for (const LaidPiece& laid : *world.pieces)
        for (std::size_t group = 0; group < laid.piece->model().signal_groups.size(); ++group) {
            ids.push_back({laid.piece->id, group});
            groups_.push_back({timing_of(*laid.piece, group)});
        }
    ROADLOOM_ASSERT(std::ranges::is_sorted(ids));
    shown_ = {ids.empty() ? nullptr : std::make_shared<const std::vector<SignalId>>(std::move(ids))};
}

const SignalAspects& SignalControl::at(const World& world, double time) {
    constexpr double rounding = 1e-6; // s before a change from which an aspect is worked out anew
    if (pieces_.lock() != world.pieces)
        follow(world);
    const auto holds = [&](const Group& group) { return group.holds.contains(time); };
    if (std::ranges::all_of(groups_, holds))
        return shown_;
    std::vector<Aspect> aspects = shown_.aspects ? *shown_.aspects : std::vector<Aspect>(groups_.size());
    for (std::size_t index = 0; index < groups_.size(); ++index)
        if (Group& group = groups_[index]; !holds(group)) {
            aspects[index] = group.timing.aspect_at(time);
            group.holds = {time, time + group.timing.time_to_change(time) - rounding};
        }
    shown_.aspects = std::make_shared<const std::vector<Aspect>>(std::move(aspects));
    return shown_;
}

} // namespace roadloom
