#include "base/text.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// What one type of actor has of its own. A key that no type lists belongs to all.
struct ActorTypeKeys {
    std::string name;
    Words keys;
    Words required_keys;
    std::vector<std::pair<double ActorSettings::*, double>> defaults; ///< in SI, in place of the table's
};

constexpr auto actor_gap = &ActorSettings::gap;

/// In the order of ActorType.
const std::vector<ActorTypeKeys> actor_types{
    {"lead", {"road", "at", "tolerance", "brake", "down_to", "for"}, {}, {{actor_gap, 2}, {&ActorSettings::brake, 6}}},
    {"cut_in", {"road", "at", "tolerance", "from", "over", "brake", "down_to", "for"}, {}, {{actor_gap, 1}}},
    {"broken_down", {"road", "at", "for"}, {"at"}, {{actor_gap, 5}, {&ActorSettings::lasts, 20}}},
    {"oncoming", {"road", "at", "count", "speed", "spacing"}, {"at"}, {{actor_gap, 4}}},
    {"crossing", {"from", "to", "speed", "early"}, {"from"}, {{actor_gap, 3}, {&ActorSettings::speed, 50 / 3.6}}},
    {"stream", {"road", "at", "from", "to", "gaps", "speed"}, {"gaps"}, {{actor_gap, 4}}},
    {"pedestrian", {"road", "at", "from", "speed", "early", "waits", "appears"}, {}, {{actor_gap, 3}}},
    {"animal", {"road", "at", "from", "speed", "early", "waits", "appears", "animal"}, {}, {{actor_gap, 3}}}};

ValueForm an_actor_type() {
    Words names;
    std::ranges::transform(actor_types, std::back_inserter(names), &ActorTypeKeys::name);
    return one_of(names);
}

/// Reads a number of ActorSettings, and keeps its formula.
struct ActorSetting {
    double ActorSettings::*field;

    void operator()(const KeyValue& value, ActorDescription& description) const {
        Actor& actor = description.actor;
        const bool is_pace = field == &ActorSettings::speed && is_on_foot(actor.type);
        if (const auto number = value.reading.numbers.parameter(
                value, value.form.dimension, is_pace ? speeds_of(actor.figure) : value.form.limits)) {
            actor.settings.*field = number->value;
            if (number->formula)
                actor.formulas.emplace_back(field, *number);
        }
    }
};

void read_actor_origin(const KeyValue& value, ActorDescription& description) {
    if (description.actor.type == ActorType::crossing || description.actor.type == ActorType::stream)
        description.from = read_name(value);
    else
        description.actor.side = value.keyword<Side>(a_side.words);
}

constexpr Range stream_gaps{0.8, 30}; // s

void read_stream_gaps(const KeyValue& value, Actor& actor) {
    constexpr std::size_t most_gaps = 40;
    if (value.is_empty())
        value.error("needs at least one gap");
    for (const YamlValue& item : value.at_most(most_gaps, "gaps").items())
        if (const auto gap = value.reading.numbers.parameter(item, Dimension::time, stream_gaps)) {
            actor.gaps.push_back(*gap);
            actor.settings.gaps.push_back(gap->value);
        }
    actor.count = actor.gaps.size() + 1;
}

/// Returns whether it has one place.
bool check_place_of_stream(const YamlMap& map) {
    if (!map["from"] && !map["at"])
        map.whole().error("a stream needs 'from', where it comes into a junction, or 'at', where it meets the driver");
    for (const char* key : {"at", "road"})
        if (map["from"] && map[key])
            map[key].key_error(fmt::format("'{}' is for an oncoming stream, and does not go with 'from'", key));
    if (map["to"] && !map["from"])
        map["to"].key_error("'to' goes only with 'from'");
    return !map["from"] != !map["at"];
}

void read_animal(const KeyValue& value, Actor& actor) {
    actor.figure = static_cast<FigureKind>(static_cast<int>(FigureKind::deer) + value.as<int>().value_or(0));
}

/// Reports the keys of other types. Returns those that mean nothing for this one; a number is checked in any case.
Words refuse_keys_of_others(const YamlMap& map, ActorType type) {
    const ActorTypeKeys& own = actor_types[static_cast<std::size_t>(type)];
    Words meaningless;
    for (const KeySpec& key : actor_keys.keys()) {
        const YamlValue value = map[key.name];
        const auto has_key = [&](const ActorTypeKeys& each) { return std::ranges::count(each.keys, key.name) > 0; };
        const bool is_of_others = value && !has_key(own) && std::ranges::any_of(actor_types, has_key);
        if (is_of_others || (key.name == "vehicle" && is_on_foot(type)))
            value.key_error(fmt::format("'{}' does not go with an actor of type {}, whose own keys are {}", key.name,
                                        own.name, fmt::join(own.keys, ", ")));
        if (is_of_others && !key.form.takes_formula)
            meaningless.push_back(key.name);
    }
    return meaningless;
}

void finish_on_foot(const YamlMap& map, Actor& actor) {
    constexpr double longest_stroll = 9; // s from the pavement into the driver's path
    actor.waits = actor.waits || !map["at"];
    if (actor.appears && map["at"])
        map["appears"].error("this goes only without 'at': one that has a place stands there before it is in view");
    if (!actor.formulas.empty())
        return;
    const double run = actor.settings.gap - actor.settings.early;
    if (run <= 0)
        map["early"].error("must be less than 'gap', or it would have to cross before it sets off");
    else if (actor.figure == FigureKind::person && actor.settings.speed == 0 && run > longest_stroll)
        map["gap"].warning("even at a stroll, the person will be across before the driver comes; give a 'speed', and "
                           "they start further from the road");
}

} // namespace

const KeyTable<ActorDescription> actor_keys{
    {"type", an_actor_type(), {}, required, "What the actor does"},
    {"vehicle", one_of({"hatchback", "saloon", "estate", "van", "truck"}), &Actor::vehicle, "saloon",
     "Its kind of vehicle"},
    {"count", a_whole_number(1, 30), &Actor::count, "1", "The vehicles in an oncoming platoon"},
    {"gaps", list_of(or_formula(a_time(stream_gaps)), 1), read_stream_gaps, "",
     "Of a stream, from each rear to the next front"},
    {"road", a_name, &ActorDescription::road, "",
     "On a map, the id of its road; on foot in an area, the port of its arm"},
    {"from", a_name, read_actor_origin, "", "The side that it comes from, or a crossing car's port or road"},
    {"to", a_name, &ActorDescription::to, "", "The port or road by which a crossing car leaves, if not straight on"},
    {"animal", one_of({"deer", "cow", "sheep"}), read_animal, "", "Its species, if not a deer"},
    {"waits", a_flag, &Actor::waits, "false", "On foot: it crosses only once a rule has staged it"},
    {"appears", a_flag, &Actor::appears, "false", "On foot: a rule may put it into the view"},
    {"at", or_formula(a_length(limits::s)), ActorSetting{&ActorSettings::at}, "",
     "The s of its event on its road, or the m into an area"},
    {"gap", or_formula(a_time({0.3, 20})), ActorSetting{&ActorSettings::gap}, "",
     "Between the driver and the actor, as the event begins"},
    {"tolerance", or_formula(a_time({0.01, 20})), ActorSetting{&ActorSettings::tolerance}, "0.03 s",
     "By which the gap may be off"},
    {"brake", or_formula(an_acceleration({0, 9})), ActorSetting{&ActorSettings::brake}, "", "The deceleration"},
    {"down_to", or_formula(a_speed({0, limits::speed.high})), ActorSetting{&ActorSettings::down_to}, "0 km/h",
     "The speed at which braking ends"},
    {"for", or_formula(a_time({0, 3600})), ActorSetting{&ActorSettings::lasts}, "", "How long it brakes or stands"},
    {"over", or_formula(a_time({1, 10})), ActorSetting{&ActorSettings::over}, "2.5 s",
     "How long its change of lane takes"},
    {"speed", or_formula(a_speed({10 / 3.6, 160 / 3.6})), ActorSetting{&ActorSettings::speed}, "",
     "Its speed. On foot, the limits are those of a walk and a run."},
    {"spacing", or_formula(a_time({0.8, 20})), ActorSetting{&ActorSettings::spacing}, "1.5 s",
     "The time gap within a platoon"},
    {"early", or_formula(a_time({0, 10})), ActorSetting{&ActorSettings::early}, "0 s",
     "By which it crosses before the driver"},
    {"react_within", or_formula(a_time({0.1, 60})), ActorSetting{&ActorSettings::react_within}, "5 s",
     "How long a reaction is waited for"}};

std::string_view key_of(double ActorSettings::*number) {
    const auto found = std::ranges::find_if(actor_keys.names(), [&](const std::string& name) {
        const auto* setting = actor_keys.reader_of(name).target<ActorSetting>();
        return setting != nullptr && setting->field == number;
    });
    ROADLOOM_ASSERT(found != actor_keys.names().end());
    return *found;
}

ActorDescription read_actor(const YamlValue& entry, ScenarioReading& reading) {
    if (!is_name(entry.key()))
        entry.key_error(fmt::format("an actor cannot be called {}: a name has only letters, digits and '_'",
                                    in_quotes(entry.key())));
    const YamlMap map = entry.map(actor_keys.names());
    ActorDescription description = actor_keys.defaults();
    Actor& actor = description.actor;
    actor.name = entry.key();
    actor.source = entry.key_source();
    description.at_source = map["at"].source();
    const auto type = map.required("type").keyword<ActorType>(actor_keys.form_of("type").words);
    description.faulty = !type;
    if (!type)
        return description;

    actor.type = *type;
    actor.figure = *type == ActorType::animal ? FigureKind::deer : FigureKind::person;
    const ActorTypeKeys& own = actor_types[static_cast<std::size_t>(*type)];
    for (const auto& [field, number] : own.defaults)
        actor.settings.*field = number;
    for (const std::string& key : own.required_keys)
        description.faulty |= !map.required(key);
    actor_keys.read(map, description, reading, refuse_keys_of_others(map, *type));
    if (*type == ActorType::stream)
        description.faulty |= !check_place_of_stream(map);
    if (is_on_foot(*type))
        finish_on_foot(map, actor);
    return description;
}

} // namespace roadloom
