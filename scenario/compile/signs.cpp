// The country, and the signs that a node names.
#include "base/text.hpp"
#include "network/roads/junction_lines.hpp"
#include "network/roads/line_paint.hpp"
#include "scenario/compile/sign_places.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/parse/countries.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

SignKind kind_of_design(const std::string& name) {
    for (std::size_t index = 0; index < sign_kind_names.size(); ++index)
        if (design_name(static_cast<SignKind>(index)) == name)
            return static_cast<SignKind>(index);
    return SignKind::text;
}

/// A limit's text may be a speed with its unit, which the country then writes in its own.
RoadSign limit_with_text(const Name& text, Compilation& state) {
    const Country& country = *state.network.country;
    const bool is_bare = std::ranges::all_of(text.value, is_digit);
    const std::string unit = country.speed_unit == SpeedUnit::mph ? " mph" : " km/h";
    std::vector<Diagnostic> faults;
    const auto speed =
        built_in_yaml(is_bare ? text.value + unit : text.value, faults).quantity(Dimension::speed, limits::speed);
    if (!speed)
        state.error(text.source, "text: a limit needs a number such as 80, or a speed such as '50 mph'");
    return country.limit_sign(speed.value_or(1));
}

std::vector<RoadSign> named_signs(const SignDescription& description, Compilation& state) {
    std::vector<RoadSign> signs;
    bool has_used_text = false;
    for (const Name& name : description.names) {
        const auto design = sign_of_country(name, "sign", state);
        has_used_text = has_used_text || !design || design->takes_text();
        if (!design)
            continue;
        const SignKind kind = kind_of_design(design->name);
        if (design->takes_text() && !description.text)
            state.error(name.source, fmt::format("sign: '{}' needs a 'text'", design->name));
        else if (kind == SignKind::speed_limit && description.text)
            signs.push_back(limit_with_text(*description.text, state));
        else
            signs.push_back({.kind = kind,
                             .text = design->takes_text() ? description.text->value : "",
                             .design = kind == SignKind::text ? design : nullptr});
    }
    if (description.text && !has_used_text)
        state.error(description.text->source, "text: none of these signs takes one; add 'plate' to them");
    return signs;
}

/// One board for all, or overhead one for each.
std::vector<RoadSign> direction_signs(const SignDescription& description, bool is_motorway, Compilation& state) {
    const Country& country = *state.network.country;
    NameTable styles("style");
    for (const auto& [name, style] : country.directions)
        styles.add_keyword(name);
    if (country.signs.empty()) // its file has faults
        styles.set_incomplete();
    const Name usual{is_motorway ? "motorway" : "ordinary", description.place.source};
    const auto index = styles.resolve(description.style.value_or(usual), "style", state.diagnostics);
    if (!index)
        return {};
    const DirectionStyle& style = country.directions.at(styles.names()[*index]);
    if (!description.is_overhead)
        return {direction_sign(description.directions, style, false)};
    std::vector<RoadSign> signs;
    signs.reserve(description.directions.size());
    for (const Direction& direction : description.directions)
        signs.push_back(direction_sign({direction}, style, true));
    return signs;
}

bool is_on_motorway(const Node& node, const Road& road, const SignDescription& description) {
    if (node.area() == nullptr)
        return road_kind(road, road.section_at(description.place.s.value)) == RoadKind::motorway;
    const std::size_t port = node.port_named(description.place.port->value).value_or(0);
    return road_kind(road, lane_section(node.ports[port].cross_section)) == RoadKind::motorway;
}

/// `roads` keeps those of the node that have been needed.
void add_sign_sites(const SignDescription& description, const Node& node, RoadModel& model,
                    std::map<std::size_t, Road>& roads, Compilation& state) {
    std::vector<RoadSign> signs = named_signs(description, state);
    const std::optional<SignPlace> rough = place_of_sign(description.place, node, false, 0, state);
    if (!rough)
        return;
    if ((description.is_overhead || !description.directions.empty()) && !roads.contains(rough->road))
        roads[rough->road] = road_for_signs(node, rough->road);
    if (description.is_overhead)
        check_room_overhead(*rough, roads[rough->road], node, description.place.source, state);
    if (!description.directions.empty())
        std::ranges::move(direction_signs(description, is_on_motorway(node, roads[rough->road], description), state),
                          std::inserter(signs, signs.begin()));
    double width = 0;
    for (const RoadSign& sign : signs)
        width = std::max(width, description.is_overhead ? 0 : state.network.country->size_of(sign).x);
    for (const SignSide side : {SignSide::near, SignSide::far})
        if (description.side == side || description.side == SignSide::both)
            if (auto place = place_of_sign(description.place, node, side == SignSide::far, width, state)) {
                place->site.signs = signs;
                place->site.is_overhead = description.is_overhead;
                model.facts[place->road].signs.push_back(std::move(place->site));
            }
}

bool names_signs(const NodeDescription& node) {
    return !node.signs.signs.empty() || !node.signs.gantries.empty() || node.signs.lane_signs;
}

/// Read once. A scenario that names neither a country nor a sign does not keep the files.
std::shared_ptr<const Country> installed_country() {
    static const std::shared_ptr<const Country> country = [] {
        ScenarioFiles files;
        return unnamed_country(files);
    }();
    return country;
}

} // namespace

void compile_signs(const NodeDescription& description, Node& node, Compilation& state) {
    if (auto* area = std::get_if<Area>(&node.shape))
        colour_junction_lines(*area, state.network.country->markings);
    RoadModel* model = names_signs(description) ? own_model(node) : nullptr;
    if (model == nullptr)
        return;
    std::map<std::size_t, Road> roads;
    for (const SignDescription& sign : description.signs.signs)
        add_sign_sites(sign, node, *model, roads, state);
    compile_gantries(description.signs, node, *model, state);
    if (description.signs.lane_signs)
        compile_lane_signs(*description.signs.lane_signs, node, *model, state);
}

void compile_country(Compilation& state) {
    const auto& [is_named, country] = state.scenario.country;
    if (country)
        state.network.country = country;
    else if (!is_named)
        state.network.country =
            std::ranges::any_of(state.scenario.nodes, names_signs) ? unnamed_country(state.files) : installed_country();
}

} // namespace roadloom
