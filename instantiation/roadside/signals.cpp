#include "instantiation/roadside/signals.hpp"
#include "base/assert.hpp"

namespace roadloom {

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

Range SignalAspects::span(SignalId id) const {
    const std::optional<std::size_t> index = index_of(id);
    return index ? (*spans)[*index] : Range{-HUGE_VAL, HUGE_VAL};
}

std::optional<std::size_t> SignalAspects::index_of(SignalId id) const {
    if (!ids)
        return std::nullopt;
    const auto found = std::ranges::lower_bound(*ids, id);
    return null_unless(found != ids->end() && *found == id, static_cast<std::size_t>(found - ids->begin()));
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
    shown_ = planned_ = {ids.empty() ? nullptr : std::make_shared<const std::vector<SignalId>>(std::move(ids))};
}

void SignalControl::follow_plans(double time) {
    constexpr double rounding = 1e-6; // s before a change from which an aspect is worked out anew
    const auto holds = [&](const Group& group) { return group.holds.contains(time); };
    if (std::ranges::all_of(groups_, holds))
        return;
    std::vector<Aspect> aspects = planned_.aspects ? *planned_.aspects : std::vector<Aspect>(groups_.size());
    std::vector<Range> spans = planned_.spans ? *planned_.spans : std::vector<Range>(groups_.size());
    for (std::size_t index = 0; index < groups_.size(); ++index)
        if (Group& group = groups_[index]; !holds(group)) {
            aspects[index] = group.timing.aspect_at(time);
            spans[index] = group.timing.interval_at(time).time;
            group.holds = {time, spans[index].high - rounding};
        }
    planned_.aspects = std::make_shared<const std::vector<Aspect>>(std::move(aspects));
    planned_.spans = std::make_shared<const std::vector<Range>>(std::move(spans));
}

const SignalAspects& SignalControl::at(const World& world, double time, std::span<const SetLight> set) {
    if (pieces_.lock() != world.pieces)
        follow(world);
    follow_plans(time);
    if (set.empty() || !planned_.ids)
        return planned_;
    std::vector<Aspect> aspects = *planned_.aspects;
    std::vector<Range> spans = *planned_.spans;
    for (const SetLight& light : set)
        if (const std::optional<std::size_t> index = planned_.index_of({light.piece, light.group})) {
            aspects[*index] = aspect_of(light.state, time, light.amber_ms / 1000.0);
            spans[*index] = {light.since, light.until < 0 ? HUGE_VAL : light.until};
        }
    if (!shown_.aspects || *shown_.aspects != aspects)
        shown_.aspects = std::make_shared<const std::vector<Aspect>>(std::move(aspects));
    if (!shown_.spans || *shown_.spans != spans)
        shown_.spans = std::make_shared<const std::vector<Range>>(std::move(spans));
    return shown_;
}

} // namespace roadloom
