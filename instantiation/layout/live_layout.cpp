#include "instantiation/layout/live_layout.hpp"

#include "base/assert.hpp"
#include "instantiation/layout/layout_graph.hpp"

#include <utility>

namespace roadloom {
namespace {

LiveLayout::ComingChoices coming_in(const Layout& layout) {
    return {layout.coming_choices(), layout.forces()};
}

LiveLayout::Result result_of(Layout& layout, Vec2 eye, bool with_coming) {
    return {layout.world(),      layout.fingerprint(), eye,
            layout.next_piece(), layout.take_events(), with_coming ? std::optional(coming_in(layout)) : std::nullopt};
}

/// Takes out the pointers that nothing else shares.
template <typename Shared>
std::vector<Shared> take_unused(std::vector<Shared>& retired) {
    std::vector<Shared> unused;
    for (Shared& each : retired)
        if (each.use_count() == 1)
            unused.push_back(std::move(each));
    std::erase(retired, nullptr);
    return unused;
}

} // namespace

/// All that an update needs to know of the drive.
struct LiveLayout::Update {
    Vec2 eye;
    double heading = 0;
    RoadPosition road;
    std::vector<PiecePort> passed;
    OperandSnapshot operands;
    // To be freed.
    std::vector<Pieces> old_worlds;
    std::vector<std::shared_ptr<const Network>> old_networks;
};

LiveLayout::LiveLayout(const std::shared_ptr<const Network>& network, const LayoutOptions& options,
                       const OperandValues& values, double rate)
    : layout_(network, options, values), operands_(network, values), start_(layout_.start()),
      visibility_(layout_.visibility()), lead_steps_(static_cast<std::uint64_t>(std::ceil(lead_time * rate))),
      network_(network), taken_(result_of(layout_, start_.pose.position.plan(), false)),
      events_(std::move(taken_.events)), begun_at_(taken_.eye) {}

std::vector<LayoutEvent> LiveLayout::take_events() {
    return std::exchange(events_, {});
}

void LiveLayout::advance(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values,
                         bool reconsider) {
    should_reconsider_ |= reconsider;
    const double moved = distance(eye, begun_at_);
    if (steps_left_ == 1 || (steps_left_ > 0 && moved > LayoutGraph::leeway))
        take();
    if (steps_left_ > 0) {
        --steps_left_;
        return;
    }
    if (!should_reconsider_ && moved < LayoutGraph::stride)
        return;
    begin({eye,
           heading,
           road,
           std::exchange(passed_, {}),
           {network_, values},
           take_unused(retired_worlds_),
           take_unused(retired_networks_)});
    if (distance(eye, taken_.eye) > 2 * LayoutGraph::leeway) // a pose from outside has jumped
        take();
}

void LiveLayout::begin(Update update) {
    ROADLOOM_ASSERT(steps_left_ == 0 && !worker_.valid());
    should_reconsider_ = false;
    ++begun_;
    begun_at_ = update.eye;
    steps_left_ = lead_steps_;

    // Starting a thread takes longer than most updates of a small layout. A draft that is being copied is not waited
    // for.
    std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock && layout_.is_small() && update.old_networks.empty()) {
        begin_half(update);
        if (!layout_.has_roads_to_lay())
            return finish_half(update.eye);
    }
    lock = {};
    worker_ = std::async(std::launch::async, [this, rest = std::move(update)]() mutable {
        const std::lock_guard own_lock(mutex_);
        if (!is_half_done_)
            begin_half(rest);
        finish_half(rest.eye);
    });
}

void LiveLayout::begin_half(Update& update) {
    ++version_;
    has_changed_.notify_all(); // they wake once the lock is free, also where the rest throws
    operands_ = std::move(update.operands);
    update.old_worlds.clear();
    update.old_networks.clear();
    for (const PiecePort port : update.passed)
        layout_.pass_through(port);
    layout_.begin_update(update.eye, update.heading, update.road, operands_.values());
    is_half_done_ = true;
}

void LiveLayout::finish_half(Vec2 eye) {
    ROADLOOM_ASSERT(is_half_done_);
    is_half_done_ = false;
    has_changed_.notify_all();
    layout_.finish_update(operands_.values());
    ready_ = result_of(layout_, eye, keeps_coming_choices_);
}

void LiveLayout::take() {
    steps_left_ = 0;
    if (worker_.valid())
        worker_.get();
    publish(ready_); // the next update frees the old one
}

/// Swaps the result with the one that the drive reads. Freeing a town takes milliseconds, so the old pieces are kept
/// until an update can free them.
void LiveLayout::publish(Result& result) {
    if (retired_worlds_.empty() || retired_worlds_.back() != taken_.world.pieces)
        retired_worlds_.push_back(taken_.world.pieces);
    std::swap(taken_, result);
    std::ranges::move(taken_.events, std::back_inserter(events_));
}

const LiveLayout::ComingChoices& LiveLayout::coming() const {
    if (!taken_.outlook) {
        keeps_coming_choices_ = true;
        if (worker_.valid())
            worker_.wait();
        taken_.outlook = coming_in(layout_);
    }
    return *taken_.outlook;
}

LiveLayout::Draft LiveLayout::draft() const {
    const std::uint64_t latest = begun_;
    std::unique_lock lock(mutex_);
    has_changed_.wait(lock, [&] { return version_ >= latest && !is_half_done_; });
    return {layout_, operands_, version_};
}

void LiveLayout::edit(Draft& draft, const LayoutEdit& change, const std::map<std::string, double>& variables) {
    draft.operands = draft.operands.revised(change.network ? change.network : draft.operands.network(), variables);
    draft.layout.edit(change, draft.operands.values());
    draft.result = result_of(draft.layout, {}, true);
}

void LiveLayout::adopt(Draft& draft) {
    ROADLOOM_ASSERT(is_current(draft));
    if (steps_left_ > 0)
        take();
    const std::lock_guard lock(mutex_);
    std::swap(layout_, draft.layout);
    std::swap(operands_, draft.operands);
    draft.result.eye = taken_.eye;
    publish(draft.result);
    if (network_ != operands_.network() && std::ranges::count(retired_networks_, network_) == 0)
        retired_networks_.push_back(network_);
    network_ = operands_.network();
    version_ = ++begun_;
    should_reconsider_ = true; // the draft went by the values of the last update
}

} // namespace roadloom
