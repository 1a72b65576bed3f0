// How an actor enters: the ways in which the traffic brings one to its place, on time and unseen.
#include "base/text.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/entity_size.hpp"
#include "scenario/parse/story_draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr double usual_crossing_speed = 50 / 3.6; // m/s

/// What one entrance has of its own.
struct EntranceKeys {
    std::string name;
    Words keys;
    Words required_keys;
    double gap = 0; ///< s, by default
};

/// In the order of ActorType, whose last two share one.
const std::vector<EntranceKeys> entrances{
    {"ahead", {"road", "at", "tolerance"}, {}, 2},
    {"beside", {"road", "at", "tolerance", "from", "over"}, {}, 1},
    {"standing", {"road", "at"}, {"at"}, 5},
    {"oncoming", {"road", "at", "count", "speed", "spacing", "early"}, {"at"}, 4},
    {"crossing", {"from", "to", "speed", "early"}, {"from"}, 3},
    {"stream", {"road", "at", "from", "to", "gaps", "speed"}, {"gaps"}, 4},
    {"across", {"road", "at", "from", "speed", "early", "waits", "appears"}, {}, 3}};

ValueForm an_entrance() {
    Words names;
    std::ranges::transform(entrances, std::back_inserter(names), &EntranceKeys::name);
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

/// Reports the keys of other entrances, and those of an actor that stands at a place. Returns them.
Words refuse_keys_of_others(const YamlMap& map, const EntranceKeys& own) {
    Words refused;
    for (const std::string& key : names_of({&actor_keys, &actor_place_keys})) {
        const bool is_of_all = key == "enters" || key == "gap" || key == "react_within";
        if (!map[key] || is_of_all || std::ranges::count(own.keys, key) > 0)
            continue;
        map[key].key_error(fmt::format("'{}' does not go with 'enters: {}', whose own keys are {}", key, own.name,
                                       fmt::join(own.keys, ", ")));
        refused.push_back(key);
    }
    map["size"].error("one that enters has the size of its kind; for another size, let it stand at a place");
    return refused;
}

/// Returns whether that kind can enter so.
bool cast_as(EntityKind kind, const YamlMap& map, Actor& actor) {
    const bool is_across = is_on_foot(actor.type);
    if (is_across ? !walks(kind) : !is_wheeled(kind)) {
        map["entity"].error(
            is_across ? "only a person or an animal can enter 'across'"
                      : fmt::format("a vehicle is needed here, such as saloon, van or truck, but this is '{}'",
                                    entity_names.at(static_cast<std::size_t>(kind))));
        return false;
    }
    if (!is_across) {
        actor.vehicle = static_cast<std::size_t>(kind);
        return true;
    }
    actor.figure = figure_kind_of(kind);
    actor.type = is_person(actor.figure) ? ActorType::pedestrian : ActorType::animal;
    map["do"].error("one who enters 'across' does nothing else; for steps of your own, let them stand at a place");
    return true;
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
    else if (is_person(actor.figure) && actor.settings.speed == 0 && run > longest_stroll)
        map["gap"].warning("even at a stroll, the person will be across before the driver comes; give a 'speed', and "
                           "they start further from the road");
}

} // namespace

const KeyTable<ActorDescription> actor_keys{
    {"enters", an_entrance(), {}, "", "How the traffic brings it to its event, if it does not stand at a place"},
    {"count", a_whole_number(1, 30), &Actor::count, "1", "The vehicles in an oncoming platoon"},
    {"gaps", list_of(or_formula(a_time(stream_gaps)), 1), read_stream_gaps, "",
     "Of a stream, from each rear to the next front"},
    {"road", a_name, &ActorDescription::road, "",
     "On a map, the id of its road; on foot in an area, the port of its arm"},
    {"from", a_name, read_actor_origin, "", "The side that it comes from, or a crossing car's port or road"},
    {"to", a_name, &ActorDescription::to, "", "The port or road by which a crossing car leaves, if not straight on"},
    {"waits", a_flag, &Actor::waits, "false", "On foot: it crosses only once a rule has staged it"},
    {"appears", a_flag, &Actor::appears, "false", "On foot: a rule may put it into the view"},
    {"at", or_formula(a_length(limits::s)), ActorSetting{&ActorSettings::at}, "",
     "The s of its event on its road, or the m into an area"},
    {"gap", or_formula(a_time({0.3, 20})), ActorSetting{&ActorSettings::gap}, "",
     "Between the driver and the actor, as the event begins"},
    {"tolerance", or_formula(a_time({0.01, 20})), ActorSetting{&ActorSettings::tolerance}, "0.03 s",
     "By which the gap may be off"},
    {"over", or_formula(a_time({1, 10})), ActorSetting{&ActorSettings::over}, "",
     "One beside the driver moves over as its event begins, and takes so long"},
    {"speed", or_formula(a_speed({10 / 3.6, 160 / 3.6})), ActorSetting{&ActorSettings::speed}, "",
     "Its speed. On foot, the limits are those of a walk and a run."},
    {"spacing", or_formula(a_time({0.8, 20})), ActorSetting{&ActorSettings::spacing}, "1.5 s",
     "The time gap within a platoon"},
    {"early", or_formula(a_time({0, 10})), ActorSetting{&ActorSettings::early}, "0 s",
     "By which it is there before the driver"},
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

ActorDescription read_entrance(const YamlMap& map, const PlainActor& plain, EntityKind kind, ScenarioReading& reading) {
    ActorDescription description = actor_keys.defaults();
    Actor& actor = description.actor;
    actor.name = plain.actor;
    actor.source = plain.source;
    description.at_source = map["at"].source();
    const auto type = map["enters"].keyword<ActorType>(actor_keys.form_of("enters").words);
    actor.type = type.value_or(walks(kind) ? ActorType::pedestrian : ActorType::lead);
    description.faulty = !type || !cast_as(kind, map, actor);
    if (description.faulty)
        return description;

    const EntranceKeys& own = entrances[static_cast<std::size_t>(*type)];
    actor.settings.gap = own.gap;
    actor.settings.speed = *type == ActorType::crossing ? usual_crossing_speed : 0;
    for (const std::string& key : own.required_keys)
        description.faulty |= !map.required(key);
    actor_keys.read(map, description, reading, refuse_keys_of_others(map, own));
    if (*type == ActorType::stream)
        description.faulty |= !check_place_of_stream(map);
    if (is_on_foot(*type))
        finish_on_foot(map, actor);
    return description;
}

} // namespace roadloom
