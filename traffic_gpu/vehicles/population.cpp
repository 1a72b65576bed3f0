#include "traffic_gpu/vehicles/population.hpp"

#include "traffic_gpu/vehicles/kernels/look_ahead.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <fmt/core.h>

#include <set>

namespace roadloom::traffic {
namespace {

constexpr double drivers_space = 15;     // m around the driver's start
constexpr double hiding_margin = 20;     // m beyond the view
constexpr double closest_spacing = 7.5;  // m from front to front
constexpr std::size_t most_at_once = 16; // during a drive, so that a count that does not fit costs little
constexpr double van_share = 0.12;       // of those that are no trucks
constexpr int starting_rounds = 40;      // of trying to place those that were turned away
constexpr double most_surplus = 1.5;     // times the wanted count, at which no more enter
constexpr Range boosts{0.6, 2.5};
constexpr double boost_time = 120; // s in which a shortfall is made good

constexpr Effort lane_survey_effort = 30;
constexpr Effort queueing_effort = 80;
constexpr Effort lane_filling_effort = 400;
constexpr Effort spawn_effort = 3000;
constexpr Effort sending_effort = 10000;
constexpr Effort batch_effort = 70000; // of lanes that are filled together

/// Bell-shaped, and never further than `spread` from the mean.
float around(Key key, double mean, double spread) {
    return static_cast<float>(mean +
                              spread * (key.with(0).unit() + key.with(1).unit() + key.with(2).unit() - 1.5) / 1.5);
}

Personality draw_personality(Key key, VehicleKind kind) {
    const auto willingness = static_cast<float>(key.with("willingness").between(0.1, 1));
    if (kind == VehicleKind::truck)
        return {around(key.with("speed"), 0.95, 0.1), around(key.with("distance"), 1.3, 0.3), willingness / 4, 1};
    return {around(key.with("speed"), 1.02, 0.25), around(key.with("distance"), 1, 0.35), willingness,
            std::clamp(around(key.with("discipline"), 0.45, 0.8), 0.0F, 1.0F)};
}

} // namespace

bool Population::is_habitable(Index index) const {
    const FlatLane& lane = network_.lanes()[index];
    const bool leads_on =
        lane.reachability >= Reachability::blocked || (lane.reachability == Reachability::turning_later &&
                                                       network_.note(index).to_dead_end > network_.sight().range());
    return network_.is_in_service(index) && lane.length > 0 && lane.is_plain() && lane.shared_with == none &&
           leads_on && lane.changes_needed == 0 && !lane.guidance.is_reserved && lane.guidance.leave_to < 0 &&
           (!has_densities_ || network_.note(index).mix.density > 0);
}

/// Vehicles per m by its node, or without densities the same for all.
double Population::natural_density(Index lane) const {
    return has_densities_ ? network_.note(lane).mix.density / 1000 : 1;
}

/// Vehicles per m.
double Population::density(Index lane) const {
    return natural_density(lane) * (count_ ? static_cast<double>(*count_) / habitable_.total() : 1);
}

/// The first lane from a source on that has room for a new vehicle.
Index Population::fed_from(Index source) const {
    const std::span<const FlatLane> lanes = network_.lanes();
    for (int hops = 0; hops < 8 && !(is_habitable(source) && lanes[source].length > 20) && lanes[source].next.count > 0;
         ++hops)
        source = lanes[source].next.items[0];
    return source;
}

/// Lanes may come and go meanwhile, so what it finds is checked again when it is used.
Job Population::survey(bool queues_fresh) {
    const std::vector<Span> fresh = network_.take_fresh();
    LaneLottery habitable;
    LaneLottery hidden;
    bool is_asked_for = false;
    std::vector<Index> fed;
    for (Index lane = 0; lane < network_.lanes().size(); ++lane) {
        co_yield lane_survey_effort;
        if (!network_.is_in_service(lane))
            continue;
        is_asked_for = is_asked_for || network_.note(lane).mix.density > 0;
        if (is_habitable(lane)) {
            const double weight = network_.lanes()[lane].length * natural_density(lane);
            habitable.add(lane, weight);
            if (count_ && network_.depth(lane) > hiding_margin)
                hidden.add(lane, weight);
        }
        if (const Index first = network_.note(lane).is_source ? fed_from(lane) : none;
            first != none && is_habitable(first))
            fed.push_back(first);
    }
    std::map<Index, double> sources;
    for (const Index lane : fed)
        sources[lane] = sources_.contains(lane) ? sources_[lane] : next_key().unit();
    sources_ = std::move(sources);
    habitable_ = std::move(habitable);
    hidden_ = std::move(hidden);
    is_asked_for_ = count_ ? *count_ > 0 && !network_.lanes().empty() : is_asked_for;
    co_yield effort_of(fed.size(), queueing_effort);

    for (const Span span : fresh)
        for (Index lane = span.first; queues_fresh && lane < span.first + span.count; ++lane) {
            if (is_habitable(lane))
                unfilled_.emplace(network_.depth(lane), lane, network_.note(lane).piece);
            co_yield queueing_effort;
        }
}

SpawnRequest Population::draw_vehicle(Index index, double s) {
    const Key key = next_key();
    const std::span<const FlatLane> lanes = network_.lanes();
    // The trucks of all lanes start in the outermost, as far as they fit into it.
    double trucks = network_.note(index).mix.trucks;
    for (Index other = lanes[index].beside[inward]; other != none; other = lanes[other].beside[inward])
        trucks += network_.note(index).mix.trucks;
    for (Index other = lanes[index].beside[outward]; other != none; other = lanes[other].beside[outward])
        trucks += network_.note(index).mix.trucks - 1;
    const auto kind = lanes[index].takes_trucks && key.with("truck").unit() < trucks ? VehicleKind::truck
                      : key.with("van").unit() < van_share                           ? VehicleKind::van
                                                           : static_cast<VehicleKind>(key.with("body").below(3));
    return {.lane = index, .s = static_cast<float>(s), .kind = kind, .personality = draw_personality(key, kind)};
}

/// Whether it would be unseen, and its rear clear of any junction.
bool Population::has_place(const SpawnRequest& spawn) const {
    const std::span<const FlatLane> lanes = network_.lanes();
    Index at = spawn.lane;
    if (!is_habitable(at) || spawn.s > lanes[at].length)
        return false;
    for (float behind = build_of(spawn.kind).length + 4 - spawn.s; behind > 0; behind -= lanes[at].length) {
        if (lanes[at].previous.count == 0)
            return false;
        at = lanes[at].previous.items[0];
        if (!lanes[at].is_plain())
            return false;
    }
    if (!driver_at_start_)
        return network_.depth(spawn.lane) > hiding_margin;
    return distance(plan_point(lanes[spawn.lane], network_.arrays().knots, spawn.s).place.plan(), *driver_at_start_) >
           drivers_space;
}

void Population::propose(const SpawnRequest& spawn) {
    const double most = count_ ? wanted() : most_surplus * wanted() + 10;
    if (static_cast<double>(present() + proposed_.size()) < most && has_place(spawn))
        proposed_.push_back(spawn);
}

/// Along each chain of lanes, at uneven distances that leave room to drive.
void Population::fill(const std::vector<Index>& wanted_lanes) {
    const std::span<const FlatLane> lanes = network_.lanes();
    std::set<Index> open(wanted_lanes.begin(), wanted_lanes.end());
    const auto is_open = [&](Index lane) { return open.contains(lane); };
    for (const bool takes_rings : {false, true})
        for (Index lane : wanted_lanes) {
            if (!is_open(lane) || (!takes_rings && std::ranges::any_of(lanes[lane].previous, is_open)))
                continue;
            for (double s = next_key().unit() / (boost_ * density(lane)); open.erase(lane) > 0;) {
                for (const double mean = std::max(1 / (boost_ * density(lane)), closest_spacing);
                     s < lanes[lane].length;) {
                    propose(draw_vehicle(lane, s));
                    const double least = std::min(mean, std::clamp(mean / 2, 8.0, 40.0));
                    s += least + (mean - least) * next_key().between(0, 2);
                }
                s -= lanes[lane].length;
                if (const auto* next = std::ranges::find_if(lanes[lane].next, is_open); next != lanes[lane].next.end())
                    lane = *next;
            }
        }
}

void Population::scatter(const LaneLottery& lottery, std::size_t count,
                         const std::function<bool(const SpawnRequest&)>& suits) {
    const auto& [lanes, ends] = lottery;
    for (std::size_t tries = 0; !lanes.empty() && proposed_.size() < count && tries < 20 * count; ++tries) {
        const Key key = next_key();
        const Index lane =
            lanes[static_cast<std::size_t>(std::ranges::lower_bound(ends, key.between(0, ends.back())) - ends.begin())];
        if (!is_habitable(lane))
            continue;
        if (const SpawnRequest spawn = draw_vehicle(lane, key.with("s").between(0, network_.lanes()[lane].length));
            suits(spawn))
            propose(spawn);
    }
}

void Population::enrol(SpawnRequest& spawn) {
    spawn.id = ++last_id_;
    spawn.slot = free_slots_.empty() ? slots_++ : free_slots_.back();
    if (!free_slots_.empty())
        free_slots_.pop_back();
}

void Population::admit(const StepContext& context, SpawnRequest& actor) {
    collect_departures();
    const std::uint32_t own = actor.id;
    enrol(actor);
    actor.id = own != 0 ? own : actor.id;
    engine_.inject(context, {&actor, 1});
    ++entered_;
}

/// Returns how many have found room.
std::size_t Population::send(const StepContext& context) {
    if (proposed_.empty())
        return 0;
    collect_departures();
    for (SpawnRequest& spawn : proposed_)
        enrol(spawn);
    engine_.inject(context, proposed_);
    const std::vector<Index> turned_away = engine_.take_departures();
    free_slots_.insert(free_slots_.end(), turned_away.begin(), turned_away.end());
    const std::size_t placed = proposed_.size() - turned_away.size();
    entered_ += placed;
    proposed_ = {};
    return placed;
}

void Population::collect_departures() {
    const std::vector<Index> gone = engine_.take_departures();
    free_slots_.insert(free_slots_.end(), gone.begin(), gone.end());
    left_ += gone.size();
}

void Population::start(const StepContext& context, Vec2 driver, bool is_first_frame) {

    if (!is_first_frame)
        return;
    driver_at_start_ = driver;
    survey(false).finish();
    needs_survey_ = false;
    if (wanted() > most_vehicles)
        throw InputError(
            fmt::format("at this density the roads would hold {:.0f} vehicles, and there may be {} at most", wanted(),
                        most_vehicles));
    if (wanted() > 0 && habitable_.total() > 0) {
        // A little short, as a full count would cut off the lanes that come last.
        boost_ = 0.97;
        fill(habitable_.lanes);
        send(context);
    }
    boost_ = 1;
    const auto goal = static_cast<std::size_t>(std::llround(wanted()));
    for (int round = 0; round < starting_rounds && present() < goal; ++round) {
        scatter(habitable_, std::min(goal - present(), habitable_.lanes.size()),
                [](const SpawnRequest&) { return true; });
        send(context);
    }
    driver_at_start_.reset();
}

Job Population::fill_queued() {
    while (!unfilled_.empty()) {
        std::vector<Index> batch;
        Effort effort = 0;
        for (; !unfilled_.empty() && effort < batch_effort; unfilled_.pop()) {
            const Index lane = std::get<1>(unfilled_.top());
            effort += lane_filling_effort;
            if (network_.note(lane).piece != std::get<2>(unfilled_.top()) || !is_habitable(lane) || wanted() == 0 ||
                habitable_.lanes.empty())
                continue;
            batch.push_back(lane);
            const double spacing = std::max(1 / density(lane), closest_spacing);
            effort += static_cast<Effort>(spawn_effort * network_.lanes()[lane].length / spacing);
        }
        std::ranges::sort(batch);
        collect_departures();
        fill(batch);
        send(context_);
        co_yield effort + sending_effort;
    }
}

void Population::keep_up(const StepContext& context, double scale) {
    context_ = context;
    budget_.refill(scale);
    // Surveys may follow each other without a pause, so the two take turns at coming first.
    for (const bool surveys : {context.step % 2 == 0, context.step % 2 != 0}) {
        if (surveys && survey_.is_done() && std::exchange(needs_survey_, false))
            survey_ = survey(true);
        if (!surveys && filling_.is_done() && !unfilled_.empty())
            filling_ = fill_queued();
        budget_.spend_on(surveys ? survey_ : filling_);
    }
}

void Population::feed_sources(const StepContext& context, double seconds) {
    for (auto& [index, owed] : sources_) {
        if (!is_habitable(index))
            continue;
        const FlatLane& lane = network_.lanes()[index];
        owed = std::min(owed + boost_ * density(index) * 0.9 * lane.speed * seconds, 3.0);
        if (owed < 1)
            continue;
        propose(draw_vehicle(index, std::min(lane.length, longest_vehicle + 5)));
        if (send(context) > 0)
            owed -= next_key().between(0.3, 1.7);
    }
}

void Population::replenish(const StepContext& context, Vec2 eye, Vec2 velocity, double seconds) {
    collect_departures();
    if (wanted() == 0 || habitable_.lanes.empty())
        return;
    if (!count_) {
        const double shortfall = (wanted() - static_cast<double>(present())) / std::max(wanted(), 10.0);
        boost_ = boosts.clamp(boost_ + (2 * shortfall - 0.1 * (boost_ - 1)) * seconds / boost_time);
    }
    feed_sources(context, seconds);
    if (!count_ || present() >= *count_)
        return;
    // The rest enter wherever they are out of view, and the likelier the faster they would come into it.
    scatter(hidden_, std::min(*count_ - present(), most_at_once), [&](const SpawnRequest& spawn) {
        const FlatLane& lane = network_.lanes()[spawn.lane];
        const PlanPoint point = plan_point(lane, network_.arrays().knots, spawn.s);
        const Vec2 inbound = (eye - point.place.plan()) / distance(eye, point.place.plan());
        const double closing = dot(inbound, spawn.personality.speed * lane.speed * point.tangent - velocity);
        return std::max(closing, 1.0) > next_key().between(0, lane.speed + norm(velocity));
    });
    send(context);
}

} // namespace roadloom::traffic
