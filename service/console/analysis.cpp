#include "base/data_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "records/formats/scenario_json.hpp"
#include "service/console/design.hpp"
#include "service/session/requests.hpp"

namespace roadloom {
namespace {

/// The keys and indices down to the last entry that starts at or before a place.
Json keys_to(const YamlNode& tree, const Source& place) {
    Json keys = Json::array();
    for (const YamlNode* node = &tree;;) {
        const auto after = std::ranges::find_if(node->children, [&](const YamlChild& child) {
            const YamlNode& first = child.key ? *child.key : *child.value;
            return std::pair(first.line, first.column) > std::pair(place.line, place.column);
        });
        if (after == node->children.begin())
            return keys;
        const YamlChild& child = *(after - 1);
        keys.push_back(child.key ? Json(child.key->text) : Json(after - 1 - node->children.begin()));
        node = child.value.get();
    }
}

Json lines_of_nodes(const YamlNode& tree) {
    Json lines = Json::array();
    for (const YamlChild& section : tree.children)
        if (const std::string name = lower_case(section.key->text);
            name == "courses" || name == "areas" || name == "maps" || name == "groups")
            for (const YamlChild& node : section.value->children)
                if (node.key)
                    lines.push_back({{"node", node.key->text}, {"line", node.key->line}});
    return lines;
}

Json ports_of_maps(const Network& network) {
    Json maps = Json::array();
    for (const Node& node : network.nodes)
        if (node.map() != nullptr || node.group() != nullptr) { // by kind: the text has all other ports
            Json ports = Json::array();
            for (const Port& port : node.ports)
                ports.push_back(port.name);
            maps.push_back({{"node", node.name}, {"ports", ports}});
        }
    return maps;
}

} // namespace

Json analysis_of(const DesignFile& file, const std::string& text) {
    std::vector<Diagnostic> faults;
    std::shared_ptr<const YamlNode> tree = parse_yaml_tree(text, "", faults);
    if (is_blank(text))
        tree = std::make_shared<const YamlNode>(YamlNode{.kind = YamlNode::Kind::map});
    else if (has_error(faults) || !tree || tree->kind != YamlNode::Kind::map)
        tree.reset();

    const Checked checked = is_blank(text) ? Checked{} : file.check(text);
    std::vector<Diagnostic> all = checked.diagnostics;
    if (checked.network)
        std::ranges::copy(guideline_breaches(*checked.network), std::back_inserter(all));
    Json diagnostics = Json::array();
    for (Diagnostic& diagnostic : all) {
        if (!file.is_named(diagnostic.source.file)) // the lines of a map or a land type are not the text's
            diagnostic = {diagnostic.severity, {}, to_string(diagnostic)};
        diagnostics.push_back(json_of(diagnostic));
        diagnostics.back()["keys"] = tree ? keys_to(*tree, diagnostic.source) : Json::array();
    }
    Json analysis{{"text", text},
                  {"ok", checked.network != nullptr},
                  {"diagnostics", diagnostics},
                  {"lines", tree ? lines_of_nodes(*tree) : Json::array()},
                  {"maps", checked.network ? ports_of_maps(*checked.network) : Json::array()}};
    analysis["tree"] = tree ? json_of_tree(*tree, true) : Json();
    return analysis;
}

Json catalogue() {
    Json names;
    const Json sections = json_of_yaml(read_bytes(data_folder() / "tables/cross_sections.yaml"));
    for (const auto& [name, section] : sections.items())
        names["cross_sections"].push_back(name);
    for (const std::filesystem::path& file : ScenarioFiles().built_in("land_types"))
        names["land_types"].push_back(file.stem().string());
    return names;
}

} // namespace roadloom
