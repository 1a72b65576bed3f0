#include "base/text.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

/// Reads one area, and marks it as faulty where a value that shapes it is lost.
class AreaReader {
public:
    AreaDescription read(const YamlMap& map) {
        AreaSpec& spec = area_.spec;
        spec.source = map.whole().key_source();
        area_.faulty = !map || map.has_stray_key();
        spec.shape =
            kept(map["template"], map["template"].keyword<AreaTemplate>(
                                      {"crossroads", "roundabout", "t_junction", "on_ramp", "off_ramp", "transition"}));
        read_size(map["size"]);
        read_ports(map["ports"]);
        for (const YamlValue& lane : at_most(limits::most_area_lanes, "lanes", map["lanes"], map["lanes"].items()))
            read_lane(lane);
        read_control(map["control"]);
        return std::move(area_);
    }

private:
    template <typename T>
    std::optional<T> kept(const YamlValue& value, std::optional<T> result) {
        area_.faulty = area_.faulty || (value && !result);
        return result;
    }

    template <typename T>
    std::vector<T> at_most(std::size_t most, std::string_view noun, const YamlValue& value, std::vector<T> parts) {
        if (parts.size() > most) {
            value.error(fmt::format("there may be {} {} at most", most, noun));
            parts.clear();
        }
        area_.faulty = area_.faulty || (value && parts.empty() && !value.is_empty());
        return parts;
    }

    /// The values of a list of two. Where there is no such list, both are absent.
    std::vector<YamlValue> pair(const YamlValue& value, const Words& form) {
        std::vector<YamlValue> parts = value.tuple(form);
        area_.faulty = area_.faulty || (value && !parts[0]);
        return parts;
    }

    std::string port_name(const YamlValue& value) {
        std::string name = upper_case(read_name(value).value);
        area_.faulty = area_.faulty || name.empty();
        return name;
    }

    void read_size(const YamlValue& value) {
        const auto size = pair(value, {"width", "length"});
        const auto width = kept(size[0], size[0].quantity(Dimension::length, limits::area_size));
        const auto length = kept(size[1], size[1].quantity(Dimension::length, limits::area_size));
        if (width && length)
            area_.spec.size = Vec2{*width, *length};
    }

    void read_ports(const YamlValue& value) {
        std::set<std::string> seen;
        for (const YamlValue& entry : at_most(limits::most_area_ports, "ports", value, value.entries())) {
            AreaPortSpec port{.name = upper_case(entry.key()), .source = entry.key_source()};
            if (!seen.insert(port.name).second) {
                entry.key_error(fmt::format("the port {} is given twice", in_quotes(port.name)));
                continue;
            }
            YamlValue cross_section = entry;
            if (!entry.as_text()) {
                const YamlMap map = entry.map({"at", "cross_section"});
                area_.faulty = area_.faulty || !map || map.has_stray_key();
                port.at = kept(map["at"], map["at"].quantity(Dimension::length, limits::coordinate));
                cross_section = map["cross_section"];
            }
            area_.spec.ports.push_back(std::move(port));
            area_.port_cross_sections.push_back(read_optional_name(cross_section));
        }
    }

    void read_lane(const YamlValue& value) {
        constexpr int most_lanes = 100;
        const YamlMap map = value.map({"from", "to", "lanes", "through", "yield"});
        AreaLaneSpec lane{
            .from = port_name(map.required("from")), .to = port_name(map.required("to")), .source = value.source()};
        const auto lanes = pair(map["lanes"], {"from", "to"});
        for (std::size_t end = 0; end < lanes.size(); ++end)
            lane.lanes.at(end) = static_cast<int>(kept(lanes[end], lanes[end].integer(1, most_lanes)).value_or(1));
        lane.through = at_most(limits::most_lane_points, "points", map["through"],
                               read_points(map["through"]).value_or(std::vector<Vec2>{}));
        lane.yields = map["yield"].flag().value_or(false);
        area_.spec.lanes.push_back(std::move(lane));
    }

    void read_control(const YamlValue& value) {
        AreaSpec& spec = area_.spec;
        YamlValue ports;
        if (value.is_map()) {
            ports = value.map({"priority"}).required("priority");
            for (const YamlValue& port : ports.is_text() ? std::vector{ports} : ports.items())
                spec.priority.push_back({.name = port_name(port), .source = port.source()});
            spec.control = spec.priority.empty() ? Control::none : Control::priority;
        } else {
            spec.control = value.keyword<Control>({"none", "priority", "right_before_left", "all_way_stop", "signals"})
                               .value_or(Control::none);
        }
        if (spec.priority.empty() && (spec.control == Control::priority || ports.is_empty())) {
            value.error("name the ports that have priority, as in {priority: [BOTTOM_1, TOP_1]}");
            spec.control = Control::none;
        }
    }

    AreaDescription area_;
};

} // namespace

Words area_keys() {
    return with_road_keys({"template", "size", "ports", "lanes", "control"});
}

AreaDescription read_area(const YamlMap& map) {
    return AreaReader().read(map);
}

} // namespace roadloom
