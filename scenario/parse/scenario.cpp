// The top level of a scenario.
#include "scenario/parse/automation.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/parse/openscenario.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace roadloom {
namespace {

constexpr std::int64_t format_version = 1;

const KeyTable<StartDescription> start_keys{
    {"node", a_name, &StartDescription::node, required, "A course, a map or an area"},
    {"s", a_length(limits::s), &StartDescription::s, "0 m", "The distance along it"},
    {"lane", a_whole_number(-1000, 1000), &StartDescription::lane, "",
     "A driving lane's number. By default, the outermost that runs towards END."},
    {"speed", a_speed({0, limits::speed.high}), &Start::speed, "0 km/h", "The speed at the start"},
    {"road", a_name, &StartDescription::road, "", "On a map, a road's id. By default, that of the longest drive."}};

/// A single word is the node.
void read_start(const KeyValue& value, Scenario& scenario) {
    if (value.is_text())
        scenario.start.node = read_name(value);
    else
        start_keys.read(value, scenario.start, value.reading);
}

void read_title(const KeyValue& value, Network& network) {
    if (!value.is_empty())
        read_value(value, network.name);
}

void read_defaults(const KeyValue& value, Scenario& scenario) {
    const YamlMap map = value.map(names_of(value.form.tables));
    road_keys.read(map, scenario.defaults, value.reading);
    land_keys.read(map, scenario.defaults, value.reading);
    for (const Side side : {Side::left, Side::right}) {
        if (auto& curves = scenario.defaults.landscape[side].height_curves;
            curves && curves->size() > limits::most_default_curves) {
            value.error(fmt::format("every node copies these height_curves, so there may be {} at most; give "
                                    "longer lists in the courses",
                                    limits::most_default_curves));
            curves.reset();
        }
    }
}

void read_own_cross_sections(const KeyValue& value, Scenario& scenario) {
    scenario.cross_sections = read_cross_sections(value, value.reading);
}

void read_land_types(const KeyValue& value, Scenario& scenario) {
    for (const YamlValue& entry : value.entries())
        scenario.land_types.push_back({entry.key(), {read_path(entry, value.reading.folder), entry.source()}});
    if (scenario.land_types.size() > limits::most_land_types) {
        value.error(fmt::format("a scenario may have {} of its own at most", limits::most_land_types));
        scenario.land_types.clear();
        scenario.unread.land_types = true;
    }
}

void read_connections(const KeyValue& value, Scenario& scenario) {
    for (const YamlValue& entry : value.entries())
        scenario.connections.push_back(read_connection(entry, value.reading));
}

void read_variables(const KeyValue& value, Network& network) {
    for (const YamlValue& entry : value.at_most(limits::most_variables, "variables").entries())
        network.variables.push_back(read_variable(entry));
}

void read_staircases(const KeyValue& value, Network& network) {
    for (const YamlValue& entry : value.at_most(limits::most_staircases, "staircases").entries())
        read_staircase(entry, network, value.reading);
}

void read_rules(const KeyValue& value, Scenario& scenario) {
    for (const YamlValue& item : value.at_most(limits::most_rules, "rules").items())
        scenario.rules.push_back(read_rule(item, value.reading));
}

void read_session(const KeyValue& value, Scenario& scenario) {
    session_keys.read(value, scenario, value.reading);
}

void read_all_traffic(const KeyValue& value, Scenario& scenario) {
    read_traffic(value, scenario.traffic, &scenario.network.following);
}

void read_all_crowds(const KeyValue& value, Scenario& scenario) {
    read_crowds(value, scenario.crowds);
}

void read_first_weather(const KeyValue& value, Network& network) {
    WeatherChange change;
    weather_keys.read(value, change, value.reading);
    network.weather = change.applied_to(network.weather);
}

/// An unknown key may be a section under a wrong name, so the names that it would declare are not missed.
UnreadSections unread_sections(const YamlMap& top) {
    const auto unread = [&](std::string_view key) {
        return top[key] ? !top[key].is_map() && !top[key].is_empty() : top.has_stray_key();
    };
    return {unread("courses") || unread("areas") || unread("maps") || unread("groups"), unread("cross_sections"),
            unread("land_types"), unread("variables") || unread("staircases")};
}

void sort_and_count_nodes(const YamlMap& top, Scenario& scenario) {
    const auto place = [](const NodeDescription& node) {
        const Source& source = node.groups.empty() ? node.name.source : node.groups.front().source;
        return std::pair(source.line, source.column);
    };
    if (!std::ranges::is_sorted(scenario.nodes, {}, place))
        std::ranges::stable_sort(scenario.nodes, {}, place);
    if (scenario.nodes.size() > limits::most_nodes) {
        top.whole().error(fmt::format("a scenario may have {} nodes at most, but this has {}", limits::most_nodes,
                                      scenario.nodes.size()));
        scenario.nodes.clear();
    } else if (scenario.nodes.empty() && !scenario.unread.nodes) {
        top.whole().error("a scenario needs at least one node, under 'courses', 'areas' or 'maps'");
    }
    scenario.unread.nodes = scenario.unread.nodes || scenario.nodes.empty();
}

/// Formulas need the variables, and nodes start from the scenario's traffic and crowds. So those keys come first.
void read_top_level(const YamlMap& top, Scenario& scenario, ScenarioReading& reading) {
    const Words last{"traffic",     "crowds", "courses", "areas",   "maps",      "groups",
                     "connections", "rules",  "tasks",   "session", "automation"};
    scenario.unread = unread_sections(top);
    scenario_keys.read(top, scenario, reading, last);
    country_keys.read(top, scenario.country, reading);
    if (const auto& country = scenario.country.country; country && !top["drive_on"])
        scenario.network.drive_on = country->drive_on;
    reading.drive_on = scenario.network.drive_on;
    add_task_readouts(top["tasks"], scenario.network);
    add_trial_readouts(top, scenario.network);
    add_automation_readouts(top["automation"], scenario.network);
    reading.numbers.set_variables(scenario.network.variables, !scenario.unread.variables,
                                  scenario.network.design.level_words());
    for (const std::string& key : last)
        scenario_keys.read_key(key, top, scenario, reading);
    sort_and_count_nodes(top, scenario);
    open_scenario_nodes(scenario, reading);
    start_within_group(scenario);
    add_built_in_scales(scenario, reading);
    scenario.button_uses = std::move(reading.button_uses);
}

const ValueForm an_alternative = any_of({a_string, section_of({&alternative_keys})});

} // namespace

const KeyTable<Scenario> scenario_keys{
    {"roadloom", a_whole_number(format_version, format_version), {}, required, "The format's version"},
    {"name", a_text, read_title, "", "A title. By default, the file's name."},
    {"seed", a_whole_number(0), &Network::seed, "1", "Of all randomness"},
    {"visibility", a_length(visibility_limits), &Network::visibility, "2 km",
     "The radius of the view, inside which nothing changes"},
    {"drive_on", a_side, &Network::drive_on, "right",
     "The side of the road that traffic keeps to. A country brings its own default."},
    {"start", any_of({a_name, section_of({&start_keys})}), read_start, required,
     "Where the driver starts. A single word is the node."},
    {"defaults", section_of({&road_keys, &land_keys}), read_defaults, "", "For the nodes that do not say otherwise"},
    {"window", a_time({0.1, 3600}), &Network::window, "60 s", "The time over which the running measures are taken"},
    {"cross_sections", by_name(section_of({&cross_section_keys})), read_own_cross_sections, "", "Your own, by name"},
    {"land_types", by_name(a_text), read_land_types, "", "The files of your own, by name"},
    {"presets", by_name(any_value), read_presets, "",
     "Types of actor of your own, by name. A single word is the file."},
    {"courses", by_name(section_of(course_tables())), read_nodes, "", "Roads without turn-offs, by name"},
    {"areas", by_name(any_of({section_of(area_tables()), section_of(interchange_tables())})), read_nodes, "",
     "Junctions and transitions, by name"},
    {"maps", by_name(any_of({a_string, section_of(map_tables())})), read_nodes, "",
     "OpenDRIVE maps and OpenSCENARIO files, by name. A single word is the file."},
    {"groups", by_name(any_of({a_string, section_of(group_tables())})), read_nodes, "",
     "Groups of nodes from files, by name. A single word is the file."},
    {"connections", by_name(any_of({an_alternative, list_of(an_alternative), section_of({&choice_keys})})),
     read_connections, "", "By node.PORT, what follows it"},
    {"variables", by_name(a_name), read_variables, "",
     "By name, the first value: a number with any unit, true or false"},
    {"staircases", by_name(section_of({&staircase_keys})), read_staircases, "",
     "Variables that step up and down by the driver's answers"},
    {"design", section_of({&study_design_keys}), read_study_design, "", "Factors, and the order of their trials"},
    {"session", section_of({&session_keys}), read_session, "",
     "Pages, breaks and questionnaires, by when they are due"},
    {"tasks", by_name(section_of({&task_keys})), read_tasks, "", "Secondary tasks, by name"},
    {"scales", by_name(section_of({&scale_keys})), read_scales, "", "Your own questionnaires, by name"},
    {"buttons", by_name(section_of({&button_keys})), read_buttons, "", "By name, where each is pressed"},
    {"streams", by_name(section_of({&stream_keys})), read_streams, "",
     "Streams of Lab Streaming Layer to record, by name"},
    {"gaze", section_of({&gaze_keys}), read_gaze, "", "Turns one of them into glances"},
    {"automation", any_of({mode_form(), section_of({&mode_keys, &automation_keys})}), read_automation, "",
     "The automation and the assistants of the driver's car. A single word is the mode."},
    {"rules",
     list_of(
         section_of({&trigger_keys, &action_keys, &signal_action_keys, &sign_action_keys, &automation_action_keys})),
     read_rules, "", "What happens during a drive"},
    {"traffic", any_of({the_word_none, section_of({&traffic_keys, &following_keys})}), read_all_traffic, "",
     "The vehicles on all nodes that do not say otherwise"},
    {"crowds", any_of({the_word_none, section_of({&crowd_keys})}), read_all_crowds, "",
     "The people and animals on all nodes that do not say otherwise"},
    {"weather", section_of({&weather_keys}), read_first_weather, "", "At the start. By default, a clear afternoon."}};

Scenario default_scenario(const std::filesystem::path& file) {
    Scenario scenario = scenario_keys.defaults();
    scenario.network.name = file.stem().string();
    scenario.start = start_keys.defaults();
    scenario.country = country_keys.defaults();
    scenario.defaults = built_in_road_settings();
    scenario.traffic = traffic_keys.defaults();
    scenario.crowds = crowd_keys.defaults();
    return scenario;
}

std::optional<Scenario> parse_scenario(std::string_view bytes, const std::filesystem::path& file, ScenarioFiles& files,
                                       std::vector<Diagnostic>& diagnostics, const Network* earlier) {
    std::error_code ignored;
    ScenarioReading reading{files, diagnostics, std::filesystem::absolute(file, ignored).parent_path(), earlier};
    if (is_openscenario(bytes, file))
        return scenario_of_openscenario(bytes, file, reading);
    if (is_opendrive(bytes, file))
        return scenario_of_map(bytes, file, diagnostics, earlier);
    const std::size_t known = diagnostics.size();
    const YamlValue root = parse_yaml(bytes, file.string(), diagnostics);
    if (!root.is_map()) {
        root.error("this is not a scenario; one has 'key: value' lines and starts with 'roadloom: 1'");
        return std::nullopt;
    }
    const YamlMap top = root.map(names_of({&scenario_keys, &country_keys}));
    if (!top["roadloom"])
        root.error(fmt::format("the key 'roadloom' is missing; start the file with 'roadloom: {}'", format_version));
    if (const auto version = top["roadloom"].integer(0, 9999); version && *version != format_version) {
        diagnostics.resize(known); // another version has other keys
        top["roadloom"].error(fmt::format("this program reads format version {}, not {}", format_version, *version));
        return std::nullopt;
    }
    Scenario scenario = default_scenario(file);
    read_top_level(top, scenario, reading);
    return scenario;
}

} // namespace roadloom
