#include "scenario/compile/signal_phases.hpp"

#include "base/text.hpp"
#include "network/areas/right_of_way.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <set>

namespace roadloom {
namespace {

/// A bit for each phase.
using PhaseSet = std::uint64_t;

std::string_view turn_word(const Area& area, const AreaRoute& route) {
    return std::array{"left", "straight", "right", "back"}.at(static_cast<std::size_t>(turn_class(area, route)));
}

class PhasePlanner {
public:
    PhasePlanner(const SignalPlanDescription& plan, Area& area, const NameTable& ports, Compilation& state)
        : plan_(plan), area_(area), ports_(ports), state_(state), sequence_(sequence_of(plan, state)),
          route_phases_(area.routes.size()) {
        for (const PhaseDescription& phase : plan.phases)
            starts_.push_back(starts_.back() + phase.duration.value + intergreen());
    }

    void compile() {
        for (std::size_t phase = 0; phase < plan_.phases.size(); ++phase)
            for (const Name& stream : plan_.phases[phase].green)
                give_green(stream, phase);
        if (!is_faulty_)
            check_all_have_green();
        if (is_faulty_)
            return;
        for (std::size_t port = 0; port < area_.ports.size(); ++port)
            add_approach(port);
        for (std::size_t phase = 0; phase < plan_.phases.size(); ++phase)
            for (const Name& port : plan_.phases[phase].walk)
                give_walk(port, phase);
        find_foes();
        for (Draft& draft : drafts_)
            set_times(draft);
        if (!is_faulty_)
            install();
    }

private:
    struct Draft {
        SignalGroup group;
        PhaseSet phases = 0;
        std::vector<std::size_t> routes{};
        AreaEntry* crosswalk = nullptr;

        bool is_protected() const { return group.kind == SignalKind::arrow || group.kind == SignalKind::filter; }
    };

    double intergreen() const { return sequence_.amber + sequence_.all_red + sequence_.red_amber; }
    bool has(PhaseSet set, std::size_t phase) const { return (set >> phase % plan_.phases.size() & 1U) != 0; }

    void fail(const Source& source, std::string message) {
        state_.error(source, std::move(message));
        is_faulty_ = true;
    }

    std::optional<std::size_t> port_named(const Name& name, std::string_view key) {
        const std::optional<std::size_t> port = ports_.resolve(name, key, state_.diagnostics);
        is_faulty_ = is_faulty_ || !port;
        return port;
    }

    /// As a phase would name it. An exit's port tells two turns to one side apart.
    std::string stream_name(const AreaRoute& route) const {
        const bool is_ambiguous = std::ranges::any_of(area_.routes, [&](const AreaRoute& other) {
            return other.from_port == route.from_port && other.to_port != route.to_port &&
                   turn_class(area_, other) == turn_class(area_, route);
        });
        return fmt::format("{}.{}", area_.ports[route.from_port].name,
                           is_ambiguous ? area_.ports[route.to_port].name : turn_word(area_, route));
    }

    void give_green(const Name& stream, std::size_t phase) {
        const std::size_t dot = stream.value.find('.');
        const std::optional<std::size_t> port = port_named({stream.value.substr(0, dot), stream.source}, "green");
        if (!port)
            return;
        const std::string turn = dot == std::string::npos ? "" : lower_case(stream.value.substr(dot + 1));
        std::set<std::string> others;
        bool is_found = false;
        for (std::size_t index = 0; index < area_.routes.size(); ++index) {
            const AreaRoute& route = area_.routes[index];
            if (route.from_port != *port)
                continue;
            others.insert(stream_name(route));
            if (dot == std::string::npos || turn == turn_word(area_, route) ||
                turn == lower_case(area_.ports[route.to_port].name)) {
                route_phases_[index] |= PhaseSet{1} << phase;
                is_found = true;
            }
        }
        if (others.empty())
            fail(stream.source, fmt::format("green: no lane leads in from {}", area_.ports[*port].name));
        else if (!is_found)
            fail(stream.source, fmt::format("green: there is no way {}; that port has {}", in_quotes(stream.value),
                                            fmt::join(others, ", ")));
    }

    void check_all_have_green() {
        std::set<std::string> starved;
        for (std::size_t index = 0; index < area_.routes.size(); ++index)
            if (route_phases_[index] == 0)
                starved.insert(stream_name(area_.routes[index]));
        if (!starved.empty())
            fail(plan_.source, fmt::format("phases: none gives green to {}", fmt::join(starved, ", ")));
    }

    /// The round head is for the way straight on, or else for the turn that has the fewest phases.
    void add_approach(std::size_t port) {
        std::map<PhaseSet, std::vector<std::size_t>> by_phases;
        std::optional<std::size_t> main;
        const auto rank = [&](std::size_t route) {
            return std::pair(turn_class(area_, area_.routes[route]) != Turn::straight,
                             std::popcount(route_phases_[route]));
        };
        for (std::size_t route = 0; route < area_.routes.size(); ++route)
            if (area_.routes[route].from_port == port) {
                by_phases[route_phases_[route]].push_back(route);
                main = main && rank(*main) <= rank(route) ? main : route;
            }
        if (!main)
            return;
        const PhaseSet round = route_phases_[*main];
        drafts_.push_back({{.name = area_.ports[port].name, .port = port}, round, by_phases[round]});
        by_phases.erase(round);
        for (const auto& [phases, routes] : by_phases)
            add_turn(routes, phases, round);
    }

    int arrow_of(const AreaRoute& route) const {
        const Turn turn = turn_class(area_, route);
        const bool points_left = turn == Turn::back ? state_.network.drive_on == Side::right : turn == Turn::left;
        return turn == Turn::straight ? 0 : points_left ? 1 : -1;
    }

    void add_turn(const std::vector<std::size_t>& routes, PhaseSet phases, PhaseSet round) {
        const AreaRoute& first = area_.routes[routes.front()];
        const bool goes_at_round = (phases & round) == round;
        SignalGroup group{.kind = goes_at_round ? SignalKind::headless : SignalKind::arrow,
                          .name = stream_name(first),
                          .port = first.from_port,
                          .arrow = arrow_of(first)};
        drafts_.push_back({group, phases, routes});
        group.kind = SignalKind::filter;
        if (goes_at_round)
            drafts_.push_back({group, phases & ~round, routes});
    }

    void give_walk(const Name& name, std::size_t phase) {
        const std::optional<std::size_t> port = port_named(name, "walk");
        if (!port)
            return;
        const auto entry = std::ranges::find(area_.entries, *port, &AreaEntry::port);
        if (entry == area_.entries.end() || !crosswalk_clearing_time(entry->cross_section))
            return fail(name.source, fmt::format("walk: {} has no crosswalk, which needs a pavement on each side of "
                                                 "the road and a lane that leads in",
                                                 area_.ports[*port].name));
        auto draft = std::ranges::find(drafts_, &*entry, &Draft::crosswalk);
        if (draft == drafts_.end())
            draft = drafts_.insert(
                draft, {.group = {.kind = SignalKind::pedestrians, .name = area_.ports[*port].name + ".walk"},
                        .crosswalk = &*entry});
        draft->phases |= PhaseSet{1} << phase;
    }

    /// At a round green, whoever turns across the oncoming traffic gives way to it.
    bool is_permitted(const AreaRoute& one, const AreaRoute& other) const {
        return turns_across(area_, one, other) || turns_across(area_, other, one);
    }

    /// Names two streams of these groups that must not go together. Nothing where all may.
    std::optional<std::string> clash_of(const Draft& one, const Draft& other) const {
        for (const std::size_t index : one.routes) {
            const AreaRoute& route = area_.routes[index];
            if (const AreaEntry* entry = other.crosswalk;
                entry != nullptr &&
                (route.from_port == entry->port ||
                 (route.to_port == entry->port && (one.is_protected() || turn_class(area_, route) == Turn::straight))))
                return fmt::format("{} and the crosswalk of {}", stream_name(route), area_.ports[entry->port].name);
            for (const std::size_t foe : other.routes)
                if (routes_conflict(area_, route, area_.routes[foe]) &&
                    (one.is_protected() || other.is_protected() || !is_permitted(route, area_.routes[foe])))
                    return fmt::format("{} and {}", stream_name(route), stream_name(area_.routes[foe]));
        }
        return std::nullopt;
    }

    /// Those for pedestrians come last, so each is only ever the second of a pair.
    void find_foes() {
        for (Draft& draft : drafts_)
            draft.group.foes.emplace();
        PhaseSet reported = 0;
        for (std::size_t first = 0; first < drafts_.size(); ++first)
            for (std::size_t second = first + 1; second < drafts_.size(); ++second) {
                Draft& one = drafts_[first];
                Draft& other = drafts_[second];
                const std::optional<std::string> clash = clash_of(one, other);
                if (!clash)
                    continue;
                one.group.foes->push_back(second);
                other.group.foes->push_back(first);
                if (const PhaseSet shared = one.phases & other.phases & ~reported; shared != 0) {
                    reported |= shared;
                    report_clash(*clash, static_cast<std::size_t>(std::countr_zero(shared)),
                                 one.is_protected() || other.is_protected());
                }
            }
    }

    void report_clash(const std::string& clash, std::size_t phase, bool has_arrow) {
        fail(plan_.phases[phase].duration.source,
             fmt::format("phases: {} cross, but both have green in phase {}{}; move one to another phase", clash,
                         phase + 1,
                         has_arrow ? ", and a turn that does not go with the rest of its port has an arrow, which "
                                     "promises a free way"
                                   : ""));
    }

    /// A green runs on through the phases that follow each other.
    void set_times(Draft& draft) {
        const std::size_t count = plan_.phases.size();
        const double cycle = starts_.back();
        SignalTimes& times = draft.group.times.emplace(
            SignalTimes{cycle, {}, sequence_.red_amber, sequence_.amber, sequence_.all_red, plan_.offset});
        if (draft.group.kind == SignalKind::filter || draft.crosswalk != nullptr)
            times.red_amber = 0;
        if (draft.crosswalk != nullptr) {
            times.amber = 0;
            times.all_red = *crosswalk_clearing_time(draft.crosswalk->cross_section);
        }
        for (std::size_t first = 0; first < count; ++first) {
            if (!has(draft.phases, first) || has(draft.phases, first + count - 1))
                continue;
            Range green{starts_[first], starts_[first] - intergreen()};
            for (std::size_t phase = first; has(draft.phases, phase); ++phase)
                green.high += intergreen() + plan_.phases[phase % count].duration.value;
            times.greens.push_back(draft.crosswalk != nullptr ? walk_within(green, draft, first) : green);
        }
        if (times.greens.empty())
            times.greens = {{0, cycle}};
    }

    /// It ends so early that the last one is over before the next phase begins.
    Range walk_within(Range green, const Draft& draft, std::size_t phase) {
        green.high -= std::max(0.0, draft.group.times->all_red - sequence_.amber - sequence_.all_red);
        if (const Given<double>& given = plan_.phases[phase].duration; green.size() < shortest_walk_time)
            fail(given.source, fmt::format("for: {:g} s is too short to walk across {}; it must be at least {:g} s",
                                           given.value, area_.ports[draft.crosswalk->port].name,
                                           std::ceil(given.value + shortest_walk_time - green.size())));
        return green;
    }

    void install() {
        area_.signal_groups.clear();
        for (Draft& draft : drafts_) {
            const std::size_t index = area_.signal_groups.size();
            if (draft.crosswalk != nullptr)
                draft.crosswalk->pedestrian_group = index;
            if (draft.group.kind != SignalKind::filter)
                for (const std::size_t route : draft.routes)
                    area_.routes[route].signal_group = index;
            draft.group.turn = static_cast<int>(index);
            area_.signal_groups.push_back(std::move(draft.group));
        }
    }

    const SignalPlanDescription& plan_;
    Area& area_;
    const NameTable& ports_;
    Compilation& state_;
    SignalSequence sequence_;
    std::vector<double> starts_{0}; ///< s, of each phase's green, and then of the next cycle
    std::vector<PhaseSet> route_phases_;
    std::vector<Draft> drafts_;
    bool is_faulty_ = false;
};

} // namespace

SignalSequence sequence_of(const SignalPlanDescription& plan, const Compilation& state) {
    const SignalSequence& usual = state.network.country->signals;
    return {plan.red_amber.value_or(usual.red_amber), plan.amber.value_or(usual.amber),
            plan.all_red.value_or(usual.all_red)};
}

std::optional<double> crosswalk_clearing_time(const CrossSection& section) {
    double width = 0;
    for (const Side side : {Side::left, Side::right}) {
        const std::vector<Strip>& strips = section.strips[side];
        const auto pavement = std::ranges::find(strips, LaneType::pavement, &Strip::type);
        if (pavement == strips.end())
            return std::nullopt;
        for (auto strip = strips.begin(); strip != pavement; ++strip)
            width += strip->width;
    }
    return std::ceil(width / signal_walking_speed);
}

void compile_phases(const SignalPlanDescription& plan, Area& area, const NameTable& ports, Compilation& state) {
    PhasePlanner(plan, area, ports, state).compile();
}

} // namespace roadloom
