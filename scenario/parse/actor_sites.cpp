// The places at which actors stand, and to which they go.
#include "base/text.hpp"
#include "scenario/model/entity_size.hpp"
#include "scenario/parse/story_draft.hpp"

namespace roadloom {
namespace {

/// In the order of SitePlace::Lane, after `numbered`.
const Words lane_words{"driver", "outer", "inner", "oncoming", "shoulder", "pavement", "roadside"};
constexpr double usual_spacing = 7;             // m
constexpr Range distances_along{-10000, 10000}; // m
constexpr Range distances_across{-200, 200};    // m

ValueForm a_site_lane(bool takes_all) {
    Words words = lane_words;
    if (takes_all)
        words.emplace_back("all");
    return any_of({a_whole_number(-1000, 1000), one_of(words)});
}

void read_site_lane(const YamlValue& value, bool takes_all, SitePlace& place) {
    const std::string text = value.as_text().value_or("");
    if (!text.empty() && (text[0] == '-' || text[0] == '+' || is_digit(text[0]))) {
        place.lane = SitePlace::Lane::numbered;
        place.number = static_cast<int>(value.integer(-1000, 1000).value_or(0));
    } else if (const auto word = value.keyword(a_site_lane(takes_all).parts.back().words)) {
        place.lane = *word < lane_words.size() ? static_cast<SitePlace::Lane>(*word + 1) : SitePlace::Lane::outer;
    }
}

} // namespace

const KeyTable<SitePlace> actor_place_keys{
    {"road", a_name, {}, "", "On a map, the id of its road; in an area, the port of its arm"},
    {"at", or_formula(a_length(limits::s)), {}, "", "The s of its middle on its road, or the m from an area's port"},
    {"beyond", or_formula(a_length(distances_along)), {}, "0 m", "From there, further along the driver's way"},
    {"lane", a_site_lane(true), {}, "", "By default the driver's, and for one on foot the pavement"},
    {"side", a_side, {}, "", "The driver's, of a shoulder, a pavement or the roadside"},
    {"offset", or_formula(a_length(distances_across)), {}, "0 m", "To the driver's left"},
    {"heading", or_formula(an_angle({-2 * pi, 2 * pi})), {}, "0 deg", "To the left of the way that traffic goes there"},
    {"speed", or_formula(a_speed({0, limits::speed.high})), {}, "0 km/h", "As it comes"},
    {"react_within", or_formula(a_time({0.1, 60})), {}, "5 s", "How long a reaction is waited for"},
    {"count", a_whole_number(1, longest_row), {}, "1", "Those in a row"},
    {"apart", or_formula(a_length({0.3, 1000})), {}, "7 m", "From middle to middle in a row"}};

const KeyTable<SitePlace> waypoint_keys{
    {"road", a_name, {}, "", "If not the actor's"},
    {"at", or_formula(a_length(limits::s)), {}, "", "If not the actor's"},
    {"beyond", or_formula(a_length(distances_along)), {}, "0 m", "Further along the driver's way"},
    {"lane", a_site_lane(false), {}, "driver", "As for an actor"},
    {"side", one_of({"left", "right", "other"}), {}, "", "The driver's, or the other than the actor's"},
    {"offset", or_formula(a_length(distances_across)), {}, "0 m", "To the driver's left"},
    {"heading", or_formula(an_angle({-2 * pi, 2 * pi})), {}, "", "Of one who is put there"},
    {"of", a_name, {}, "", "The place goes by where this one is as the step starts; by default the actor itself"},
    {"ahead", or_formula(a_length(distances_along)), {}, "", "From that one"},
    {"left", or_formula(a_length(distances_across)), {}, "", "From that one"},
    {"time", or_formula(a_time({0, 3600})), {}, "", "On a path, from the start of the step"}};

ValueForm waypoint_form() {
    return any_of({or_formula(a_length(limits::s)), section_of({&waypoint_keys})});
}

Place RoleReading::site_place(const YamlMap& map) {
    const bool is_own = &map == &own;
    const bool has_own_s = is_own || map["at"];
    SiteDescription site{.lane_source = map["lane"] ? map["lane"].source() : map.whole().source()};
    SitePlace& place = site.place;
    place.site = draft.sites.size();
    place.width = entity().size.width;
    const YamlValue at = has_own_s ? map.required("at") : own["at"];
    if (!has_own_s && !at)
        map.whole().error("this place needs 'at', since the actor has none");
    place.s = number(at, actor_place_keys.form_of("at")).value_or(constant(0));
    place.beyond = number(map, actor_place_keys, "beyond").value_or(constant(0));
    if (const auto first = has_own_s ? std::nullopt : number(own, actor_place_keys, "beyond"); first && !map["beyond"])
        place.beyond = *first;
    place.in_row = has_own_s && !is_own ? 0 : in_row;
    place.apart = number(own, actor_place_keys, "apart").value_or(constant(usual_spacing));
    place.offset = number(map, actor_place_keys, "offset").value_or(constant(0));
    place.lane = (is_own && walks(entity().kind)) || map["side"] ? SitePlace::Lane::pavement : SitePlace::Lane::driver;
    if (map["side"] && !walks(entity().kind))
        place.lane = SitePlace::Lane::shoulder;
    read_site_lane(map["lane"], is_own, place);
    if (!is_own && map["side"].is_word("other"))
        place.side = opposite(own["side"].keyword<Side>(a_side.words).value_or(reading.drive_on));
    else
        place.side = map["side"].keyword<Side>(a_side.words);
    if (walks(entity().kind) &&
        place.lane == SitePlace::Lane::shoulder) // in line with a parked car, which may hide them
        place.width = size_of_kind(EntityKind::saloon).width;
    if (place.side && place.lane < SitePlace::Lane::shoulder)
        map["side"].error("this goes only with a lane of shoulder, pavement or roadside");

    site.where.actor = {.name = role.actor, .type = ActorType::pedestrian, .source = map.whole().source()};
    site.where.actor.settings.at = place.s.value;
    site.where.at_source = at.source();
    site.where.faulty = !at;
    if (const YamlValue road = map["road"] ? map["road"] : own["road"])
        site.where.road = read_name(road);
    draft.sites.push_back(site);
    return {place, number(map, actor_place_keys, "heading"), false, map.whole().source()};
}

Place RoleReading::place(const YamlValue& value) {
    if (value.is_text()) {
        YamlNode map{.kind = YamlNode::Kind::map};
        YamlNode key = *value.tree();
        key.text = "at";
        std::tie(map.file, map.line, map.column) = std::tie(key.file, key.line, key.column);
        map.children.push_back({std::make_shared<const YamlNode>(key), value.tree()});
        return place(value.with_tree(std::make_shared<const YamlNode>(std::move(map))));
    }
    const YamlMap map = value.map(waypoint_keys.names());
    if (!map["of"] && !map["ahead"] && !map["left"])
        return site_place(map);
    for (const char* key : {"road", "at", "beyond", "lane", "side", "offset"})
        map[key].error("a place is either on a road, or 'ahead' and 'left' of somebody");
    return {RelativePlace{.of = entity_named(map["of"]).value_or(role.entity),
                          .along = number(map, waypoint_keys, "ahead").value_or(constant(0)),
                          .across = number(map, waypoint_keys, "left").value_or(constant(0))},
            number(map, waypoint_keys, "heading"), false, value.source()};
}

} // namespace roadloom
