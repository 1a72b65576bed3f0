#include "scenario/parse/group_file.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <set>
#include <utility>

namespace roadloom {
namespace {

YamlPart part_with_text(std::string text, const Source& source) {
    return std::make_shared<const YamlNode>(YamlNode{.line = source.line,
                                                     .column = source.column,
                                                     .text = std::move(text),
                                                     .file = std::make_shared<const std::string>(source.file)});
}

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

class GroupReader {
public:
    GroupReader(NodeDescription& group, const GroupUse& use, Scenario& scenario, ScenarioReading& reading,
                MemberReader add_members)
        : group_(group), shape_(group.shape.emplace<GroupDescription>()), use_(use), scenario_(scenario),
          reading_(reading), add_members_(add_members) {}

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
            add_members_(top[section], &group_, scenario_, reading_);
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
                 .items())
            rename_members(scenario_.rules.emplace_back(read_rule(item, reading_)));
    }

    void rename_members(RuleDescription& rule) const {
        const auto rename = [&](Name& node) {
            if (std::ranges::count(members_, node.value) > 0)
                node = full(node);
        };
        if (rule.rule.has_node())
            rename(rule.node);
        for (SignalCommandDescription& command : rule.signal.commands)
            rename(command.node);
        for (GantryActionDescription& action : rule.sign.gantries)
            rename(action.node);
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
    MemberReader add_members_;
    Words members_; // as the file names them
};

} // namespace

YamlPart as_map_of_file(const YamlPart& value) {
    if (value->kind != YamlNode::Kind::text)
        return value;
    YamlNode map{.kind = YamlNode::Kind::map, .line = value->line, .column = value->column, .file = value->file};
    map.children.push_back({part_with_text("file", {*value->file, value->line, value->column}), value});
    return std::make_shared<const YamlNode>(std::move(map));
}

void read_group_use(NodeDescription& group, const GroupUse& use, Scenario& scenario, ScenarioReading& reading,
                    MemberReader add_members) {
    GroupReader(group, use, scenario, reading, add_members).read();
}

} // namespace roadloom
