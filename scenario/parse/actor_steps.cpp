// What an actor does: steps in sequence and side by side.
#include "scenario/parse/actor_actions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

const Words plain_steps{"event", "ambient", "vanish"};
const Words keys_of_any_step{"name", "when", "until", "for", "event", "times"};

ValueForm a_set_speed() {
    return or_formula(a_speed({-limits::speed.high, limits::speed.high}));
}

const KeyTable<SineAction> sine_keys{
    {"amplitude", or_formula(a_speed({0, limits::speed.high})), {}, required, "By which the speed swings each way"},
    {"period", or_formula(a_time({1, 3600})), {}, required, "Of one whole swing"},
    {"mean", or_formula(a_speed({0, limits::speed.high})), {}, "", "If not the speed that it has"}};

StoryElement doing(Action action, const RoleReading& from) {
    return {.action = std::move(action), .actors = {from.role.entity}, .source = from.entity().source};
}

/// Only the first of a row marks it.
StoryElement marking_event(RoleReading& from) {
    from.role.marks_onset = !from.is_copy;
    return from.is_copy ? StoryElement{} : doing(OnsetAction{}, from);
}

StoryElement read_plain_step(const YamlValue& value, RoleReading& from) {
    const std::size_t word = value.keyword(plain_steps).value_or(0);
    if (word == 0)
        return marking_event(from);
    if (word == 2)
        return doing(VanishAction{}, from);
    if (!is_wheeled(from.entity().kind))
        value.error("only a vehicle can go back to the traffic");
    return doing(AmbientAction{}, from);
}

/// Null for a step that only waits.
const StepVerb* verb_of(const YamlMap& step) {
    const auto found = std::ranges::find_if(step_verbs(), [&](const StepVerb& verb) { return bool(step[verb.key]); });
    const StepVerb* verb = found != step_verbs().end() ? &*found : nullptr;
    for (const std::string& key : actor_step_keys.names()) {
        if (!step[key] || std::ranges::count(keys_of_any_step, key) > 0 ||
            (verb != nullptr && (key == verb->key || std::ranges::count(verb->options, key) > 0)))
            continue;
        if (verb == nullptr)
            step[key].key_error(fmt::format("'{}' needs an action beside it", key));
        else if (std::ranges::count(step_verbs(), key, &StepVerb::key) > 0)
            step[key].key_error(fmt::format(
                "a step has one action, but this has '{}' and '{}'; put them under 'together'", verb->key, key));
        else
            step[key].key_error(fmt::format("'{}' does not go with '{}'{}{}", key, verb->key,
                                            verb->options.empty() ? "" : ", which takes ",
                                            fmt::join(verb->options, ", ")));
    }
    return verb;
}

/// One that has no wheels stops at the end of a path that has set its speed.
StoryElement with_speed_of_path(const YamlMap& step, StoryElement path, RoleReading& from) {
    const bool is_timed = path.action && std::get<TrajectoryAction>(*path.action).timing;
    const bool has_wheels = is_wheeled(from.entity().kind);
    const std::optional<Parameter> speed = from.number(step, actor_step_keys, "speed");
    if (is_timed) {
        from.has_moved = true;
        from.steers_at_rest = {};
    }
    if (speed) {
        const Transition taking_up{has_wheels ? Transition::Curve::linear : Transition::Curve::step,
                                   Transition::By::rate, constant(usual_rate)};
        path = {.children = {from.add(doing(speed_to(*speed, taking_up), from)), from.add(std::move(path))}};
    }
    if (has_wheels || !(speed || is_timed))
        return path;
    return {.children = {from.add(std::move(path)), from.add(doing(speed_to(constant(0)), from))}, .is_sequence = true};
}

/// What the step does, without its conditions.
StoryElement read_deed(const YamlMap& step, const StepVerb* verb, RoleReading& from) {
    if (verb == nullptr)
        return {};
    if (verb->read == nullptr) {
        StoryElement group{.is_sequence = verb->key == "do"};
        for (const YamlValue& item : step[verb->key].one_or_more())
            group.children.push_back(from.steps(item));
        return group;
    }
    StoryElement deed = doing(verb->read(step, from), from);
    from.role.has_own_steps |= verb->key != "brake";
    if (!is_wheeled(from.entity().kind) && (verb->key == "door" || verb->key == "lights" || verb->key == "horn"))
        step[verb->key].error("only a vehicle has that");
    from.has_moved = from.has_moved || verb->effect == StepVerb::Effect::speed || step["speed"];
    if (verb->effect == StepVerb::Effect::steering && !from.has_moved && !from.steers_at_rest)
        from.steers_at_rest = step[verb->key];
    if (verb->key == "path")
        return with_speed_of_path(step, std::move(deed), from);
    return deed;
}

void read_ending(const YamlMap& step, const StepVerb* verb, StoryElement& element, RoleReading& from) {
    element.lasts = from.number(step, actor_step_keys, step["horn"] ? "horn" : "for");
    if (step["horn"])
        step["for"].error("'horn' says for how long already");
    if (step["until"])
        element.stop = from.conditions(step["until"]);
    element.runs_until_stopped = element.lasts || element.stop;
    if (verb != nullptr && verb->never_ends && !step["for"] && !step["until"])
        step[verb->key].error("this never ends by itself, so the step needs 'for' or 'until'");
}

void read_beginning(const YamlMap& step, bool marks_event, StoryElement& element, RoleReading& from) {
    if (!step["when"])
        return;
    ConditionGroups start = from.conditions(step["when"]);
    const auto needs_cue = [](const std::vector<Condition>& group) {
        return std::ranges::any_of(group,
                                   [](const Condition& each) { return std::holds_alternative<CueTest>(each.test); });
    };
    from.role.waits_for_rule |= !from.role.marks_onset && std::ranges::all_of(start, needs_cue);
    if (marks_event && !from.own["enters"] && std::ranges::none_of(start, needs_cue))
        start.push_back({{CueTest{from.role.entity}}}); // a rule may begin it sooner
    for (const Condition& each : start.size() == 1 && !from.is_in_together ? start.front() : std::vector<Condition>())
        if (const auto* test = std::get_if<ElementTest>(&each.test))
            from.awaited.push_back(test->element);
    element.start = std::move(start);
}

std::size_t read_step(const YamlValue& value, RoleReading& from) {
    if (value.is_text())
        return from.add(read_plain_step(value, from));
    const YamlMap step = value.map(actor_step_keys.names());
    const bool marks_event = step["event"].flag().value_or(false);
    const StepVerb* verb = verb_of(step);
    StoryElement whole{.is_sequence = true,
                       .most_runs = static_cast<std::size_t>(step["times"].integer(1, 100000).value_or(1)),
                       .source = value.source()};
    read_beginning(step, marks_event, whole, from);
    if (marks_event)
        whole.children.push_back(from.add(marking_event(from)));
    const bool is_beside_others = std::exchange(from.is_in_together, from.is_in_together || step["together"]);
    StoryElement deed = read_deed(step, verb, from);
    from.is_in_together = is_beside_others;
    if (const YamlValue steering = is_beside_others ? YamlValue() : std::exchange(from.steers_at_rest, {});
        !from.has_moved)
        steering.warning(
            "the actor stands still here, so it gets nowhere; give it a speed before this step, or 'together' with it");
    read_ending(step, verb, deed, from);
    whole.children.push_back(from.add(std::move(deed)));
    if (!step["name"] || from.is_copy)
        return from.add(std::move(whole));
    const std::size_t index = from.step_named(step["name"]);
    if (std::ranges::count(from.awaited, index) > 0)
        step["name"].error("this step, or one before it, waits for it to end, so neither can");
    whole.name = read_name(step["name"]).value;
    if (std::exchange(from.draft.steps.at(whole.name).is_written, true)) {
        step["name"].error(fmt::format("another step of this node is called '{}'", whole.name));
        return from.add(std::move(whole));
    }
    from.draft.board.elements[index] = std::move(whole);
    return index;
}

} // namespace

const KeyTable<StoryElement> actor_step_keys{
    {"when", conditions_form(), {}, "", "The step waits for this; of a list, for any one"},
    {"until", conditions_form(), {}, "", "It lasts until this holds"},
    {"for", or_formula(a_time({0, 3600})), {}, "", "It lasts so long"},
    {"event", a_flag, {}, "false", "The actor's event begins with it, and the reaction is timed from there"},
    {"name", a_name, {}, "", "By which 'after' knows it"},
    {"times", a_whole_number(1, 100000), {}, "1", "How often it is done"},
    {"together", list_of(any_value), {}, "", "Steps, or lists of them, side by side"},
    {"do", list_of(any_value), {}, "", "Steps in sequence"},
    {"speed", a_set_speed(), {}, "", "The speed to take up, to follow a path at, or to arrive with"},
    {"relative_to", a_name, {}, "", "Whose speed is added"},
    {"rate", or_formula(an_acceleration({0.01, 20})), {}, "", "At which the speed changes"},
    {"over", or_formula(a_time({0.05, 3600})), {}, "", "The time that a change takes"},
    {"within", or_formula(a_length({0.1, 1e5})), {}, "", "Or the way that it takes"},
    {"shape", one_of({"step", "linear", "cubic", "sinusoidal"}), {}, "", "Of a change"},
    {"brake", or_formula(an_acceleration({0, 9})), {}, "", "The deceleration"},
    {"down_to", or_formula(a_speed({0, limits::speed.high})), {}, "0 km/h", "The speed at which braking ends"},
    {"profile", list_of(list_of(any_value), 1), {}, "", "[time, speed] for each straight piece of the speed's course"},
    {"sine", section_of({&sine_keys}), {}, "", "The speed swings"},
    {"gap", or_formula(a_time({0, 60})), {}, "", "The time gap to take up"},
    {"distance", or_formula(a_length({0, 2000})), {}, "", "The distance to take up"},
    {"behind", a_name, {}, "", "Whom it follows"},
    {"ahead_of", a_name, {}, "", "Whom it leads"},
    {"change_lane", a_name, {}, "", "left, right, a lane's number, or into the lane of the driver or an actor"},
    {"indicate", a_flag, {}, "true", "While it changes lane"},
    {"offset", or_formula(a_length({-50, 50})), {}, "", "To its left, from the middle of its lane"},
    {"swerve", or_formula(a_length({-50, 50})), {}, "", "To its left, from where it is"},
    {"route", any_value, {}, "", "left, straight or right for each junction ahead, or places on its way"},
    {"path", any_of({waypoint_form(), list_of(waypoint_form(), 1)}), {}, "", "The places that it goes through"},
    {"arrive", waypoint_form(), {}, "", "The place that it is to reach together with another"},
    {"with", a_name, {}, "driver", "That other"},
    {"their_place", waypoint_form(), {}, "", "The other's place, if not the same"},
    {"early", or_formula(a_time({-60, 60})), {}, "0 s", "By which it is there before the other"},
    {"lights", lights_form(), {}, "", "Those that are on"},
    {"horn", or_formula(a_time({0.05, 60})), {}, "", "For how long it sounds"},
    {"door", one_of({"left", "right", "closed"}), {}, "", "That which is open"},
    {"teleport", waypoint_form(), {}, "", "The place at which it appears, even in view"}};

ValueForm steps_form() {
    const ValueForm step = any_of({one_of({"event", "ambient", "vanish"}), section_of({&actor_step_keys})});
    return any_of({step, list_of(any_of({step, list_of(any_value)}))});
}

std::size_t RoleReading::steps(const YamlValue& value) {
    if (value && !value.is_list())
        return read_step(value, *this);
    StoryElement sequence{.is_sequence = true, .source = entity().source};
    for (const YamlValue& item : value.items())
        sequence.children.push_back(steps(item));
    return add(std::move(sequence));
}

} // namespace roadloom
