// The actors of a node: what each is, and where it stands or how it enters.
#include "base/text.hpp"
#include "scenario/model/entity_size.hpp"
#include "scenario/parse/actor_actions.hpp"
#include "scenario/parse/land_types.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ranges>
#include <set>

namespace roadloom {
namespace {

constexpr int most_lanes_abreast = 6;   // that `lane: all` fills
constexpr double rear_axle_share = 0.3; // of the length, behind the middle

const Words entity_words(entity_names.begin(), entity_names.end());
const Words cleared_lanes{"ahead", "oncoming", "behind"};

const std::map<std::string, std::uint32_t, std::less<>> named_colours{
    {"white", 0xf2f2f0}, {"silver", 0xb8bcc0}, {"grey", 0x70747a},   {"black", 0x16171a}, {"red", 0xb01c1c},
    {"blue", 0x1f4490},  {"green", 0x246b3a},  {"yellow", 0xf0c419}, {"orange", 0xe8701a}};

/// For the schema alone: what the presets of staging.md have beside the keys of their entrances.
const KeyTable<Entity> preset_use_keys{
    {"type",
     any_of({one_of({"lead", "cut_in", "broken_down", "oncoming", "crossing", "stream", "pedestrian", "animal",
                     "cut_out", "queue_end", "overtaker", "tailgater", "emergency_vehicle", "pull_out", "opening_door",
                     "hidden_child", "cyclist"}),
             a_name}),
     {},
     required,
     "A preset, built in or your own. It has further keys."},
    {"vehicle",
     one_of({"hatchback", "saloon", "estate", "van", "truck", "bus", "motorcycle", "bicycle"}),
     {},
     "",
     "Its kind of vehicle"},
    {"animal", one_of({"deer", "cow", "sheep"}), {}, "", "Its species, if not a deer"},
    {"brake", or_formula(an_acceleration({0, 9})), {}, "", "The deceleration"},
    {"down_to", or_formula(a_speed({0, limits::speed.high})), {}, "0 km/h", "The speed at which braking ends"},
    {"for", or_formula(a_time({0, 3600})), {}, "", "How long it brakes or stands"}};

std::optional<EntityKind> read_entity_kind(const YamlValue& value) {
    Words words = entity_words;
    words.emplace_back("car");
    const std::optional<std::size_t> index = value.keyword(words);
    if (!index)
        return std::nullopt;
    return *index < entity_names.size() ? static_cast<EntityKind>(*index) : EntityKind::saloon;
}

void read_entity_size(const YamlValue& value, Entity& entity) {
    const std::vector<YamlValue> given = value.tuple({"length", "width", "height"});
    for (std::size_t axis = 0; double* size : {&entity.size.length, &entity.size.width, &entity.size.height})
        *size = given[axis++].quantity(Dimension::length, {0.05, 30}).value_or(*size);
}

std::optional<std::uint32_t> read_entity_colour(const YamlValue& value) {
    if (const auto named = named_colours.find(lower_case(value.as_text().value_or(""))); named != named_colours.end())
        return named->second;
    const std::string text = value.as_text().value_or("");
    if (value && text.find_first_of("0123456789") == std::string::npos &&
        text.find_first_not_of("#abcdefABCDEF") != std::string::npos) {
        value.error(fmt::format("expected {}, or six hexadecimal digits such as 5f8a3c",
                                fmt::join(std::views::keys(named_colours), ", ")));
        return std::nullopt;
    }
    if (value.is_empty())
        value.error("needs a colour such as red or 5f8a3c; a '#' before it starts a comment unless it is in quotes");
    const std::optional<Colour> colour = value.is_empty() ? std::nullopt : read_colour(value);
    if (!colour)
        return std::nullopt;
    return static_cast<std::uint32_t>(colour->red << 16 | colour->green << 8 | colour->blue);
}

/// An actor, or a part of one, whose keys are known.
struct ActorEntry {
    PlainActor plain;
    YamlMap map;
    Entity entity;
    int abreast = 1;
    int in_row = 1;
    EntityIndex first = 0; ///< of its entities
};

Entity read_entity(const YamlMap& map, const PlainActor& plain, ScenarioReading& reading) {
    Entity entity{.name = plain.name, .source = plain.source};
    if (!map["entity"] && !map.has_stray_key())
        map.whole().error("an actor needs a 'type', which names a preset, or an 'entity', such as car or child");
    entity.kind = read_entity_kind(map["entity"]).value_or(EntityKind::saloon);
    entity.size = size_of_kind(entity.kind);
    read_entity_size(map["size"], entity);
    entity.trail = is_wheeled(entity.kind) ? rear_axle_share * entity.size.length : 0;
    entity.colour = read_entity_colour(map["colour"]);
    if (const std::filesystem::path model = map["model"] ? read_path(map["model"], reading.folder) : "";
        !model.empty()) {
        if (const auto why = reading.files.why_missing(model))
            map["model"].warning(*why);
        entity.model = reading.files.model(model);
    }
    return entity;
}

Words all_actor_keys() {
    Words names;
    for (const std::string& name : names_of({&entity_keys, &actor_place_keys, &actor_keys}))
        if (std::ranges::count(names, name) == 0)
            names.push_back(name);
    return names;
}

ActorEntry add_entities(PlainActor plain, StoryDraft& draft, ScenarioReading& reading) {
    ActorEntry entry{.map = plain.keys.map(all_actor_keys()), .first = draft.board.entities.size()};
    entry.entity = read_entity(entry.map, plain, reading);
    if (!entry.map["enters"]) {
        entry.abreast = entry.map["lane"].is_word("all") ? most_lanes_abreast : 1;
        entry.in_row = static_cast<int>(entry.map["count"].integer(1, longest_row).value_or(1));
    }
    for (int copy = 0; copy < entry.abreast * entry.in_row; ++copy) {
        Entity& entity = draft.board.entities.emplace_back(entry.entity);
        entity.name += copy > 0 ? fmt::format("_{}", copy + 1) : "";
        if (draft.entities.find(entity.name))
            add_error(reading.diagnostics, plain.source,
                      fmt::format("two actors of this node are called '{}'; a row or a preset adds to an actor's name",
                                  entity.name));
        draft.entities.add(entity.name);
    }
    if (draft.board.entities.size() > limits::most_actors + 1)
        throw InputError(
            fmt::format("a node may have {} actors at most, with their parts and rows", limits::most_actors),
            plain.source);
    entry.plain = std::move(plain);
    return entry;
}

void read_clears(const YamlValue& value, ActorRole& role) {
    const std::array flags{&role.clears_own_side, &role.clears_oncoming, &role.holds_back_followers};
    for (const YamlValue& item : value && !value.is_word("none") ? value.one_or_more() : std::vector<YamlValue>())
        if (const auto which = item.keyword(cleared_lanes))
            *flags.at(*which) = true;
}

/// The copies of a row stand further along the driver's way, and those abreast further in.
void place_copy(const ActorEntry& entry, int copy, RoleReading& from) {
    const YamlMap& map = entry.map;
    for (const std::string& key : actor_keys.names())
        if (map[key] && std::ranges::count(names_of({&entity_keys, &actor_place_keys}), key) == 0)
            map[key].key_error(fmt::format("'{}' goes only with 'enters'", key));
    from.in_row = copy / entry.abreast;
    Place place = from.site_place(map);
    auto& site = std::get<SitePlace>(place.where);
    site.number += copy % entry.abreast;
    from.role.place = std::move(place);
}

void read_role(const ActorEntry& entry, int copy, StoryDraft& draft, NodeDescription& node, ScenarioReading& reading) {
    const YamlMap& map = entry.map;
    RoleReading from{draft,
                     reading,
                     map,
                     {.entity = entry.first + static_cast<std::size_t>(copy), .actor = entry.plain.actor},
                     copy > 0};
    ActorRole& role = from.role;
    role.only_if = reading.numbers.condition(map["only_if"], false);
    role.fittings = read_lights(map["lights"]);
    role.is_careless = map["careless"].flag().value_or(false);
    read_clears(map["clears"], role);
    role.react_within =
        from.number(map, actor_place_keys, "react_within").value_or(constant(ActorSettings{}.react_within));
    from.has_moved = map["enters"] || map["speed"];
    if (map["enters"]) {
        const bool on_foot = walks(entry.entity.kind);
        role.formulas.clear(); // the entrance has its own
        role.entrance = static_cast<std::size_t>(std::ranges::count(
            node.actors, on_foot, [](const ActorDescription& each) { return is_on_foot(each.actor.type); }));
        node.actors.push_back(read_entrance(map, entry.plain, entry.entity.kind, reading));
        role.element = from.steps(map["do"]);
    } else {
        place_copy(entry, copy, from);
        role.speed = from.number(map, actor_place_keys, "speed").value_or(constant(0));
        role.element = from.steps(map["do"]);
        // Ambient vehicles would queue behind it, and keep the driver from its event.
        const SitePlace::Lane lane = std::get<SitePlace>(role.place.value_or(Place{SitePlace{}}).where).lane;
        const bool blocks_way = lane != SitePlace::Lane::oncoming && lane < SitePlace::Lane::shoulder;
        role.clears_own_side |= !map["clears"] && role.marks_onset && blocks_way;
    }
    const std::size_t dark = from.add({.action = FittingAction{0, warning_fittings}, .actors = {role.entity}});
    const std::size_t back = from.add({.action = AmbientAction{}, .actors = {role.entity}});
    role.ending = from.add({.children = {dark, back}, .is_sequence = true});
    draft.board.roles.push_back(std::move(role));
}

void finish_story(StoryDraft& draft, ScenarioReading& reading) {
    Words written;
    for (const auto& [name, step] : draft.steps)
        if (step.is_written)
            written.push_back(name);
    for (const auto& [name, step] : draft.steps)
        if (!step.is_written && !name.empty())
            add_error(reading.diagnostics, step.first_use,
                      fmt::format("after: no step of this node has the name {}{}", in_quotes(name),
                                  spelling_hint(name, written)));
    for (ActorRole& role : draft.board.roles)
        role.has_onset = std::ranges::any_of(
            draft.board.roles, [&](const ActorRole& part) { return part.actor == role.actor && part.marks_onset; });
}

} // namespace

const KeyTable<Entity> entity_keys{
    {"entity",
     any_of({one_of({"car"}), one_of(Words(entity_names.begin(), entity_names.end()))}),
     {},
     "",
     "What it is"},
    {"size", list_of(a_length({0.05, 30}), 3), {}, "", "[length, width, height], if not those of its kind"},
    {"colour", a_text, {}, "", "A word such as red, or six hexadecimal digits"},
    {"model", a_text, {}, "", "The path of a 3D model"},
    {"lights", lights_form(), {}, "", "Those that are on as it comes"},
    {"only_if", an_expression, {}, "", "Over the variables: it takes part only where this holds"},
    {"clears",
     any_of({one_of({"none", "ahead", "oncoming", "behind"}), list_of(one_of({"ahead", "oncoming", "behind"}))}),
     {},
     "",
     "Where ambient vehicles are kept out of its way"},
    {"careless", a_flag, {}, "false", "Its actions do not brake for others, or for lights"},
    {"do", steps_form(), {}, "", "Its steps"}};

ValueForm actor_form() {
    ValueForm with_preset = section_of({&preset_use_keys, &actor_keys});
    with_preset.takes_other_keys = true;
    return any_of(
        {with_preset, section_of({&entity_keys, &actor_keys}), section_of({&entity_keys, &actor_place_keys})});
}

void read_actors(const KeyValue& value, NodeDescription& node) {
    ScenarioReading& reading = value.reading;
    const std::size_t known = reading.diagnostics.size();
    StoryDraft draft;
    draft.board.driver = 0;
    draft.board.entities.push_back({.name = "driver", .size = size_of_kind(EntityKind::saloon)});
    std::vector<ActorEntry> entries;
    for (const YamlValue& entry : value.at_most(limits::most_actors, "actors in a node").entries()) {
        if (!is_name(entry.key()))
            entry.key_error(fmt::format("an actor cannot be called {}: a name has only letters, digits and '_'",
                                        in_quotes(entry.key())));
        node.actor_names.push_back({entry.key(), entry.key_source()});
        for (PlainActor& plain : expand_presets(entry, reading))
            entries.push_back(add_entities(std::move(plain), draft, reading));
    }
    for (const ActorEntry& entry : entries)
        for (int copy = 0; copy < entry.abreast * entry.in_row; ++copy) {
            const std::size_t before = reading.diagnostics.size();
            read_role(entry, copy, draft, node, reading);
            if (copy > 0)
                reading.diagnostics.resize(before); // the first has said it all
        }
    finish_story(draft, reading);
    drop_repeats(reading.diagnostics, known);
    if (!entries.empty())
        node.story = std::make_shared<const StoryDraft>(std::move(draft));
}

} // namespace roadloom
