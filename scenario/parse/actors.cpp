#include "base/text.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

struct ActorNumber {
    std::string_view key;
    double ActorSettings::*field;
    Dimension dimension;
    Range limits;
};

constexpr std::array<ActorNumber, 11> actor_numbers{
    {{"at", &ActorSettings::at, Dimension::length, limits::s},
     {"gap", &ActorSettings::gap, Dimension::time, {0.3, 20}},
     {"tolerance", &ActorSettings::tolerance, Dimension::time, {0.01, 20}},
     {"brake", &ActorSettings::brake, Dimension::acceleration, {0, 9}},
     {"down_to", &ActorSettings::down_to, Dimension::speed, {0, limits::speed.high}},
     {"for", &ActorSettings::lasts, Dimension::time, {0, 3600}},
     {"over", &ActorSettings::over, Dimension::time, {1, 10}},
     {"speed", &ActorSettings::speed, Dimension::speed, {10 / 3.6, 160 / 3.6}},
     {"spacing", &ActorSettings::spacing, Dimension::time, {0.8, 20}},
     {"early", &ActorSettings::early, Dimension::time, {0, 10}},
     {"react_within", &ActorSettings::react_within, Dimension::time, {0.1, 60}}}};

struct ActorForm {
    std::string name;
    Words keys; ///< beside those that all have
    Words required;
    ActorSettings defaults;
};

/// In the order of ActorType.
std::vector<ActorForm> actor_forms() {
    return {{"lead", {"at", "tolerance", "brake", "down_to", "for"}, {}, {.gap = 2, .brake = 6}},
            {"cut_in", {"at", "tolerance", "from", "over", "brake", "down_to", "for"}, {}, {.gap = 1}},
            {"broken_down", {"at", "for"}, {"at"}, {.gap = 5, .lasts = 20}},
            {"oncoming", {"at", "count", "speed", "spacing"}, {"at"}, {.gap = 4}},
            {"crossing", {"from", "to", "speed", "early"}, {"from"}, {.gap = 3, .speed = 50 / 3.6}},
            {"pedestrian", {"at", "from", "speed", "early", "waits", "appears"}, {}, {.gap = 3}},
            {"animal", {"at", "from", "speed", "early", "waits", "appears", "animal"}, {}, {.gap = 3}}};
}

void refuse_keys_of_others(const YamlMap& map, const Words& all, const Words& common, const ActorForm& form) {
    for (const std::string& key : all)
        if (map[key] && std::ranges::count(common, key) + std::ranges::count(form.keys, key) == 0)
            map[key].key_error(fmt::format("'{}' does not go with an actor of type {}, whose own keys are {}", key,
                                           form.name, fmt::join(form.keys, ", ")));
}

void read_figure(const YamlMap& map, Actor& actor) {
    if (actor.type == ActorType::animal)
        actor.figure = static_cast<FigureKind>(1 + map["animal"].keyword({"deer", "cow", "sheep"}).value_or(0));
    actor.waits = map["waits"].flag().value_or(false) || !map["at"];
    actor.appears = map["appears"].flag().value_or(false);
    if (actor.appears && map["at"])
        map["appears"].error("this goes only without 'at': one that has a place stands there before it is in view");
}

void check_timing_on_foot(const YamlMap& map, const Actor& actor) {
    constexpr double longest_stroll = 9; // s from the pavement into the driver's path
    const double run = actor.settings.gap - actor.settings.early;
    if (run <= 0)
        map["early"].error("must be less than 'gap', or it would have to cross before it sets off");
    else if (actor.figure == FigureKind::person && actor.settings.speed == 0 && run > longest_stroll)
        map["gap"].warning("even at a stroll, the person will be across before the driver comes; give a 'speed', and "
                           "they start further from the road");
}

} // namespace

std::string_view key_of(double ActorSettings::*number) {
    return std::ranges::find(actor_numbers, number, &ActorNumber::field)->key;
}

ActorDescription read_actor(const YamlValue& entry, NumberReader& numbers) {
    if (!is_name(entry.key()))
        entry.key_error(fmt::format("an actor cannot be called {}: a name has only letters, digits and '_'",
                                    in_quotes(entry.key())));
    Words keys{"type", "vehicle", "count", "from", "to", "animal", "waits", "appears"};
    for (const ActorNumber& number : actor_numbers)
        keys.emplace_back(number.key);
    const YamlMap map = entry.map(keys);
    const std::vector<ActorForm> forms = actor_forms();
    Words types;
    for (const ActorForm& form : forms)
        types.push_back(form.name);

    ActorDescription description{{.name = entry.key(), .source = entry.key_source()}};
    const auto type = map.required("type").keyword(types);
    description.faulty = !type;
    if (!type)
        return description;
    const ActorForm& form = forms[*type];
    const bool walks = is_on_foot(static_cast<ActorType>(*type));
    refuse_keys_of_others(map, keys, {"type", "gap", "react_within", walks ? "" : "vehicle"}, form);
    for (const std::string& key : form.required)
        description.faulty |= !map.required(key);

    Actor& actor = description.actor;
    actor.type = static_cast<ActorType>(*type);
    actor.settings = form.defaults;
    actor.vehicle = map["vehicle"].keyword({"hatchback", "saloon", "estate", "van", "truck"}).value_or(actor.vehicle);
    if (walks)
        read_figure(map, actor);
    for (const auto& [key, field, dimension, range] : actor_numbers)
        if (const auto number =
                numbers.parameter(map[key], dimension, walks && key == "speed" ? speeds_of(actor.figure) : range)) {
            actor.settings.*field = number->value;
            if (number->formula)
                actor.formulas.emplace_back(field, *number);
        }
    if (walks && actor.formulas.empty())
        check_timing_on_foot(map, actor);
    description.at_source = map["at"].source();
    if (actor.type == ActorType::oncoming)
        actor.count = static_cast<std::size_t>(map["count"].integer(1, 30).value_or(1));
    if (actor.type == ActorType::cut_in || walks)
        actor.side = map["from"].keyword<Side>({"left", "right"});
    if (actor.type == ActorType::crossing) {
        description.from = read_optional_name(map["from"]);
        description.to = read_optional_name(map["to"]);
    }
    return description;
}

} // namespace roadloom
