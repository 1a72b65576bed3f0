#include "base/text.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/parse/land_types.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <tuple>

namespace roadloom {
namespace {

constexpr std::int64_t format_version = 1;

bool is_before(const Source& a, const Source& b) {
    return std::tie(a.line, a.column) < std::tie(b.line, b.column);
}

class ScenarioReader {
public:
    ScenarioReader(const std::filesystem::path& file, ScenarioFiles& files, std::vector<Diagnostic>& diagnostics,
                   const Network* earlier)
        : files_(files), diagnostics_(diagnostics), maps_(files, diagnostics, earlier) {
        std::error_code ignored;
        folder_ = std::filesystem::absolute(file, ignored).parent_path();
        scenario_.name = file.stem().string();
    }

    Scenario read(const YamlMap& top) {
        // An unknown key may be a section under a wrong name.
        const auto unread = [&](std::string_view key) {
            return top[key] ? !top[key].is_map() && !top[key].is_empty() : top.has_stray_key();
        };
        scenario_.unread = {unread("courses") || unread("areas") || unread("maps"), unread("cross_sections"),
                            unread("land_types"), unread("variables") || unread("staircases")};
        read_header(top);
        read_start(top.required("start"));
        read_defaults(top["defaults"]);
        scenario_.cross_sections = read_cross_sections(top["cross_sections"]);
        read_land_types(top["land_types"]);
        for (const YamlValue& entry : top["variables"].at_most(limits::most_variables, "variables").entries())
            scenario_.variables.push_back(read_variable(entry));
        for (const YamlValue& entry : top["staircases"].at_most(limits::most_staircases, "staircases").entries())
            read_staircase(entry, scenario_);
        NumberReader numbers(scenario_.variables, !scenario_.unread.variables, diagnostics_);
        traffic_ = read_traffic(top["traffic"], {}, numbers, &scenario_.following);
        crowds_ = read_crowds(top["crowds"], {}, numbers);
        read_nodes(top, numbers);
        for (const YamlValue& entry : top["connections"].entries())
            scenario_.connections.push_back(read_connection(entry));
        for (const YamlValue& item : top["rules"].at_most(limits::most_rules, "rules").items())
            scenario_.rules.push_back(read_rule(item));
        return std::move(scenario_);
    }

private:
    void read_header(const YamlMap& top) {
        if (!top["name"].is_empty())
            scenario_.name = top["name"].text().value_or(scenario_.name);
        scenario_.seed =
            static_cast<std::uint64_t>(top["seed"].integer(0, std::numeric_limits<std::int64_t>::max()).value_or(1));
        scenario_.visibility =
            top["visibility"].quantity(Dimension::length, visibility_limits).value_or(scenario_.visibility);
        scenario_.weather = read_weather(top["weather"], false).applied_to({});
        scenario_.window = top["window"].quantity(Dimension::time, {0.1, 3600}).value_or(scenario_.window);
        scenario_.drive_on = top["drive_on"].keyword<Side>({"left", "right"}).value_or(Side::right);
    }

    void read_start(const YamlValue& value) {
        StartDescription& start = scenario_.start;
        if (value.is_text()) {
            start.node = read_name(value);
            return;
        }
        const YamlMap map = value.map({"node", "s", "lane", "speed", "road"});
        start.road = read_optional_name(map["road"]);
        start.node = read_name(map.required("node"));
        start.s = read_given(map["s"], Dimension::length, limits::s).value_or(Given<double>{});
        start.speed = map["speed"].quantity(Dimension::speed, {0, limits::speed.high}).value_or(0);
        if (const auto lane = map["lane"].integer(-1000, 1000))
            start.lane = {static_cast<int>(*lane), map["lane"].source()};
    }

    void read_defaults(const YamlValue& value) {
        scenario_.defaults = read_road_settings(value.map(with_road_keys({})));
        for (const Side side : {Side::left, Side::right}) {
            if (auto& curves = scenario_.defaults.landscape[side].height_curves;
                curves && curves->size() > limits::most_default_curves) {
                value.error(fmt::format("every node copies these height_curves, so there may be {} at most; give "
                                        "longer lists in the courses",
                                        limits::most_default_curves));
                curves.reset();
            }
        }
    }

    void read_land_types(const YamlValue& value) {
        for (const YamlValue& entry : value.entries())
            scenario_.land_types.push_back({entry.key(), {read_path(entry, folder_), entry.source()}});
        if (scenario_.land_types.size() > limits::most_land_types) {
            value.error(fmt::format("a scenario may have {} of its own at most", limits::most_land_types));
            scenario_.land_types.clear();
            scenario_.unread.land_types = true;
        }
    }

    void read_nodes(const YamlMap& top, NumberReader& numbers) {
        for (const YamlValue& entry : top["courses"].entries()) {
            const YamlMap map = node_map(entry, course_keys());
            add_node({node_name(entry), read_road_settings(map), read_course(map, files_, folder_, numbers)}, map,
                     numbers);
        }
        for (const YamlValue& entry : top["areas"].entries()) {
            const YamlMap map = node_map(entry, area_keys());
            add_node({node_name(entry), read_road_settings(map), read_area(map)}, map, numbers);
        }
        for (const YamlValue& entry : top["maps"].entries()) {
            const YamlMap map = entry.as_text() ? YamlMap() : node_map(entry, {"file", "landscape"});
            add_node({node_name(entry), read_road_settings(map),
                      maps_.read(entry.is_text() && !map ? entry : map.required("file"), folder_)},
                     map, numbers);
        }
        std::ranges::stable_sort(scenario_.nodes, is_before,
                                 [](const NodeDescription& node) -> const Source& { return node.name.source; });

        if (scenario_.nodes.size() > limits::most_nodes) {
            top.whole().error(fmt::format("a scenario may have {} nodes at most, but this has {}", limits::most_nodes,
                                          scenario_.nodes.size()));
            scenario_.nodes.clear();
            scenario_.unread.nodes = true;
        }
        if (scenario_.nodes.empty() && !scenario_.unread.nodes) {
            top.whole().error("a scenario needs at least one node, under 'courses', 'areas' or 'maps'");
            scenario_.unread.nodes = true;
        }
    }

    static Name node_name(const YamlValue& entry) {
        if (!is_name(entry.key()))
            entry.key_error(fmt::format("a node cannot be called {}: a name has only letters, digits and '_'",
                                        in_quotes(entry.key())));
        return {entry.key(), entry.key_source()};
    }

    static YamlMap node_map(const YamlValue& entry, Words keys) {
        keys.insert(keys.end(), {"traffic", "crowds", "fog", "actors"});
        return entry.map(keys);
    }

    /// With the keys that all kinds of node have.
    void add_node(NodeDescription node, const YamlMap& map, NumberReader& numbers) {
        node.parameters = numbers.take();
        const auto [mix, formulas] = read_traffic(map["traffic"], traffic_, numbers);
        node.traffic = mix;
        node.parameters.insert(node.parameters.end(), formulas.begin(), formulas.end());
        const CrowdDescription crowds = read_crowds(map["crowds"], crowds_, numbers);
        node.crowds = crowds.mix;
        node.parameters.insert(node.parameters.end(), crowds.formulas.begin(), crowds.formulas.end());
        if (auto fog = read_node_fog(map["fog"], numbers))
            node.parameters.push_back(std::move(*fog));
        for (const YamlValue& entry : map["actors"].at_most(limits::most_actors, "actors in a node").entries())
            node.actors.push_back(read_actor(entry, numbers));
        scenario_.nodes.push_back(std::move(node));
    }

    std::filesystem::path folder_;
    ScenarioFiles& files_;
    std::vector<Diagnostic>& diagnostics_;
    MapFiles maps_;
    Scenario scenario_;
    TrafficDescription traffic_;
    CrowdDescription crowds_;
};

} // namespace

std::optional<Scenario> parse_scenario(std::string_view bytes, const std::filesystem::path& file, ScenarioFiles& files,
                                       std::vector<Diagnostic>& diagnostics, const Network* earlier) {
    if (is_opendrive(bytes, file))
        return scenario_of_map(bytes, file, diagnostics, earlier);
    const std::size_t known = diagnostics.size();
    const YamlValue root = parse_yaml(bytes, file.string(), diagnostics);
    if (!root.is_map()) {
        root.error("this is not a scenario; one has 'key: value' lines and starts with 'roadloom: 1'");
        return std::nullopt;
    }
    const YamlMap top =
        root.map({"roadloom",  "name",           "seed",       "visibility", "drive_on", "start",  "defaults",
                  "window",    "cross_sections", "land_types", "courses",    "areas",    "maps",   "connections",
                  "variables", "staircases",     "rules",      "traffic",    "crowds",   "weather"});
    if (!top["roadloom"])
        root.error(fmt::format("the key 'roadloom' is missing; start the file with 'roadloom: {}'", format_version));
    if (const auto version = top["roadloom"].integer(0, 9999); version && *version != format_version) {
        diagnostics.resize(known); // another version has other keys
        top["roadloom"].error(fmt::format("this program reads format version {}, not {}", format_version, *version));
        return std::nullopt;
    }
    return ScenarioReader(file, files, diagnostics, earlier).read(top);
}

} // namespace roadloom
