#include "experiment/trials/trial_sequence.hpp"
#include "base/assert.hpp"
#include "scenario/model/actor_roles.hpp"

#include <deque>
#include <fmt/format.h>
#include <utility>

namespace roadloom {

TrialSequence::TrialSequence(TrialPlan plan, RuleBook& rules, TrialProgress progress)
    : plan_(std::move(plan)), rules_(&rules), progress_(std::move(progress)) {
    show_readouts();
}

TrialSlot TrialSequence::next() const {
    if (!plan_.is_finite())
        return progress_.latest + 1;
    TrialSlot slot = progress_.is_practice_over || progress_.latest > 0 ? 1 : plan_.first();
    while (progress_.begun.contains(slot))
        slot = plan_.after(slot);
    return slot;
}

TrialSlot TrialSequence::coming() const {
    const TrialSlot further = progress_.latest - 1;
    return progress_.latest < 0 && committed_.contains(further) ? further : next();
}

/// Before the first trial, factors have that one's levels.
void TrialSequence::show_readouts() {
    const Design& now = design();
    const TrialSlot shown = progress_.latest != 0 ? progress_.latest : next();
    for (const Factor& factor : now.within)
        if (const std::optional<double> level = plan_.value(now, factor.variable, shown))
            rules_->assign(factor.variable, *level);
    if (!now.readouts)
        return;
    for (std::size_t variable = *now.readouts; variable < now.readout(TrialReadout::running); ++variable)
        rules_->assign(variable, plan_.value(now, variable, progress_.latest).value_or(0));
    rules_->assign(now.readout(TrialReadout::running), progress_.is_running ? 1 : 0);
    rules_->assign(now.readout(TrialReadout::next), next());
    followed_.reset();
}

bool TrialSequence::leave(std::optional<std::size_t> exit, TrialRole next) {
    Visit& visit = visits_[piece_];
    visit.went_through = !exit || exit != visit.entry;
    if (!progress_.is_running)
        return false;
    if (!visit.went_through && !std::exchange(has_turned_back_, true))
        deviate(progress_.latest, "the driver turned back");
    return visit.went_through && own_slot_ == progress_.latest && next != TrialRole::continues;
}

/// A ring leads through one piece again and again. A driver who backs over a join, or turns round, does not.
bool TrialSequence::is_new(const Node& node, PieceId id, std::optional<std::size_t> entry) const {
    const auto before = visits_.find(id);
    return node.trial_from(entry) == TrialRole::begins &&
           (before == visits_.end() || (before->second.went_through && entry && before->second.entry == entry));
}

std::optional<TrialSlot> TrialSequence::pinned_or(PieceId id, std::optional<TrialSlot> bound) const {
    const auto pinned = pinned_.find(id);
    return pinned != pinned_.end() ? std::optional(pinned->second) : bound;
}

void TrialSequence::enter(const Node& node, PieceId id, std::optional<TrialSlot> bound,
                          std::optional<std::size_t> entry) {
    const bool begins = is_new(node, id, entry);
    const auto [visit, is_first] = visits_.try_emplace(id, Visit{entry});
    piece_ = id;
    followed_.reset();
    if (!begins) {
        const bool is_part = node.trial_from(entry) == TrialRole::continues && is_first;
        own_slot_ = progress_.is_running && (is_part || visit->second.slot == progress_.latest) ? progress_.latest : 0;
        visit->second.slot = own_slot_;
        has_met_actors_ = has_met_actors_ || (own_slot_ != 0 && !staged_actor_names(node).empty());
        return;
    }
    const TrialSlot expected = next();
    own_slot_ = cursor().take(pinned_or(id, bound));
    own_slot_ = progress_.begun.contains(own_slot_) ? 0 : own_slot_;
    pinned_.erase(id);
    visit->second = {entry, false, own_slot_};
    if (own_slot_ != 0)
        begin(own_slot_, node, id);
    if (own_slot_ == 0 && expected != 0)
        deviate(expected,
                fmt::format("a piece of '{}' was passed as no trial, as it was laid for an earlier one", node.name));
    else if (own_slot_ > 0 && own_slot_ != expected)
        deviate(own_slot_, fmt::format("it came before trial {}, as its road was laid for it", std::abs(expected)));
}

void TrialSequence::return_to(PieceId id) {
    piece_ = id;
    own_slot_ = 0;
    visits_[id] = {};
}

void TrialSequence::begin(TrialSlot slot, const Node& node, PieceId id) {
    if (plan_.is_finite())
        progress_.begun.insert(slot);
    progress_.latest = slot;
    progress_.is_running = true;
    has_turned_back_ = false;
    has_met_actors_ = !staged_actor_names(node).empty();
    actor_ahead_.reset();
    show_readouts();
    const PlannedTrial& planned = plan_.at(slot);
    TrialBegun begun{std::abs(slot), planned.kind, planned.block, planned.place, node.name, id};
    for (const std::vector<Factor>* factors : {&design().between, &design().within})
        for (const Factor& factor : *factors) {
            const double value = rules_->variables()[factor.variable];
            begun.factors.emplace_back(factor.name, Level{value, factor.word_of(value).value_or("")});
        }
    rules_->add(std::move(begun));
    rules_->trigger(Trigger::trial_start);
}

void TrialSequence::end(bool is_of_this_drive) {
    ROADLOOM_ASSERT(progress_.is_running);
    const TrialSlot slot = progress_.latest;
    if (actor_ahead_ && !has_met_actors_ && plan_.at(slot).has_actors)
        deviate(slot, fmt::format("the event of '{}' did not take place: the driver did not come to '{}'",
                                  actor_ahead_->second, actor_ahead_->first));
    rules_->trigger(Trigger::trial_end);
    progress_.is_running = false;
    if (is_of_this_drive)
        rules_->add(TrialEnded{std::abs(slot), kind_of(slot)});
    if (const std::optional<Expression>& until = design().practice.until;
        slot < 0 && until && !progress_.is_practice_over) {
        progress_.is_practice_over = rules_->holds(*until);
        if (!progress_.is_practice_over && !plan_.has(slot - 1))
            deviate(1, fmt::format("practice has ended after {} trials without meeting '{}'", -slot, until->text));
    }
    show_readouts();
}

void TrialSequence::deviate(TrialSlot slot, std::string reason) {
    rules_->add(Deviation{std::abs(slot), kind_of(slot), std::move(reason)});
}

void TrialSequence::look_ahead(const World& world) {
    if (!design().readouts || followed_.lock() == world.pieces)
        return;
    followed_ = world.pieces;
    const auto is_gone = [&](const auto& each) { return each.first != piece_ && world.find(each.first) == nullptr; };
    std::erase_if(visits_, is_gone);
    std::erase_if(pinned_, is_gone);
    slots_ = {{piece_, own_slot_}};
    committed_.clear();
    follow_ways(world, true);
    follow_ways(world, false);
}

/// Breadth first from the driver's piece. Pieces that have their slot keep it.
void TrialSequence::follow_ways(const World& world, bool only_onward) {
    const LaidPiece* own = world.find(piece_);
    for (std::deque<std::pair<const LaidPiece*, TrialCursor>> open{{own, cursor()}}; own != nullptr && !open.empty();
         open.pop_front()) {
        const auto& [laid, so_far] = open.front();
        for (std::size_t port = 0; port < laid->joins.size(); ++port) {
            const std::optional<PiecePort>& join = laid->joins[port];
            if (!join || slots_.contains(join->piece) || (only_onward && laid == own && visits_[piece_].entry == port))
                continue;
            const LaidPiece* further = world.find(join->piece);
            const Piece& piece = *further->piece;
            TrialCursor onward = so_far;
            const TrialRole role = piece.node().trial_from(join->port);
            slots_[piece.id] = role != TrialRole::begins ? onward.slot_for(role)
                               : is_new(piece.node(), piece.id, join->port)
                                   ? onward.take(pinned_or(piece.id, bound_trial(piece)))
                                   : 0;
            if (const std::vector<std::string> actors = staged_actor_names(piece.node());
                !actors.empty() && !actor_ahead_ && only_onward && progress_.is_running &&
                role == TrialRole::continues && slots_[piece.id] == progress_.latest)
                actor_ahead_ = {piece.node().name, actors.front()};
            if (only_onward && further->fixed && pinned_or(piece.id, bound_trial(piece)))
                committed_.insert(slots_[piece.id]);
            open.emplace_back(further, onward);
        }
    }
}

TrialSlot TrialSequence::pin(PieceId id) {
    const auto slot = slots_.find(id);
    if (id == piece_ || slot == slots_.end())
        return id == piece_ ? own_slot_ : 0;
    if (slot->second != 0 && slot->second != progress_.latest)
        committed_.insert(pinned_[id] = slot->second);
    return slot->second;
}

double TrialSequence::value(const Piece& piece, std::size_t variable) const {
    const auto slot = slots_.find(piece.id);
    const auto level = slot != slots_.end() ? plan_.value(piece.network->design, variable, slot->second) : std::nullopt;
    return level ? *level : rules_->value_in(*piece.network, variable);
}

bool TrialSequence::has_actors(const Piece& piece) const {
    if (piece.node().trial == TrialRole::none || !design().readouts)
        return true;
    const auto slot = slots_.find(piece.id);
    return slot != slots_.end() && plan_.has(slot->second) && plan_.at(slot->second).has_actors;
}

} // namespace roadloom
