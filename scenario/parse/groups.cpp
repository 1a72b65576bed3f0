// Reads nodes. A group adds its members to the scenario, as if they were written there under its name.
#include "base/text.hpp"
#include "scenario/parse/group_file.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace roadloom {

namespace {

void read_group_file(const KeyValue& value, GroupUse& use) {
    use.file = read_path(value, value.reading.folder);
    if (const auto why = use.file.empty() ? std::nullopt : value.reading.files.why_missing(use.file)) {
        value.error(*why);
        use.file.clear();
    }
}

void read_with(const KeyValue& value, GroupUse& use) {
    use.given = value.at_most(limits::most_group_entries, "parameters").entries();
}

void read_members(const KeyValue& value, GroupUse& use) {
    use.members = value.at_most(limits::most_nodes, "members").entries();
}

void read_interchange_kind(const KeyValue& value, GroupUse& use) {
    const auto kind = value.as<std::size_t>();
    use.file = kind ? fmt::format("groups/{}.yaml", value.form.words[*kind]) : "";
}

/// Each road through an interchange has one cross section.
void read_interchange_ports(const KeyValue& value, GroupUse& use) {
    const YamlMap ports = value.map({"BOTTOM_1", "TOP_1", "LEFT_1", "RIGHT_1"});
    for (const auto& [road, first, second] :
         {std::array{"main_road", "BOTTOM_1", "TOP_1"}, std::array{"crossing_road", "LEFT_1", "RIGHT_1"}}) {
        if (ports[first] && ports[second] && ports[first].text() != ports[second].text())
            ports[second].error(fmt::format("it lies on one road with {}, so give both the same cross section", first));
        if (const YamlValue port = ports[first] ? ports[first] : ports[second]; port && port.text())
            use.parameters[road] = port.tree();
    }
}

void read_interchange_control(const KeyValue& value, GroupUse& use) {
    use.given.push_back(value);
}

/// They are all that its members' kinds have, so the schema does not spell them out.
const ValueForm some_more_keys = by_name(by_name(any_value));

const KeyTable<GroupUse> group_keys{
    {"file", a_text, read_group_file, required, "The path of the group's file"},
    {"with", by_name(any_value), read_with, "", "Values for its parameters"},
    {"members", some_more_keys, read_members, "", "By a member's name in the file, keys to add to its own"}};

const KeyTable<GroupUse> interchange_keys{
    {"template", one_of({"interchange"}), {}, required, "Two roads that cross on a bridge, with ramps between them"},
    {"kind", one_of({"cloverleaf", "diamond"}), read_interchange_kind, "cloverleaf",
     "With loops, or with two junctions on the crossing road"},
    {"ports", by_name(a_name), read_interchange_ports, "", "By name, the cross section of that port's road"},
    {"control", any_value, read_interchange_control, "", "Of a diamond's two junctions. By default, signals."},
    {"members", some_more_keys, read_members, "", "By a member's name, keys to add to its own"}};

/// Those of the nodes' keys that a group passes on to its members.
const KeyTable<GroupUse> passed_on_keys{
    {"traffic", any_of({one_of({"none"}), section_of({&traffic_keys})}), {}, "", "In place of the scenario's"},
    {"crowds", any_of({one_of({"none"}), section_of({&crowd_keys})}), {}, "", "In place of the scenario's"},
    {"fog", any_of({one_of({"none"}), or_formula(a_fog_range)}), {}, "", "The range of sight in the group, or none"},
    {"trial",
     any_of({a_flag, one_of({"continues"})}),
     {},
     "false",
     "A trial begins at the port by which it is entered, and lasts through all of it"}};

bool is_interchange(const YamlValue& entry) {
    const YamlPart tree = entry.is_map() ? entry.tree() : nullptr;
    return tree && std::ranges::any_of(tree->children, [](const YamlChild& child) {
               return lower_case(child.key->text) == "template" && lower_case(child.value->text) == "interchange";
           });
}

/// Gives a member what its group says, where it does not say otherwise.
void join_group(NodeDescription& member, const NodeDescription& group, ScenarioReading& reading) {
    member.groups = group.groups;
    member.groups.push_back(group.name);
    RoadSettings& own = member.settings;
    own.cross_section = own.cross_section ? own.cross_section : group.settings.cross_section;
    for (const Side side : {Side::left, Side::right})
        if (!own.landscape[side].type)
            own.landscape[side].type = group.settings.landscape[side].type;
    std::vector<NodeParameter>& parameters = member.node.parameters;
    if (std::ranges::count(parameters, NodeParameter::Target::fog, &NodeParameter::target) == 0)
        std::ranges::copy(group.node.parameters, std::back_inserter(parameters));
    if (member.node.trial != TrialRole::none)
        add_error(reading.diagnostics, member.name.source,
                  "trial: give this where the group is used, and not to one of its members");
    member.node.trial = group.node.trial == TrialRole::none ? TrialRole::none : TrialRole::continues;
}

/// The node on which a driver who enters by that port finds themself; without a name, by the first. Null after a fault.
NodeDescription* member_at(NodeDescription* node, std::string port, std::span<NodeDescription> nodes) {
    for (std::size_t depth = 0; node != nullptr && depth <= limits::deepest_groups; ++depth) {
        const auto* group = std::get_if<GroupDescription>(&node->shape);
        if (group == nullptr)
            return node;
        const auto entry =
            std::ranges::find_if(group->ports, [&](const auto& each) { return port.empty() || each.first == port; });
        const std::string_view target = entry != group->ports.end() ? std::string_view(entry->second.value) : "";
        const std::size_t dot = std::min(target.find('.'), target.size());
        const auto found = std::ranges::find_if(
            nodes, [&](const NodeDescription& each) { return each.name.value == trimmed(target.substr(0, dot)); });
        port = upper_case(trimmed(target.substr(std::min(dot + 1, target.size()))));
        node = found != nodes.end() ? &*found : nullptr;
    }
    return nullptr;
}

void add_nodes(const YamlValue& section, const NodeDescription* group, Scenario& scenario, ScenarioReading& reading);

void add_group(const YamlValue& entry, const NodeDescription* outer, const Scenario& defaults, Scenario& scenario,
               ScenarioReading& reading) {
    const bool is_built_in = is_interchange(entry);
    const YamlMap map = (entry.as_text() ? entry.with_tree(as_map_of_file(entry.tree())) : entry)
                            .map(names_of(is_built_in ? interchange_tables() : group_tables()));
    NodeDescription group = read_node_settings(entry, map, defaults, reading);
    if (outer != nullptr)
        join_group(group, *outer, reading);
    const KeyTable<GroupUse>& keys = is_built_in ? interchange_keys : group_keys;
    GroupUse use = keys.defaults();
    use.source = entry.key_source();
    keys.read(map, use, reading);
    if (group.groups.size() >= limits::deepest_groups)
        throw InputError(
            fmt::format("groups may lie {} deep within each other; does this file use itself?", limits::deepest_groups),
            use.source);

    const std::size_t index = scenario.nodes.size();
    scenario.nodes.emplace_back(); // it comes before its members
    read_group_use(group, use, scenario, reading, add_nodes);
    std::get<GroupDescription>(group.shape).interchange = is_built_in ? use.file.stem().string() : "";
    scenario.unread.nodes = scenario.unread.nodes || std::get<GroupDescription>(group.shape).faulty;
    for (const auto& [port, target] : std::get<GroupDescription>(group.shape).ports)
        if (NodeDescription* member = member_at(&group, port, std::span(scenario.nodes).subspan(index));
            member != nullptr && group.node.trial == TrialRole::begins)
            member->node.trial = TrialRole::begins;
    group.node = {};
    scenario.nodes[index] = std::move(group);
}

void add_nodes(const YamlValue& section, const NodeDescription* group, Scenario& scenario, ScenarioReading& reading) {
    const Scenario defaults =
        group != nullptr ? Scenario{.defaults = group->settings, .traffic = group->traffic, .crowds = group->crowds}
                         : Scenario{};
    const Scenario& around = group != nullptr ? defaults : scenario;
    const auto read_node = section.key() == "courses" ? read_course_node
                           : section.key() == "areas" ? read_area_node
                                                      : read_map_node;
    for (const YamlValue& entry : section.entries()) {
        if (group != nullptr && scenario.nodes.size() > limits::most_nodes)
            throw InputError(
                fmt::format("with the members of its groups, a scenario may have {} nodes at most", limits::most_nodes),
                group->name.source);
        if (section.key() == "groups" || (section.key() == "areas" && is_interchange(entry))) {
            add_group(entry, group, around, scenario, reading);
            continue;
        }
        NodeDescription node = read_node(entry, around, reading);
        if (group != nullptr)
            join_group(node, *group, reading);
        scenario.nodes.push_back(std::move(node));
    }
}

} // namespace

KeyLists group_tables() {
    return {&group_keys, &road_keys, &land_keys, &passed_on_keys};
}

KeyLists interchange_tables() {
    return {&interchange_keys, &road_keys, &land_keys, &passed_on_keys};
}

void read_nodes(const KeyValue& section, Scenario& scenario) {
    add_nodes(section, nullptr, scenario, section.reading);
}

void start_within_group(Scenario& scenario) {
    Name& start = scenario.start.node;
    const auto named = std::ranges::find_if(
        scenario.nodes, [&](const NodeDescription& node) { return node.name.value == start.value; });
    if (named == scenario.nodes.end())
        return;
    const NodeDescription* first = member_at(&*named, "", scenario.nodes);
    start.value = first != nullptr ? first->name.value : "";
}

} // namespace roadloom
