#include "experiment/signal_director.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

// All in s.
constexpr double amber_tolerance = 0.05;
constexpr double least_green_seen = 2;    // before a timed amber; after less, the driver is still answering the green
constexpr double green_for_passing = 10;  // in place of an amber that would come sooner
constexpr double red_without_a_plan = 20; // after a timed amber, at lights that rest at green

constexpr const char* not_reached = "did not take place: the driver did not come to those lights in its trial";

SignalState state_asked(SignalCommand::Show show) {
    return std::array{SignalState::red, SignalState::green, SignalState::amber, SignalState::flashing,
                      SignalState::dark}
        .at(static_cast<std::size_t>(show));
}

/// A piece may come from another revision than the rule, and have other lights.
bool is_meant(const SignalCommand& command, const Piece& piece, std::size_t group) {
    const std::vector<SignalGroup>& groups = piece.model().signal_groups;
    return group < groups.size() &&
           (!command.within || (*command.within < groups.size() && groups[*command.within].plan == groups[group].plan));
}

} // namespace

void SignalDirector::deviate(const Order& order, TrialSlot trial, const std::string& what) {
    procedure_->deviate(trial, fmt::format("the amber at {} {}", in_quotes(order.node().name), what));
}

/// With the levels of the trial that the order's piece belongs to, as an actor would.
double SignalDirector::read(const Parameter& parameter, const Order& order) {
    const Piece& piece = *order.target->piece;
    return parameter.read(evaluator_, [&](Operand operand) {
        const auto own = piece.network->variable_named(order.network->variables[operand.index].name);
        return own ? procedure_->trials().value(piece, *own) : rules_->value_in(*order.network, operand);
    });
}

void SignalDirector::watch(const Frame& frame, bool is_by_road, std::vector<Event>& events) {
    driver_.follow(frame, is_by_road);
    driver_.report_crossings(frame, events);
    for (auto each = responses_.begin(); each != responses_.end();)
        each = each->follow(frame, *rules_, *measures_) ? responses_.erase(each) : std::next(each);
    for (auto each = orders_.begin(); each != orders_.end();)
        each = each->command->timed && time_amber(*each, frame) ? orders_.erase(each) : std::next(each);
}

/// An order replaces one for the same lights that the driver has not reached.
void SignalDirector::take(const std::shared_ptr<const Network>& network, const Rule& rule) {
    for (const SignalCommand& command : rule.signals) {
        const auto now = [&](const std::optional<Parameter>& parameter) -> std::optional<double> {
            if (!parameter)
                return std::nullopt;
            return parameter->read(evaluator_, [&](Operand each) { return rules_->value_in(*network, each); });
        };
        const Order order{++order_count_,
                          network,
                          &command,
                          now(command.duration),
                          now(command.amber_time),
                          procedure_->running_trial()};
        const bool ends_all = command.show == SignalCommand::Show::plan;
        std::erase_if(orders_, [&](const Order& old) {
            const bool is_replaced =
                old.node().name == order.node().name &&
                (ends_all ? !command.within || old.command->within == command.within
                          : old.command->within == command.within && old.command->groups == command.groups);
            if (is_replaced && old.command->timed && !(command.timed && old.trial == order.trial))
                deviate(old, old.trial,
                        old.trial != order.trial ? not_reached
                                                 : "did not take place: another rule set those lights first");
            if (is_replaced)
                withdraw(old);
            return is_replaced;
        });
        if (ends_all)
            return_to_plan(order);
        else
            orders_.push_back(order);
    }
}

void SignalDirector::return_to_plan(const Order& order) {
    for (SignalOverride& junction : junctions_)
        if (const auto within = order.command->within; junction.piece().node().name == order.node().name &&
                                                       (!within || junction.controls({junction.piece().id, *within})))
            junction.return_to_plan();
}

void SignalDirector::withdraw(const Order& order) {
    for (SignalOverride& junction : junctions_)
        junction.cancel(order.id);
}

std::optional<SignalDirector::Target> SignalDirector::find_target(const Order& order, const World& world) const {
    const SignalCommand& command = *order.command;
    const auto piece_of_node = [&](PieceId id) {
        const std::shared_ptr<const Piece>& piece = world.find(id)->piece;
        return piece->node().name == order.node().name ? piece : nullptr;
    };
    if (!command.groups.empty()) {
        for (const PieceId id : driver_.way().pieces)
            if (const auto piece = piece_of_node(id);
                piece &&
                std::ranges::all_of(command.groups, [&](std::size_t each) { return is_meant(command, *piece, each); }))
                return Target{piece, command.groups, std::nullopt};
        return std::nullopt;
    }
    for (const LineAhead& line : driver_.way().lines)
        if (const auto piece = piece_of_node(line.piece);
            piece && is_meant(command, *piece, line.group) && (line.distance > 0 || !command.timed)) {
            std::vector<std::size_t> groups = approach_of(piece->model().signal_groups, line.group);
            std::ranges::sort(groups); // the round head's comes first
            return Target{piece, std::move(groups), line};
        }
    return std::nullopt;
}

/// As it is now. Null where it is no longer on the way.
const LineAhead* SignalDirector::line_of(const Order& order) const {
    if (!order.target || !order.target->line)
        return nullptr;
    const std::vector<LineAhead>& lines = driver_.way().lines;
    const auto found =
        std::ranges::find_if(lines, [&](const LineAhead& each) { return each.is_same_as(*order.target->line); });
    return found != lines.end() ? &*found : nullptr;
}

SignalOverride& SignalDirector::junction_of(const std::shared_ptr<const Piece>& piece, std::size_t group, double time) {
    const auto found = std::ranges::find_if(junctions_, [&](const SignalOverride& each) {
        return each.controls({piece->id, group});
    });
    return found != junctions_.end() ? *found : junctions_.emplace_back(piece, group, time);
}

/// The target's groups may belong to several junctions.
void SignalDirector::apply(const Order& order, SignalSetting setting, double time) {
    const Target& target = *order.target;
    std::map<std::optional<std::size_t>, std::vector<std::size_t>> by_plan;
    for (const std::size_t group : target.groups)
        by_plan[target.piece->model().signal_groups[group].plan].push_back(group);
    setting.id = order.id;
    for (const auto& [plan, groups] : by_plan) {
        setting.groups = groups;
        junction_of(target.piece, groups.front(), time).set(setting, time);
    }
}

bool SignalDirector::aim(Order& order, const Frame& frame) {
    const SignalCommand& command = *order.command;
    const bool is_for_next_trial = order.node().trial == TrialRole::begins;
    const bool has_moved_on = order.trial != procedure_->trials().progress().latest && !is_for_next_trial;
    if (command.timed && order.trial != 0 && (has_moved_on || procedure_->is_ending())) {
        deviate(order, order.trial, not_reached);
        withdraw(order);
        return true;
    }
    if (order.target && frame.world.find(order.target->piece->id) == nullptr)
        order.target.reset();
    if (order.target && !command.timed) {
        const auto has_setting = [&](const SignalOverride& junction) { return junction.has(order.id); };
        const bool is_reached = order.target->line ? driver_.has_just_crossed(*order.target->line)
                                                   : frame.driver_road.piece == order.target->piece->id;
        if (is_reached || std::ranges::none_of(junctions_, has_setting))
            return true;
    }
    std::optional<Target> target = find_target(order, frame.world);
    if (!target)
        return false;
    const bool is_new = !order.target || order.target->piece != target->piece || order.target->groups != target->groups;
    order.target = std::move(target);
    if (is_new) {
        withdraw(order);
        apply(order,
              command.timed ? SignalSetting{.state = SignalState::green}
                            : SignalSetting{.state = state_asked(command.show),
                                            .duration = order.duration,
                                            .amber_time = order.amber_time},
              frame.time);
    }
    return !command.timed && order.target->line && order.target->line->distance <= 0;
}

std::vector<SetLight> SignalDirector::switch_lights(const Frame& frame, bool is_by_road) {
    std::vector<std::string> nodes;
    nodes.reserve(orders_.size());
    for (const Order& order : orders_)
        nodes.push_back(order.node().name);
    driver_.look_for(std::move(nodes));
    driver_.follow(frame, is_by_road);
    for (auto each = orders_.begin(); each != orders_.end();)
        each = aim(*each, frame) ? orders_.erase(each) : std::next(each);

    std::erase_if(junctions_, [&](const SignalOverride& junction) {
        return frame.world.find(junction.piece().id) == nullptr || junction.is_over(frame.time);
    });
    std::vector<SetLight> lights;
    for (SignalOverride& junction : junctions_) {
        if (frame.step == 0)
            junction.settle(frame.time);
        else
            junction.step(frame.time);
        junction.list(lights);
    }
    return lights;
}

/// The plan goes on from the first group, so a driver in a turn lane with arrows has green when the red is over.
SignalDirector::Order SignalDirector::led_by(Order order, const LineAhead& line) {
    std::vector<std::size_t>& groups = order.target->groups;
    if (const auto own = std::ranges::find(groups, line.group);
        own != groups.end() && order.target->piece->model().signal_groups[*own].kind == SignalKind::arrow)
        std::iter_swap(groups.begin(), own);
    return order;
}

/// The amber begins in the step that lies nearest to its time. In a catch trial the light stays green.
bool SignalDirector::time_amber(const Order& order, const Frame& frame) {
    if (!order.target)
        return false;
    const Piece& piece = *order.target->piece;
    const bool is_staged = procedure_->allows({ActorCommand::Verb::stage}) && procedure_->trials().has_actors(piece);
    if (driver_.has_just_crossed(*order.target->line)) {
        if (is_staged)
            deviate(order, procedure_->running_trial(), "did not take place: those lights were not green in time");
        withdraw(order);
        return true;
    }
    const LineAhead* line = line_of(order);
    const SignalId light{piece.id, order.target->groups.front()};
    if (line == nullptr || !is_staged || !frame.signals.of(light).green)
        return false;
    const double asked = read(order.command->timed->time_to_line, order);
    if (time_to_line(line->distance, frame.driver) > asked + step_time_ / 2)
        return false;
    if (frame.time - frame.signals.span(light).low >= least_green_seen) {
        begin_amber(led_by(order, *line), frame, line->distance, asked);
    } else {
        deviate(order, procedure_->running_trial(), "did not take place: those lights were not green in time");
        apply(order, {.state = SignalState::green, .duration = green_for_passing}, frame.time);
    }
    return true;
}

void SignalDirector::begin_amber(const Order& order, const Frame& frame, double distance, double asked) {
    const SignalCommand& command = *order.command;
    const TimedAmber& timed = *command.timed;
    const Piece& piece = *order.target->piece;
    const SignalId light{piece.id, order.target->groups.front()};
    const auto now = [&](const std::optional<Parameter>& parameter) {
        return parameter ? std::optional(read(*parameter, order)) : std::nullopt;
    };
    // Without a time of its own, the red is the plan's.
    std::optional<double> red = now(command.duration);
    if (!red && !std::isfinite(timing_of(piece, light.group).interval_at(frame.time).time.high))
        red = red_without_a_plan;
    apply(order,
          {.state = SignalState::red,
           .duration = red.value_or(0),
           .amber_time = now(command.amber_time),
           .resumes = red.has_value()},
          frame.time);

    const bool is_led = frame.ahead && frame.ahead->gap < distance;
    const AmberBegun begun{.name = timed.name,
                           .node = piece.node().name,
                           .piece = piece.id,
                           .asked = asked,
                           .time_to_line = time_to_line(distance, frame.driver),
                           .distance = distance,
                           .speed = frame.driver.speed,
                           .react_within = timed.react_within,
                           .lead_gap = is_led ? std::optional(frame.ahead->gap) : std::nullopt};
    const auto variable = [&](std::optional<std::size_t> index) {
        return index ? order.network->variables[*index].name : "";
    };
    responses_.emplace_back(begun, light.group, frame, variable(timed.stopped), variable(timed.ran_red));
    rules_->add(begun);
    if (std::abs(begun.time_to_line - asked) > std::max(amber_tolerance, step_time_ / 2) + 1e-6)
        deviate(order, procedure_->running_trial(),
                fmt::format("began {:.2f} s from the line instead of {:g} s", begun.time_to_line, asked));
    measures_->set_reaction_time(HUGE_VAL);
    procedure_->note(Staged{.actor = timed.name, .piece = piece.id});
    rules_->trigger(Trigger::onset, timed.name);
}

} // namespace roadloom
