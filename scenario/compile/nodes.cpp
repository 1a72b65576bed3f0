// A node's settings, shape and ports.
#include "base/assert.hpp"
#include "network/areas/area_builder.hpp"
#include "scenario/compile/steps.hpp"

namespace roadloom {
namespace {

/// Resolves the names in the settings. What they do not name comes from `base`.
Roadside resolved(const RoadSettings& settings, const Roadside& base, Catalogue& catalogue) {
    Roadside roadside{settings.cross_section ? catalogue.cross_section(*settings.cross_section) : base.cross_section,
                      settings.speed_limit};
    for (const Side side : {Side::left, Side::right}) {
        const auto& [given, type, curves] = settings.landscape[side];
        LandscapeSpec& spec = roadside.landscape[side] = given;
        spec.type = type ? catalogue.land_type(*type) : base.landscape[side].type;
        spec.height_curves = curves ? values_of(*curves) : base.landscape[side].height_curves;
    }
    return roadside;
}

void add_course(Node& node, const NodeDescription& description, const Roadside& settings, Compilation& state) {
    Course& course =
        node.shape.emplace<Course>(compile_course(std::get<CourseDescription>(description.shape), settings, state));
    if (std::ranges::any_of(node.parameters, &NodeParameter::shapes_path))
        course.line = nullptr;
    node.ports = {{"BEGIN", course.cross_section.reversed()}, {"END", course.cross_section}};
    for (const Side side : {Side::left, Side::right})
        if (const auto& curves = description.settings.landscape[side].height_curves; curves && !curves->empty())
            warn_past_end({curves->back().value.s, curves->back().source}, course.length, "height_curves", state);
}

/// Nothing where a cross section is missing.
std::optional<AreaSpec> complete_spec(const AreaDescription& description, const Roadside& settings,
                                      Compilation& state) {
    AreaSpec spec = description.spec;
    ROADLOOM_ASSERT(description.port_cross_sections.size() == spec.ports.size());
    const auto ramp = state.catalogue.cross_section({"ramp"});
    bool complete = settings.cross_section && ramp;
    for (std::size_t port = 0; port < spec.ports.size(); ++port) {
        if (const auto& name = description.port_cross_sections[port]) {
            spec.ports[port].cross_section = state.catalogue.cross_section(*name);
            complete = complete && spec.ports[port].cross_section;
        }
    }
    if (!complete)
        return std::nullopt;
    spec.cross_section = *settings.cross_section;
    spec.ramp_cross_section = *ramp;
    spec.speed_limit = settings.speed_limit;
    spec.drive_on = state.network.drive_on;
    return spec;
}

bool is_port_name(std::string_view name) {
    return port_heading(name).has_value();
}

/// False where a fault has left it unknown which ports there are.
bool add_area(Node& node, const AreaDescription& description, const Roadside& settings, Compilation& state) {
    const auto spec = complete_spec(description, settings, state);
    auto area = spec && !description.faulty ? build_area(*spec, state.diagnostics) : std::nullopt;
    if (area) {
        for (const AreaPort& port : area->ports)
            node.ports.push_back({port.name, port.cross_section});
    } else if (description.spec.shape) {
        for (const std::string& name : port_names(description.spec))
            node.ports.push_back({name});
    } else if (!description.faulty && std::ranges::all_of(description.spec.ports, is_port_name, &AreaPortSpec::name)) {
        for (const AreaPortSpec& port : description.spec.ports)
            node.ports.push_back({port.name});
    }
    node.shape = std::move(area).value_or(Area{});
    return !node.ports.empty();
}

/// False where the file could not be read.
bool add_map(Node& node, const NodeDescription& description, Compilation& state) {
    const auto& [file, map, openscenario] = std::get<MapDescription>(description.shape);
    MapNode& shape = node.shape.emplace<MapNode>(MapNode{file, map, map});
    if (!shape.map)
        return false;
    const auto names_type = [](const RoadSettings& settings) {
        return settings.landscape.left.type || settings.landscape.right.type;
    };
    if (!names_type(description.settings))
        shape.urban_land = state.catalogue.land_type({"inhabited"});
    for (const MapPort& port : shape.map->ports)
        node.ports.push_back({port.name, port.cross_section});
    return true;
}

} // namespace

RoadModel* own_model(Node& node) {
    if (auto* course = std::get_if<Course>(&node.shape))
        return course->length > 0 ? &course->model : nullptr;
    if (auto* area = std::get_if<Area>(&node.shape))
        return area->roads.empty() ? nullptr : area;
    auto* shape = std::get_if<MapNode>(&node.shape);
    if (shape == nullptr || !shape->map)
        return nullptr;
    const auto copy = std::make_shared<Map>(*shape->map);
    shape->map = copy;
    return copy.get();
}

void furnish_nodes(Compilation& state) {
    for (std::size_t index = 0; index < state.network.nodes.size(); ++index)
        for (const auto compile : {compile_lane_changes, compile_obstacles, compile_structures, compile_level_crossings,
                                   compile_signals, compile_signs})
            compile(state.scenario.nodes[index], state.network.nodes[index], state);
}

void compile_nodes(Compilation& state) {
    const Roadside base = resolved(state.scenario.defaults, {}, state.catalogue);
    for (const NodeDescription& description : state.scenario.nodes) {
        const Roadside settings = resolved(description.settings, base, state.catalogue);
        Node node = description.node;
        node.name = description.name.value;
        node.source = description.name.source;
        node.landscape = settings.landscape;
        node.traffic = description.traffic.mix;
        node.crowds = description.crowds.mix;
        NameTable& ports = state.port_names.emplace_back("port");
        bool has_ports = false;
        if (std::holds_alternative<CourseDescription>(description.shape)) {
            add_course(node, description, settings, state);
            has_ports = true;
        } else if (const auto* area = std::get_if<AreaDescription>(&description.shape)) {
            has_ports = add_area(node, *area, settings, state);
        } else if (std::holds_alternative<MapDescription>(description.shape)) {
            has_ports = add_map(node, description, state);
        } else {
            node.shape = Group{};
            has_ports = true; // compile_groups names them
        }
        if (!has_ports)
            ports.set_incomplete();
        for (const Port& port : node.ports)
            ports.add_keyword(port.name);
        state.network.nodes.push_back(std::move(node));
    }
}

} // namespace roadloom
