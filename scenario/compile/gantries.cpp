// Gantries, and the rules that set them.
#include "scenario/compile/sign_places.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <set>
#include <utility>

namespace roadloom {
namespace {

constexpr double least_gantry_spacing = 20; // m

/// The bits of those of the lanes that lie under a gantry. They are added to `found`.
std::uint32_t closed_panels(const std::vector<Given<int>>& closed, const std::vector<int>& lanes,
                            const std::string& gantry, std::set<int>& found, Compilation& state) {
    std::uint32_t bits = 0;
    for (const auto& [lane, source] : closed) {
        const auto panel = static_cast<std::size_t>(std::ranges::find(lanes, lane) - lanes.begin());
        if (panel >= std::min(lanes.size(), GantryFace::most_lanes))
            continue;
        found.insert(lane);
        bits |= 1U << panel;
        if (std::cmp_equal(std::popcount(bits), lanes.size()))
            state.error(source, fmt::format("closed: that closes every lane under '{}'; one must stay open", gantry));
    }
    return bits;
}

void check_lanes_found(const std::vector<Given<int>>& closed, const std::set<int>& found, const std::set<int>& all,
                       Compilation& state) {
    for (const auto& [lane, source] : closed)
        if (!found.contains(lane) && !all.empty())
            state.error(source, fmt::format("closed: there is no panel over lane {}; the lanes there are {}", lane,
                                            fmt::join(all, ", ")));
}

/// Empty for none, and after an error.
std::string warning_named(const Name& name, Compilation& state) {
    const auto design = sign_of_country(name, "warning", state);
    if (design && design->takes_text())
        state.error(name.source,
                    fmt::format("warning: '{}' needs a text of its own, so it cannot be one", design->name));
    return design ? design->name : "";
}

GantryFace first_face(const GantryDescription& description, const std::vector<int>& lanes, Compilation& state) {
    const auto& [limit, closed, warning, text] = description.face;
    GantryFace face{.text = text.value_or("")};
    if (limit)
        face.limit = state.network.country->signed_limit(limit->value.value);
    if (warning)
        face.warning = warning_named(*warning, state);
    if (std::set<int> found; closed) {
        face.closed = closed_panels(*closed, lanes, description.name, found, state);
        check_lanes_found(*closed, found, {lanes.begin(), lanes.end()}, state);
    }
    return face;
}

void check_gantry_spacing(const Gantry& gantry, const std::vector<Gantry>& others, const Source& source,
                          Compilation& state) {
    for (const Gantry& other : others)
        if (other.facing == gantry.facing && std::abs(other.s - gantry.s) < least_gantry_spacing) {
            const bool goes_before = gantry.s < other.s && other.s >= least_gantry_spacing;
            state.error(source, fmt::format("s: it would hide the gantry '{}'; the nearest place is at {:g} m",
                                            other.name, other.s + (goes_before ? -1 : 1) * least_gantry_spacing));
        }
}

/// The names of the gantries that an action is for.
std::set<std::string> gantries_meant(const GantryActionDescription& action, const NodeDescription& node,
                                     Compilation& state) {
    NameTable all("gantry");
    for (const GantryDescription& gantry : node.signs.gantries)
        all.add(gantry.name);
    if (all.names().empty())
        state.error(action.node.source, fmt::format("gantry: '{}' has no 'gantries'", node.name.value));
    if (all.names().empty() || action.names.empty())
        return {all.names().begin(), all.names().end()};
    std::set<std::string> names;
    for (const Name& name : action.names)
        if (all.resolve(name, "name", state.diagnostics))
            names.insert(name.value);
    return names;
}

/// Without its gantry and its closed lanes.
SignCommand common_command(const GantryActionDescription& action, std::size_t node, Compilation& state) {
    SignCommand command = action.is_blank ? SignCommand{node, "", Parameter{}, 0, "", ""} : SignCommand{node};
    if (action.face.limit)
        command.limit = action.face.limit->value;
    if (action.face.warning)
        command.warning = warning_named(*action.face.warning, state);
    if (action.face.text)
        command.text = action.face.text;
    return command;
}

void add_gantry_commands(const GantryActionDescription& action, std::size_t index, Rule& rule, Compilation& state) {
    const Node& node = state.network.nodes[index];
    const std::set<std::string> meant = gantries_meant(action, state.scenario.nodes[index], state);
    const SignCommand common = common_command(action, index, state);
    if (meant.empty() || (node.course() == nullptr && node.map() == nullptr))
        return;
    std::set<int> found;
    std::set<int> all;
    for (std::size_t road = 0; road < node.model().facts.size(); ++road) {
        std::optional<Road> form;
        for (const Gantry& gantry : node.model().facts[road].gantries) {
            if (!meant.contains(gantry.name))
                continue;
            SignCommand& command = rule.signs.emplace_back(common);
            command.gantry = gantry.name;
            if (!action.face.closed)
                continue;
            if (!form)
                form = road_for_signs(node, road);
            const std::vector<int> lanes = lanes_under(*form, gantry);
            all.insert(lanes.begin(), lanes.end());
            command.closed = closed_panels(*action.face.closed, lanes, gantry.name, found, state);
        }
    }
    if (action.face.closed)
        check_lanes_found(*action.face.closed, found, all, state);
}

} // namespace

void compile_gantries(const SignsDescription& description, const Node& node, RoadModel& model, Compilation& state) {
    std::map<std::size_t, Road> roads;
    for (const GantryDescription& each : description.gantries) {
        const Source& source = each.place.source;
        if (node.area() != nullptr)
            return state.error(source, "gantries: an area has none; put it on a course that leads here");
        const std::optional<SignPlace> place = place_of_sign(each.place, node, false, 0, state);
        if (place && place->site.facing == Facing::both)
            state.error(each.place.towards->source, "towards: a gantry faces one way; give the other its own");
        if (!place || place->site.facing == Facing::both)
            continue;
        if (!roads.contains(place->road))
            roads[place->road] = road_for_signs(node, place->road);
        check_room_overhead(*place, roads[place->road], node, source, state);
        Gantry gantry{place->site.s, place->site.facing, each.name};
        gantry.first = first_face(each, lanes_under(roads[place->road], gantry), state);
        check_gantry_spacing(gantry, model.facts[place->road].gantries, source, state);
        model.facts[place->road].gantries.push_back(std::move(gantry));
    }
}

void compile_sign_action(const RuleDescription& description, Rule& rule, Compilation& state) {
    for (const GantryActionDescription& action : description.sign.gantries)
        if (const auto node = state.names.nodes.resolve(action.node, "node", state.diagnostics))
            add_gantry_commands(action, *node, rule, state);
}

} // namespace roadloom
