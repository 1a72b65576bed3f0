#include "base/text.hpp"
#include "network/roads/sign_site.hpp"
#include "scenario/parse/countries.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_signs = 10000; // of one node
constexpr std::size_t most_gantries = 1000;
constexpr std::size_t most_on_a_post = 6; // signs, directions, or places in one direction
constexpr std::size_t longest_sign_text = 200;
constexpr Range gantry_limits{0, 250 / 3.6}; // m/s

std::string read_sign_words(const YamlValue& value) {
    std::string words = value.text().value_or("");
    if (const std::size_t length = characters_of(words).size(); length > longest_sign_text)
        value.error(fmt::format("a sign holds {} characters at most, but this has {}", longest_sign_text, length));
    return words;
}

std::vector<YamlValue> items_on_a_post(const YamlValue& value, std::string_view nouns) {
    if (value.is_empty())
        value.error("must not be empty");
    return value.is_empty() ? std::vector<YamlValue>() : value.at_most(most_on_a_post, nouns).one_or_more();
}

const KeyTable<SignPlaceDescription> sign_place_keys{
    {"s", a_length(limits::s), &SignPlaceDescription::s, "0 m",
     "The distance along the road; in an area, from the port"},
    {"towards", one_of({"END", "BEGIN", "both"}), &SignPlaceDescription::towards, "",
     "Where the traffic goes that reads it. By default END."},
    {"road", a_name, &SignPlaceDescription::road, "", "On a map, a road's id"},
    {"port", a_name, &SignPlaceDescription::port, "", "In an area, the port by which its traffic enters"}};

void read_direction_places(const KeyValue& value, Direction& direction) {
    for (const YamlValue& item : items_on_a_post(value, "places in one direction"))
        direction.places.push_back(read_sign_words(item));
}

const KeyTable<Direction> direction_keys{
    {"to", any_of({a_text, list_of(a_text, 1)}), read_direction_places, required, "The places that lie that way"},
    {"arrow", one_of({"straight", "left", "right", "bear_left", "bear_right", "down", "none"}), &Direction::arrow,
     "straight", "Where it points"}};

void read_sign_names(const KeyValue& value, SignDescription& sign) {
    for (const YamlValue& item : items_on_a_post(value, "signs on a post"))
        sign.names.push_back(read_name(item));
}

void read_sign_text(const KeyValue& value, SignDescription& sign) {
    sign.text = {read_sign_words(value), value.source()};
}

void read_directions(const KeyValue& value, SignDescription& sign) {
    for (const YamlValue& item : items_on_a_post(value, "directions"))
        direction_keys.read(item, sign.directions.emplace_back(direction_keys.defaults()), value.reading);
}

const KeyTable<SignDescription> placed_sign_keys{
    {"sign", any_of({a_name, list_of(a_name, 1)}), read_sign_names, "", "The country's signs, from the top down"},
    {"text", a_text, read_sign_text, "", "For those that take one, such as a limit's number"},
    {"directions", list_of(section_of({&direction_keys}), 1), read_directions, "", "Makes it a direction sign"},
    {"style", a_name, &SignDescription::style, "",
     "The colours of a direction sign. By default motorway or ordinary, as the road is."},
    {"side", one_of({"near", "far", "both"}), &SignDescription::side, "near",
     "Near is the side that its traffic keeps to"},
    {"overhead", a_flag, &SignDescription::is_overhead, "false", "It hangs over the lanes"}};

void read_placed_signs(const KeyValue& value, SignsDescription& description) {
    for (const YamlValue& item : value.at_most(most_signs, "signs in a node").items()) {
        SignDescription& sign = description.signs.emplace_back(placed_sign_keys.defaults());
        sign.place.source = item.source();
        const YamlMap map = item.map(names_of({&placed_sign_keys, &sign_place_keys}));
        placed_sign_keys.read(map, sign, value.reading);
        sign_place_keys.read(map, sign.place, value.reading);
        if (map && !map["sign"] && !map["directions"] && !map.has_stray_key())
            item.error("needs a 'sign' or 'directions'");
        else if (map["style"] && !map["directions"])
            map["style"].error("only a sign with 'directions' has a style");
        else if (map["side"] && sign.is_overhead)
            map["side"].error("a sign that hangs overhead has no side");
    }
}

void read_gantry_limit(const KeyValue& value, GantryFaceDescription& face) {
    const auto limit =
        value.is_word("none") ? Parameter{} : value.reading.numbers.parameter(value, Dimension::speed, gantry_limits);
    face.limit = {limit.value_or(Parameter{}), value.source()};
}

void read_gantry_lanes(const KeyValue& value, GantryFaceDescription& face) {
    face.closed.emplace();
    if (!value.is_word("none"))
        for (const YamlValue& item : value.at_most(GantryFace::most_lanes, "closed lanes").one_or_more())
            if (const auto lane = item.integer(-1000, 1000))
                face.closed->push_back({static_cast<int>(*lane), item.source()});
}

void read_gantry_warning(const KeyValue& value, GantryFaceDescription& face) {
    face.warning = value.is_word("none") ? Name{} : read_name(value);
}

void read_gantry_text(const KeyValue& value, GantryFaceDescription& face) {
    face.text = value.is_word("none") ? "" : read_sign_words(value);
}

const KeyTable<GantryFaceDescription> gantry_face_keys{
    {"limit", any_of({one_of({"none"}), or_formula(a_speed(gantry_limits))}), read_gantry_limit, "",
     "Over each open lane; 0 for none. In a rule it may be a formula."},
    {"closed", any_of({one_of({"none"}), a_whole_number(-1000, 1000), list_of(a_whole_number(-1000, 1000))}),
     read_gantry_lanes, "", "The numbers of the lanes that it closes"},
    {"warning", a_name, read_gantry_warning, "", "One of the country's signs, or none"},
    {"text", a_text, read_gantry_text, "", "On its text panel, or none"}};

void read_gantries(const KeyValue& value, SignsDescription& description) {
    for (const YamlValue& entry : value.at_most(most_gantries, "gantries in a node").entries()) {
        GantryDescription& gantry = description.gantries.emplace_back(GantryDescription{entry.key()});
        gantry.place.source = entry.source();
        const YamlMap map = entry.map({"s", "towards", "road", "limit", "closed", "warning", "text"});
        map.required("s");
        sign_place_keys.read(map, gantry.place, value.reading);
        gantry_face_keys.read(map, gantry.face, value.reading);
        if (gantry.face.limit && gantry.face.limit->value.formula)
            map["limit"].error("a gantry's first face takes no formula; set it by a rule with 'gantry'");
    }
}

void read_asked_lanes(const KeyValue& value, LaneSignsDescription& signs) {
    if (value.is_empty())
        value.error("must not be empty");
    for (const YamlValue& item : value.at_most(most_gantries, "lanes").items())
        if (const auto lane = item.integer(-1000, 1000))
            signs.lanes.push_back({static_cast<int>(*lane), item.source()});
    signs.count = signs.lanes.size();
    if (value.siblings["count"])
        value.siblings["count"].key_error("'count' does not go with 'lanes', which has one for each sign");
}

const KeyTable<LaneSignsDescription> lane_sign_keys{
    {"count", a_whole_number(1, most_gantries), &LaneSignsDescription::count, "18", "The pairs of signs"},
    {"lanes", list_of(a_whole_number(-1000, 1000), 1), read_asked_lanes, "",
     "The lane that each asks for. By default the order is drawn, with every change equally often."},
    {"first", a_length(limits::s), &LaneSignsDescription::first, "200 m", "The s of the first pair"},
    {"spacing", interval_of(a_length({50, 5000})), &LaneSignsDescription::spacing, "[140 m, 160 m]",
     "From one pair to the next"},
    {"shown_from", a_length({5, 1000}), &LaneSignsDescription::shown_from, "40 m",
     "How far before a pair the driver is when it lights up"},
    {"reference_begins", a_length({-1000, 1000}), &LaneSignsDescription::reference_begins, "30 m",
     "How far before a pair the reference path begins its change"},
    {"reference_takes", a_length({1, 1000}), &LaneSignsDescription::reference_takes, "10 m",
     "The length of that change"}};

void read_lane_signs(const KeyValue& value, SignsDescription& description) {
    LaneSignsDescription& signs = description.lane_signs.emplace(lane_sign_keys.defaults());
    signs.source = value.key_source();
    lane_sign_keys.read(value, signs, value.reading);
}

void read_gantry_names(const KeyValue& value, GantryActionDescription& action) {
    for (const YamlValue& item : value.at_most(most_gantries, "gantries").one_or_more())
        action.names.push_back(read_name(item));
}

const KeyTable<GantryActionDescription> gantry_action_keys{
    {"node", a_name, &GantryActionDescription::node, required, "Its next piece on the driver's way is meant"},
    {"name", any_of({a_name, list_of(a_name, 1)}), read_gantry_names, "", "Which of its gantries. By default, all."},
    {"blank", a_flag, &GantryActionDescription::is_blank, "false", "Clears whatever the other keys do not set"}};

void read_gantry_actions(const KeyValue& value, SignActionDescription& description) {
    for (const YamlValue& item : value.at_most(most_gantries, "settings").one_or_more()) {
        GantryActionDescription& action = description.gantries.emplace_back();
        const YamlMap map = item.map(names_of({&gantry_action_keys, &gantry_face_keys}));
        gantry_action_keys.read(map, action, value.reading);
        gantry_face_keys.read(map, action.face, value.reading);
        const auto& [limit, closed, warning, text] = action.face;
        if (map && !limit && !closed && !warning && !text && !action.is_blank && !map.has_stray_key())
            item.error("needs a limit, closed, warning, text or 'blank: true'");
    }
}

void read_country_key(const KeyValue& value, CountryDescription& description) {
    description = {true, read_country(value, value.reading.folder, value.reading.files, value.reading.diagnostics)};
}

const ValueForm a_gantry_action = section_of({&gantry_action_keys, &gantry_face_keys});

} // namespace

const KeyTable<SignsDescription> sign_keys{
    {"signs", list_of(section_of({&placed_sign_keys, &sign_place_keys})), read_placed_signs, "",
     "Signs of the country, and direction signs"},
    {"gantries",
     by_name(section_of({&sign_place_keys, &gantry_face_keys},
                        {"s", "towards", "road", "limit", "closed", "warning", "text"})),
     read_gantries, "", "Variable signs over the lanes, by name"},
    {"lane_signs", section_of({&lane_sign_keys}), read_lane_signs, "",
     "On a course, the signs of a Lane Change Test, each of which asks for a lane"}};

const KeyTable<SignActionDescription> sign_action_keys{{"gantry",
                                                        any_of({a_gantry_action, list_of(a_gantry_action, 1)}),
                                                        read_gantry_actions, "", "Changes what gantries show"}};

const KeyTable<CountryDescription> country_keys{
    {"country", a_text, read_country_key, "",
     "Whose signs, markings and lights the roads have: germany, uk, us, or the path of your own file"}};

} // namespace roadloom
