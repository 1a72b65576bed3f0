// Vehicles, people and objects, and selections of them.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

#include <charconv>

namespace roadloom::openscenario {
namespace {

constexpr std::size_t most_entities = 1000;
constexpr Range box_sides{0, 1000};       // m
constexpr double least_side = 0.01;       // m
constexpr double tallest_child = 1.5;     // m
constexpr double tallest_sheep = 1;       // m
constexpr double longest_deer = 2;        // m
constexpr double longest_hatchback = 4.4; // m
constexpr double longest_van = 6.5;       // m

EntityKind kind_of_vehicle(const Tag& vehicle, BoxSize size) {
    using enum EntityKind;
    const std::map<std::string_view, EntityKind> kinds{{"car", saloon},
                                                       {"van", van},
                                                       {"truck", truck},
                                                       {"heavytruck", truck},
                                                       {"semitractor", truck},
                                                       {"trailer", truck},
                                                       {"semitrailer", truck},
                                                       {"workmachine", truck},
                                                       {"bus", bus},
                                                       {"tram", bus},
                                                       {"train", bus},
                                                       {"motorbike", motorcycle},
                                                       {"motorcycle", motorcycle},
                                                       {"bicycle", bicycle},
                                                       {"standupscooter", bicycle}};
    const std::string category = vehicle.text("vehicleCategory");
    const auto known = kinds.find(lower_case(category));
    if (known == kinds.end()) {
        vehicle.omit(fmt::format("the look of a vehicle of the category {}", in_quotes(category)));
        return saloon;
    }
    if (known->second == saloon && size.length <= longest_hatchback)
        return hatchback;
    return known->second == truck && size.length <= longest_van ? van : known->second;
}

EntityKind kind_of_pedestrian(const Tag& pedestrian, BoxSize size) {
    using enum EntityKind;
    if (pedestrian.word("pedestrianCategory", {"animal", "pedestrian", "wheelchair"}, "pedestrian") != 0)
        return size.height > 0 && size.height < tallest_child ? child : adult;
    return size.height < tallest_sheep ? sheep : size.length < longest_deer ? deer : cow;
}

void read_box(const Tag& box, Entity& entity) {
    const Tag centre = box["Center"];
    const Tag sides = box["Dimensions"];
    const auto side = [&](const char* name) { return std::max(least_side, sides.number(name, box_sides)); };
    entity.size = {side("length"), side("width"), side("height")};
    entity.centre = {centre.number("x", {-1000, 1000}), centre.number("y", {-1000, 1000})};
    centre.pass_over();
}

/// Files write 0 where they do not care.
void read_performance(const Tag& performance, Entity& entity) {
    const auto limit = [&](const char* name) {
        const double value = std::abs(performance.number_or(name, 0, {-HUGE_VAL, HUGE_VAL}));
        return value > 0 ? value : HUGE_VAL;
    };
    entity.top_speed = limit("maxSpeed");
    entity.most_acceleration = limit("maxAcceleration");
    entity.most_deceleration = limit("maxDeceleration");
}

/// "#RRGGBB", or three numbers up to 255 with commas.
std::optional<std::uint32_t> colour_in(std::string_view text) {
    std::uint32_t colour = 0;
    const char* const end = text.data() + text.size();
    if (text.size() == 7 && text[0] == '#')
        return std::from_chars(text.data() + 1, end, colour, 16).ptr == end ? std::optional(colour) : std::nullopt;
    for (int part = 0; part < 3; ++part) {
        const std::size_t comma = std::min(text.find(','), text.size());
        const double value = number_in_text(trimmed(text.substr(0, comma))).value_or(-1);
        if (value < 0 || value > UINT8_MAX)
            return std::nullopt;
        colour = colour << 8U | static_cast<std::uint32_t>(value);
        text.remove_prefix(std::min(comma + 1, text.size()));
    }
    return colour;
}

void read_look(const Tag& object, Entity& entity, StoryReading& reading) {
    const Tag properties = object.child("Properties");
    properties.pass_over();
    for (const Tag& property : properties.children("Property"))
        if (const std::string name = lower_case(property.raw("name")); name == "color" || name == "colour")
            entity.colour = colour_in(property.text_or("value"));
    object.text_or("role");
    object.text_or("model"); // a name that only the file's own simulator knows
    if (object.text_or("model3d").empty())
        return;
    const std::filesystem::path file = path_in(object, "model3d");
    if (reading.documents.files().why_missing(file))
        object.omit(fmt::format("the missing 3D model {}", in_quotes(object.text("model3d"))));
    else
        entity.model = reading.documents.files().model(file);
}

/// Catalogs give a vehicle a <Trailer> whose reference is a parameter, and empty unless a scenario assigns it.
void refuse_trailer(const Tag& trailer) {
    for (const Tag& part : trailer.children())
        if (const char* name = part.name() == "CatalogReference" ? "entryName" : "entityRef";
            !part.has(name) || !part.text(name).empty())
            trailer.refuse();
    trailer.pass_over();
}

void read_object(const Tag& holder, StoryReading& reading) {
    const Tag::Choices kinds{"Vehicle", "Pedestrian", "MiscObject"};
    if (const Tag external = holder.child("ExternalObjectReference"))
        external.refuse();
    const std::vector<Tag> parts = holder.children();
    const auto given = std::ranges::find_if(parts, [&](const Tag& part) {
        return part.name() == "CatalogReference" || std::ranges::find(kinds, part.name()) != kinds.end();
    });
    if (given == parts.end())
        holder.fail("<ScenarioObject> lacks a <Vehicle>, a <Pedestrian>, a <MiscObject> or a <CatalogReference>");
    const Tag object = called_up(*given, kinds, reading);

    Entity entity{.name = holder.text("name"), .kind = EntityKind::object, .source = holder.source()};
    read_box(object["BoundingBox"], entity);
    read_look(object, entity, reading);
    std::string type = "miscellaneous";
    if (object.name() == "Vehicle") {
        type = "vehicle";
        entity.kind = kind_of_vehicle(object, entity.size);
        read_performance(object.child("Performance"), entity);
        refuse_trailer(object.child("Trailer"));
    } else if (object.name() == "Pedestrian") {
        type = "pedestrian";
        entity.kind = kind_of_pedestrian(object, entity.size);
    }
    object.text_or("miscObjectCategory");
    for (const char* unused : {"Axles", "TrailerHitch", "TrailerCoupler"})
        object.child(unused).pass_over();

    if (!reading.entities.emplace(entity.name, std::vector{reading.storyboard.entities.size()}).second)
        holder.fail(fmt::format("there is an entity {} already", in_quotes(entity.name)));
    reading.storyboard.entities.push_back(std::move(entity));
    reading.object_types.push_back(type);
    std::optional<Tag>& controller = reading.controllers.emplace_back();
    for (const Tag& each : holder.children("ObjectController")) {
        each.pass_over();
        controller = each.node().first_child().empty() ? controller : each;
    }
}

void add_once(const std::vector<EntityIndex>& added, std::vector<EntityIndex>& all) {
    for (const EntityIndex entity : added)
        if (std::ranges::count(all, entity) == 0)
            all.push_back(entity);
}

void read_selection(const Tag& selection, StoryReading& reading) {
    const Tag members = selection["Members"];
    std::vector<EntityIndex> all = entities_listed(members, reading);
    for (const Tag& by_type : members.children("ByType"))
        add_once(entities_of_type(by_type, reading), all);
    if (!reading.entities.emplace(selection.text("name"), all).second)
        selection.fail(fmt::format("there is an entity {} already", in_quotes(selection.text("name"))));
}

} // namespace

void read_entities(const Tag& entities, StoryReading& reading) {
    for (const Tag& object : entities.children("ScenarioObject")) {
        if (reading.storyboard.entities.size() == most_entities)
            object.fail(fmt::format("a scenario may have {} entities at most", most_entities));
        read_object(object, reading);
    }
    for (const Tag& selection : entities.children("EntitySelection"))
        read_selection(selection, reading);
}

const std::vector<EntityIndex>& entities_named(const Tag& tag, const char* attribute, const StoryReading& reading) {
    const std::string name = tag.text(attribute);
    if (const auto found = reading.entities.find(name); found != reading.entities.end())
        return found->second;
    std::vector<std::string> names;
    names.reserve(reading.entities.size());
    for (const auto& [each, members] : reading.entities)
        names.push_back(each);
    tag.fail(fmt::format("<{}> names the entity {}, which is not declared{}", tag.name(), in_quotes(name),
                         spelling_hint(name, names)));
}

EntityIndex entity_named(const Tag& tag, const char* attribute, const StoryReading& reading) {
    const std::vector<EntityIndex>& all = entities_named(tag, attribute, reading);
    if (all.size() != 1)
        tag.fail(fmt::format("<{}> needs one entity, and {} is a selection of {}", tag.name(),
                             in_quotes(tag.text(attribute)), all.size()));
    return all.front();
}

std::vector<EntityIndex> entities_listed(const Tag& list, const StoryReading& reading) {
    std::vector<EntityIndex> all;
    for (const Tag& reference : list.children("EntityRef"))
        if (!reference.text("entityRef").empty()) // as some editors write a group without actors
            add_once(entities_named(reference, "entityRef", reading), all);
    return all;
}

std::vector<EntityIndex> entities_of_type(const Tag& by_type, const StoryReading& reading) {
    const Tag::Choices types{"vehicle", "pedestrian", "miscellaneous", "external"};
    const std::string_view type = types.begin()[by_type.word(by_type.has("type") ? "type" : "objectType", types)];
    std::vector<EntityIndex> all;
    for (EntityIndex entity = 0; entity < reading.object_types.size(); ++entity)
        if (reading.object_types[entity] == type)
            all.push_back(entity);
    return all;
}

} // namespace roadloom::openscenario
