// Reads nodes. A group adds its members to the scenario, as if they were written there under its name.
#include "base/text.hpp"
#include "scenario/parse/sections.hpp"
#include "scenario/yaml/substitution.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <set>

namespace roadloom {

namespace {

using YamlPart = std::shared_ptr<const YamlNode>;

/// Where a group is used.
struct GroupUse {
    std::filesystem::path file; ///< relative where it is built in
    YamlParameters parameters;
    std::vector<YamlValue> given;   ///< the entries that set them
    std::vector<YamlValue> members; ///< by name, the keys that each gets besides its own
    Source source;
};

YamlPart part_with_text(std::string text, const Source& source) {
    return std::make_shared<const YamlNode>(YamlNode{.line = source.line,
                                                     .column = source.column,
                                                     .text = std::move(text),
                                                     .file = std::make_shared<const std::string>(source.file)});
}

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
     "A trial begins at its first port, and lasts through all of it"}};

void read_place_point(const KeyValue& value, PlaceDescription& place) {
    if (const auto point = value.pair<double>({"x", "y"}))
        place.at = {point->front(), point->back()};
}

const KeyTable<PlaceDescription> place_keys{
    {"at", pair_of(a_length(limits::coordinate)), read_place_point, required, "[x, y] in the group's frame"},
    {"height", a_length(limits::height), &PlaceDescription::height, "0 m", "In the group's frame"},
    {"heading", an_angle({-4 * pi, 4 * pi}), &PlaceDescription::heading, "0 deg",
     "Into the node, anticlockwise from x"}};

constexpr std::array<std::string_view, 4> node_sections{"courses", "areas", "maps", "groups"};

/// The map with the other's entries in place of its own.
YamlPart with_entries(const YamlPart& map, const YamlNode& more) {
    YamlNode merged = *map;
    for (const YamlChild& entry : more.children) {
        std::erase_if(merged.children,
                      [&](const YamlChild& old) { return lower_case(old.key->text) == lower_case(entry.key->text); });
        merged.children.push_back(entry);
    }
    return std::make_shared<const YamlNode>(std::move(merged));
}

/// A single word under `maps` or `groups` is the file.
YamlPart as_map_of_file(const YamlPart& value) {
    if (value->kind != YamlNode::Kind::text)
        return value;
    YamlNode map{.kind = YamlNode::Kind::map, .line = value->line, .column = value->column, .file = value->file};
    map.children.push_back({part_with_text("file", {*value->file, value->line, value->column}), value});
    return std::make_shared<const YamlNode>(std::move(map));
}

bool is_interchange(const YamlValue& entry) {
    const YamlPart tree = entry.is_map() ? entry.tree() : nullptr;
    return tree && std::ranges::any_of(tree->children, [](const YamlChild& child) {
               return lower_case(child.key->text) == "template" && lower_case(child.value->text) == "interchange";
           });
}

void add_nodes(const YamlValue& section, const NodeDescription* group, Scenario& scenario, ScenarioReading& reading);

/// Reads a group's file for one use.
class GroupReader {
public:
    GroupReader(NodeDescription& group, const GroupUse& use, Scenario& scenario, ScenarioReading& reading)
        : group_(group), shape_(group.shape.emplace<GroupDescription>()), use_(use), scenario_(scenario),
          reading_(reading) {}

    void read() {
        const std::size_t known = reading_.diagnostics.size();
        const YamlValue file =
            use_.file.empty() ? YamlValue() : read_yaml(reading_.files, use_.file, reading_.diagnostics);
        if (file && !file.is_map())
            file.error("this is not a group; one has 'key: value' lines, among them its 'ports'");
        shape_.faulty = !file.is_map();
        if (shape_.faulty)
            return;
        const YamlMap top = file.with_tree(filled_in(file))
                                .map({"parameters", "ports", "places", "cross_sections", "courses", "areas", "maps",
                                      "groups", "connections", "rules"});
        shape_.faulty = has_error(std::span(reading_.diagnostics).subspan(known));
        if (shape_.faulty)
            return;
        const std::filesystem::path folder =
            std::exchange(reading_.folder, use_.file.is_absolute() ? use_.file.parent_path() : reading_.folder);
        read_parts(top);
        reading_.folder = folder;
    }

private:
    std::string full(std::string_view name) const { return fmt::format("{}_{}", group_.name.value, name); }
    /// The member that the text begins with gets its full name.
    Name full(const Name& name) const { return {name.value.empty() ? "" : full(name.value), name.source}; }

    /// With its parameters, and the use's keys for its members. What is built in counts as written at the use.
    YamlPart filled_in(const YamlValue& file) {
        YamlPart tree = file.tree();
        if (use_.file.is_relative()) {
            const YamlPart at = part_with_text("", use_.source);
            tree = mapped_tree(tree, [&](YamlNode& node) {
                std::tie(node.file, node.line, node.column) = std::tie(at->file, at->line, at->column);
            });
        }
        YamlNode top = *tree;
        const auto is_declaration = [](const YamlChild& child) { return lower_case(child.key->text) == "parameters"; };
        const auto declared = std::ranges::find_if(top.children, is_declaration);
        const YamlParameters values =
            parameters(declared != top.children.end() ? file.with_tree(declared->value) : YamlValue());
        std::erase_if(top.children, is_declaration);
        top = *substituted(std::make_shared<const YamlNode>(top), values, reading_.diagnostics);
        for (YamlChild& section : top.children)
            if (std::ranges::count(node_sections, lower_case(section.key->text)) > 0 &&
                section.value->kind == YamlNode::Kind::map)
                section.value = with_members_named(*section.value);
        for (const YamlValue& member : use_.members)
            if (std::ranges::count(members_, member.key()) == 0)
                member.key_error(fmt::format("the group has no member {}{}", in_quotes(member.key()),
                                             spelling_hint(member.key(), members_)));
        return std::make_shared<const YamlNode>(std::move(top));
    }

    YamlParameters parameters(const YamlValue& declared) const {
        const bool keeps_right = scenario_.network.drive_on == Side::right;
        const std::optional<Name>& section =
            group_.settings.cross_section ? group_.settings.cross_section : scenario_.defaults.cross_section;
        const YamlParameters built_in{
            {"name", part_with_text(group_.name.value, use_.source)},
            {"drive_on", part_with_text(keeps_right ? "right" : "left", use_.source)},
            {"offside", part_with_text(keeps_right ? "left" : "right", use_.source)},
            {"cross_section", part_with_text(section.value_or(Name{}).value, use_.source)},
            {"speed_limit", part_with_text(fmt::format("{} m/s", group_.settings.speed_limit), use_.source)}};
        YamlParameters values = built_in;
        Words names;
        for (const YamlValue& entry : declared.at_most(limits::most_group_entries, "parameters").entries()) {
            names.push_back(entry.key());
            const auto given = std::ranges::find(use_.given, entry.key(), &YamlValue::key);
            if (!is_name(entry.key()) || is_digit(entry.key()[0]))
                entry.key_error(fmt::format("a parameter cannot be called {}: a name has only letters, digits and '_', "
                                            "and starts with no digit",
                                            in_quotes(entry.key())));
            else if (given == use_.given.end() && entry.is_word("required"))
                add_error(reading_.diagnostics, use_.source,
                          fmt::format("the group needs a value for '{}', under 'with'", entry.key()));
            values[entry.key()] =
                given != use_.given.end() ? given->tree() : substituted(entry.tree(), built_in, reading_.diagnostics);
        }
        for (const YamlValue& given : use_.given)
            if (std::ranges::count(names, given.key()) == 0)
                given.key_error(fmt::format("{} has no parameter {}{}",
                                            use_.file.is_relative() ? "a " + use_.file.stem().string() : "the group",
                                            in_quotes(given.key()),
                                            use_.file.is_relative() ? "" : spelling_hint(given.key(), names)));
        for (const auto& [name, value] : use_.parameters)
            values[name] = value;
        return values;
    }

    YamlPart with_members_named(YamlNode section) {
        for (YamlChild& member : section.children) {
            const auto more = std::ranges::find(use_.members, members_.emplace_back(member.key->text), &YamlValue::key);
            if (more != use_.members.end() && !more->entries().empty() && member.value->kind != YamlNode::Kind::list)
                member.value = with_entries(as_map_of_file(member.value), *more->tree());
            member.key =
                part_with_text(full(member.key->text), {*member.key->file, member.key->line, member.key->column});
        }
        return std::make_shared<const YamlNode>(std::move(section));
    }

    void read_parts(const YamlMap& top) {
        const std::size_t first = scenario_.nodes.size();
        for (const std::string_view section : node_sections)
            add_nodes(top[section], &group_, scenario_, reading_);
        for (NamedCrossSection& section : read_cross_sections(top["cross_sections"], reading_)) {
            for (NodeDescription& member : std::span(scenario_.nodes).subspan(first))
                rename_cross_section(member, section.name);
            section.name = full(section.name);
            scenario_.cross_sections.push_back(std::move(section));
        }
        read_ports_and_places(top);
        for (const YamlValue& entry : top["connections"].entries())
            add_connection(read_connection(entry, reading_));
        for (const YamlValue& item :
             top["rules"]
                 .at_most(limits::most_rules - std::min(limits::most_rules, scenario_.rules.size()), "more rules")
                 .items()) {
            RuleDescription& rule = scenario_.rules.emplace_back(read_rule(item, reading_));
            if (rule.rule.has_node() && std::ranges::count(members_, rule.node.value) > 0)
                rule.node = full(rule.node);
        }
    }

    void rename_cross_section(NodeDescription& member, const std::string& own) const {
        const auto rename = [&](std::optional<Name>& name) {
            if (name && name->value == own)
                name = full(*name);
        };
        rename(member.settings.cross_section);
        if (auto* area = std::get_if<AreaDescription>(&member.shape))
            std::ranges::for_each(area->port_cross_sections, rename);
    }

    void read_ports_and_places(const YamlMap& top) {
        std::set<std::string> seen;
        for (const YamlValue& entry : top.required("ports").at_most(limits::most_group_entries, "ports").entries())
            if (is_name(entry.key()) && seen.insert(upper_case(entry.key())).second)
                shape_.ports.emplace_back(upper_case(entry.key()), full(read_name(entry)));
            else
                entry.key_error(fmt::format(
                    "a port cannot be called {}: each has a name of its own, with only letters, digits and '_'",
                    in_quotes(entry.key())));
        if (top["ports"].is_empty())
            top["ports"].error("a group needs a port, as in {IN: approach.BEGIN}");
        shape_.faulty = shape_.ports.empty();
        for (const YamlValue& entry : top["places"].at_most(limits::most_group_entries, "places").entries()) {
            PlaceDescription& place = shape_.places.emplace_back(place_keys.defaults());
            place.port = full(Name{entry.key(), entry.key_source()});
            place_keys.read(entry, place, reading_);
        }
    }

    void add_connection(ConnectionDescription connection) {
        if (connection.alternatives.size() > 1 ||
            (!connection.alternatives.empty() && connection.alternatives.front().when))
            add_error(reading_.diagnostics, connection.from.source,
                      "connections: a group is laid as a whole, so there is no choice within it; make this a port of "
                      "the group, and choose where it is used");
        connection.from = full(connection.from);
        for (AlternativeDescription& alternative : connection.alternatives)
            alternative.to = full(alternative.to);
        connection.is_inner = true;
        scenario_.connections.push_back(std::move(connection));
    }

    NodeDescription& group_;
    GroupDescription& shape_;
    const GroupUse& use_;
    Scenario& scenario_;
    ScenarioReading& reading_;
    Words members_; // as the file names them
};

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

/// The node on which a driver who enters by its first port finds themself. Null after a fault.
NodeDescription* first_member(NodeDescription* node, std::span<NodeDescription> nodes) {
    std::string port;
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
    GroupReader(group, use, scenario, reading).read();
    scenario.unread.nodes = scenario.unread.nodes || std::get<GroupDescription>(group.shape).faulty;
    if (NodeDescription* first = first_member(&group, std::span(scenario.nodes).subspan(index));
        first != nullptr && group.node.trial == TrialRole::begins)
        first->node.trial = TrialRole::begins;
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
    const NodeDescription* first = first_member(&*named, scenario.nodes);
    start.value = first != nullptr ? first->name.value : "";
}

} // namespace roadloom
