#include "experiment/world/signal_override.hpp"

#include "base/assert.hpp"

namespace roadloom {
namespace {

// All in s.
constexpr double switching_slack = 1e-6; // against rounding
constexpr double longest_lag = 0.25;     // behind the plan, from switching in steps
constexpr double shortest_red = 1;
constexpr double shortest_green = 5; // that is worth beginning
constexpr double idle_hold = 20;     // before the plan has the lights back; barriers and trains go by their `since`

bool is_off(SignalState state) {
    return state == SignalState::flashing || state == SignalState::dark;
}

bool lets_pass(SignalState state) {
    return state == SignalState::green || state == SignalState::amber;
}

/// Nothing where the plan never changes.
std::optional<Range> longest_green(const SignalTiming& timing) {
    const auto green = std::ranges::max_element(timing.greens, {}, &Range::size);
    return green != timing.greens.end() && green->size() < timing.cycle ? std::optional(*green) : std::nullopt;
}

} // namespace

SignalOverride::SignalOverride(std::shared_ptr<const Piece> piece, std::size_t group, double time)
    : piece_(std::move(piece)), idle_since_(time) {
    constexpr double long_ago = -1e6; // s; it must be finite to be stored
    const std::vector<SignalGroup>& groups = piece_->model().signal_groups;
    for (std::size_t each = 0; each < groups.size(); ++each)
        if (groups[each].plan == groups[group].plan) {
            const SignalTiming timing = timing_of(*piece_, each);
            const SignalInterval now = timing.interval_at(time);
            lights_.push_back({each, timing, now.state, std::max(now.time.low, long_ago), timing.amber});
        }
    for (Light& light : lights_)
        for (std::size_t other = 0; other < lights_.size(); ++other)
            if (are_foes(groups, light.group, lights_[other].group))
                light.foes.push_back(other);
}

bool SignalOverride::controls(SignalId id) const {
    return id.piece == piece_->id && std::ranges::count(lights_, id.group, &Light::group) > 0;
}

const SignalOverride::Light& SignalOverride::lead_of(const SignalSetting& setting) const {
    return *std::ranges::find(lights_, setting.groups.front(), &Light::group);
}

const SignalOverride::Held* SignalOverride::held(const Light& light) const {
    const auto found = std::ranges::find_if(settings_, [&](const Held& each) { return each.has(light.group); });
    return found != settings_.end() ? &*found : nullptr;
}

bool SignalOverride::contradicts(const SignalSetting& one, const SignalSetting& other) const {
    const bool both_go = lets_pass(one.state) && lets_pass(other.state);
    for (const std::size_t first : one.groups)
        for (const std::size_t second : other.groups)
            if (first == second || (both_go && are_foes(piece_->model().signal_groups, first, second)))
                return true;
    return is_off(one.state) || is_off(other.state);
}

void SignalOverride::set(SignalSetting setting, double time) {
    ROADLOOM_ASSERT(!setting.groups.empty() && controls({piece_->id, setting.groups.front()}));
    std::erase_if(settings_, [&](const Held& old) { return contradicts(old.setting, setting); });
    if (const Light& lead = lead_of(setting); setting.state == SignalState::red && lead.state == SignalState::green)
        resume(lead, SignalState::amber, time);
    settings_.push_back({std::move(setting), time});
    for (Light& light : lights_)
        if (settings_.back().has(light.group) && light.state != SignalState::amber)
            light.amber_time = settings_.back().setting.amber_time.value_or(light.timing.amber);
}

bool SignalOverride::has(std::uint64_t setting) const {
    return std::ranges::any_of(settings_, [&](const Held& each) { return each.setting.id == setting; });
}

void SignalOverride::cancel(std::uint64_t setting) {
    std::erase_if(settings_, [&](const Held& each) { return each.setting.id == setting; });
}

void SignalOverride::return_to_plan() {
    settings_.clear();
    shift_ = 0;
}

/// Shifts the plan so that this state of a light begins now, until that light's next green is over.
void SignalOverride::resume(const Light& lead, SignalState at, double time) {
    const SignalTiming& timing = lead.timing;
    const std::optional<Range> green = longest_green(timing);
    if (!green)
        return;
    const bool ends_green = at == SignalState::amber;
    shift_ = (ends_green ? green->high : green->low - timing.red_amber) - timing.lead - time + switching_slack;
    shift_until_ = time + (ends_green ? timing.cycle : timing.red_amber + green->size());
}

/// A red counts up to the green, so it gives way to red and amber before its time is over.
void SignalOverride::expire(double time) {
    for (auto each = settings_.begin(); each != settings_.end();) {
        const SignalSetting& setting = each->setting;
        const Light& lead = lead_of(setting);
        const bool is_red = setting.state == SignalState::red;
        if (!each->until && setting.duration && lead.state == setting.state)
            each->until = std::max(lead.since, each->began) + *setting.duration - (is_red ? lead.timing.red_amber : 0);
        if (!each->until || time + switching_slack < *each->until) {
            ++each;
            continue;
        }
        if (setting.resumes && !is_off(setting.state))
            resume(lead, is_red ? SignalState::red_amber : SignalState::amber, time);
        each = settings_.erase(each);
    }
    if (settings_.empty() && time >= shift_until_)
        shift_ = 0;
    if (!settings_.empty())
        idle_since_ = time;
}

/// Whether its green must end by that time, for a foe that is set to go, or whose set red runs out.
bool SignalOverride::must_make_way(const Light& light, double time) const {
    return std::ranges::any_of(light.foes, [&](std::size_t foe) {
        const Held* its = held(lights_[foe]);
        return its != nullptr && (lets_pass(its->setting.state) ||
                                  (its->setting.resumes && its->until &&
                                   time + light.amber_time + light.timing.all_red + switching_slack >= *its->until));
    });
}

/// While a light is held at green, the plan stands at the end of that green, so that the same others go with it.
SignalState SignalOverride::wanted(const Light& light, double time) const {
    if (const Held* own = held(light))
        return own->setting.state;
    if (!settings_.empty() && is_off(settings_.front().setting.state))
        return SignalState::dark;
    const bool is_going = light.state == SignalState::green || light.state == SignalState::red_amber;
    if (must_make_way(light, is_going ? time : time + light.timing.red_amber + shortest_green))
        return SignalState::red;

    double plan_time = time + shift_;
    bool stands = false;
    for (const Held& each : settings_)
        if (const SignalTiming& timing = lead_of(each.setting).timing; lets_pass(each.setting.state))
            if (const std::optional<Range> green = longest_green(timing)) {
                plan_time = green->high - timing.lead - switching_slack;
                stands = true;
            }
    const SignalInterval planned = light.timing.interval_at(plan_time);
    const bool is_worth_it =
        is_going || stands || planned.time.high - plan_time >= std::min(shortest_green, planned.time.size() / 2);
    return planned.state == SignalState::red_amber || (planned.state == SignalState::green && is_worth_it)
               ? SignalState::green
               : SignalState::red;
}

/// A level crossing stays shut until its train is through.
bool SignalOverride::may_start(const Light& light, double time) const {
    const auto has_been_red = [&](const Light& each, double seconds) {
        return each.state == SignalState::red && time - each.since + switching_slack >= seconds;
    };
    return has_been_red(light,
                        group_of(light).kind == SignalKind::level_crossing ? light.timing.all_red : shortest_red) &&
           std::ranges::all_of(
               light.foes, [&](std::size_t foe) { return has_been_red(lights_[foe], lights_[foe].timing.all_red); });
}

SignalState SignalOverride::next_state(const Light& light, double time) const {
    const SignalState goal = wanted(light, time);
    if (is_off(goal))
        return goal;
    const double shown = time - light.since + switching_slack;
    const SignalState stopping = light.amber_time > 0 ? SignalState::amber : SignalState::red;
    switch (light.state) {
    case SignalState::red:
        if (goal == SignalState::red || !may_start(light, time))
            return SignalState::red;
        return light.timing.red_amber > 0 ? SignalState::red_amber : goal;
    case SignalState::red_amber:
        return goal == SignalState::red || shown >= light.timing.red_amber ? goal : SignalState::red_amber;
    case SignalState::green:
        return goal == SignalState::green ? goal : stopping;
    case SignalState::amber:
        // One that follows lights that were off has crossing traffic, so it must end before it can be held.
        return shown >= light.amber_time && (goal != SignalState::amber || !has_way(light)) ? SignalState::red
                                                                                            : SignalState::amber;
    default:
        return stopping;
    }
}

bool SignalOverride::has_way(const Light& light) const {
    return std::ranges::all_of(light.foes, [&](std::size_t foe) { return lights_[foe].state == SignalState::red; });
}

void SignalOverride::step(double time) {
    expire(time);
    for (Light& light : lights_) {
        const SignalState next = next_state(light, time);
        if (next == light.state)
            continue;
        if (light.state == SignalState::amber)
            light.amber_time = light.timing.amber;
        light.state = next;
        light.since = time;
    }
    expire(time);
}

void SignalOverride::settle(double time) {
    constexpr double before_the_drive = 1000; // s
    for (Light& light : lights_)
        if (const SignalState goal = wanted(light, time); goal != light.state) {
            light.state = goal;
            light.since = time - before_the_drive;
        }
    expire(time);
}

bool SignalOverride::is_over(double time) const {
    const auto is_on_plan = [&](const Light& light) {
        const SignalInterval planned = light.timing.interval_at(time);
        const bool has_cleared =
            light.since <= std::max(time - light.timing.all_red, planned.time.low + switching_slack);
        const bool has_begun_with_it = light.since <= planned.time.low + longest_lag;
        return light.state == planned.state && ((light.state == SignalState::green && has_begun_with_it) ||
                                                (light.state == SignalState::red && has_cleared));
    };
    return settings_.empty() && shift_ == 0 && time > idle_since_ + idle_hold &&
           std::ranges::all_of(lights_, is_on_plan);
}

void SignalOverride::list(std::vector<SetLight>& lights) const {
    for (const Light& light : lights_) {
        const Held* own = held(light);
        const bool is_held = own != nullptr && own->setting.state == light.state;
        const double until = is_held                                 ? own->until.value_or(-1)
                             : light.state == SignalState::amber     ? light.since + light.amber_time
                             : light.state == SignalState::red_amber ? light.since + light.timing.red_amber
                                                                     : -1;
        lights.push_back({piece_->id, light.group, light.state,
                          static_cast<std::uint32_t>(std::lround(1000 * light.amber_time)), light.since, until});
    }
}

} // namespace roadloom
