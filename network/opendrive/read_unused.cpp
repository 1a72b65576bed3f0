#include "network/opendrive/read_parts.hpp"

#include <fmt/format.h>

namespace roadloom::opendrive {
namespace {

using UsedChildren = std::unordered_map<std::string_view, std::vector<std::string_view>>;

const UsedChildren& used_children() {
    static const UsedChildren used{
        {"OpenDRIVE", {"road", "junction", "controller", "header"}},
        {"header", {"offset", "geoReference"}},
        {"road", {"link", "type", "planView", "elevationProfile", "lateralProfile", "lanes", "objects", "signals"}},
        {"link", {"predecessor", "successor"}},
        {"type", {"speed", "line"}},
        {"planView", {"geometry"}},
        {"geometry", {"line", "arc", "spiral", "poly3", "paramPoly3"}},
        {"elevationProfile", {"elevation"}},
        {"lateralProfile", {"superelevation", "shape", "crossfall"}},
        {"lanes", {"laneOffset", "laneSection"}},
        {"laneSection", {"left", "center", "right"}},
        {"left", {"lane"}},
        {"center", {"lane"}},
        {"right", {"lane"}},
        {"lane", {"width", "roadMark", "link", "height", "speed", "border"}},
        {"roadMark", {"type", "explicit"}},
        {"explicit", {"line"}},
        {"objects", {"object", "bridge", "tunnel"}},
        {"object", {"repeat", "outline", "outlines"}},
        {"outlines", {"outline"}},
        {"outline", {"cornerRoad", "cornerLocal"}},
        {"signals", {"signal"}},
        {"controller", {"control"}},
        {"junction", {"connection", "controller"}},
        {"connection", {"laneLink"}}};
    return used;
}

/// It descends into used elements only, so no deeper than the table.
void count_unused(pugi::xml_node parent, std::map<std::string_view, std::size_t>& counts) {
    const auto used = used_children().find(parent.name());
    for (const pugi::xml_node child : parent.children()) {
        if (child.type() != pugi::node_element)
            continue;
        const std::string_view name = child.name();
        const bool is_further_outline = name == "outline" && !child.previous_sibling("outline").empty();
        if (used == used_children().end() || std::ranges::count(used->second, name) == 0 || is_further_outline)
            ++counts[name];
        else if (!child.first_child().empty())
            count_unused(child, counts);
    }
}

} // namespace

void report_unused(const Element& root) {
    std::map<std::string_view, std::size_t> counts;
    count_unused(root.node(), counts);
    if (counts.empty())
        return;
    constexpr std::size_t most_named = 20;
    std::vector<std::string> parts;
    for (const auto& [name, count] : counts)
        if (parts.size() < most_named)
            parts.push_back(fmt::format("{} <{:.40}>", count, name));
    if (counts.size() > most_named)
        parts.push_back(fmt::format("and {} other kinds", counts.size() - most_named));
    root.warn("unused", fmt::format("these elements are not used: {}", fmt::join(parts, ", ")));
}

} // namespace roadloom::opendrive
