// build_area: checks the names in a description, turns each port's cross section the right way, and picks the layout.
#include "network/areas/area_spec.hpp"

#include "base/assert.hpp"
#include "base/text.hpp"
#include "network/areas/layouts.hpp"
#include "network/areas/right_of_way.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

bool is_junction(const AreaSpec& spec) {
    return spec.shape == AreaTemplate::crossroads || spec.shape == AreaTemplate::t_junction ||
           spec.shape == AreaTemplate::junction;
}

bool is_ramp(const AreaSpec& spec, std::string_view port) {
    return (spec.shape == AreaTemplate::on_ramp && port == "BOTTOM_2") ||
           (spec.shape == AreaTemplate::off_ramp && port == "TOP_2") ||
           (spec.shape == AreaTemplate::ramps && port != "TOP_1" && port != "BOTTOM_1");
}

/// The highest numbers of the described lanes into the area and out of it at a port.
std::array<int, 2> lanes_used(const AreaSpec& spec, std::string_view port) {
    std::array<int, 2> used{};
    for (const AreaLaneSpec& lane : spec.lanes) {
        used[0] = std::max(used[0], lane.from == port ? std::max(1, lane.lanes[0]) : 0);
        used[1] = std::max(used[1], lane.to == port ? std::max(1, lane.lanes[1]) : 0);
    }
    return used;
}

std::string no_port_name(const std::string& name) {
    return fmt::format("{} is no name for a port; use TOP_n, BOTTOM_n, LEFT_n or RIGHT_n, with a number from 1 for n",
                       in_quotes(name));
}

/// For the keys that only some kinds of area take.
std::vector<Diagnostic> misplaced_keys(const AreaSpec& spec) {
    std::vector<Diagnostic> errors;
    const bool is_ring = spec.shape == AreaTemplate::roundabout;
    const auto refuse = [&](bool is_misplaced, const Source& source, std::string_view key, std::string_view where) {
        if (is_misplaced)
            add_error(errors, source, fmt::format("'{}' is only for {}", key, where));
    };
    const bool has_arms = is_junction(spec) || is_ring;
    constexpr std::string_view with_arms = "the templates junction, crossroads, t_junction and roundabout";
    const auto check_arm = [&](const ArmSpec& arm, const Source& source) {
        refuse(arm.turn_lanes && !is_junction(spec), source, "turn_lanes",
               "the templates junction, crossroads and t_junction");
        refuse(arm.island && !has_arms, source, "island", with_arms);
        refuse(arm.zebra && spec.shape && !has_arms, source, "zebra", "junctions and roundabouts");
    };
    check_arm(spec.arm, spec.source);
    for (const AreaPortSpec& port : spec.ports) {
        check_arm(port.arm, port.source);
        refuse(port.angle && !has_arms, port.source, "angle", with_arms);
    }
    refuse(spec.ring_lanes && !is_ring, spec.source, "ring_lanes", "the template roundabout");
    refuse(!spec.arms.empty() && spec.shape != AreaTemplate::junction && !is_ring, spec.source, "arms",
           "the templates junction and roundabout");
    return errors;
}

std::vector<Diagnostic> naming_errors(const AreaSpec& spec) {
    std::vector<Diagnostic> errors = misplaced_keys(spec);
    const auto error = [&](const Source& source, std::string message) {
        add_error(errors, source, std::move(message));
    };
    const std::vector<std::string> names = port_names(spec);
    const auto is_known = [&](const std::string& name, const Source& source) {
        const bool known = std::ranges::count(names, name) > 0;
        if (!known)
            error(source, fmt::format("the area has no port {}{}", in_quotes(name), spelling_hint(name, names)));
        return known;
    };

    for (const AreaPortSpec& port : spec.priority)
        is_known(port.name, port.source);
    for (const AreaPortSpec& arm : spec.arms)
        if (!port_heading(arm.name))
            error(arm.source, no_port_name(arm.name));
    if (spec.shape) {
        for (const AreaPortSpec& port : spec.ports)
            if (is_known(port.name, port.source) && port.at.value_or(0) != 0 && !is_ramp(spec, port.name))
                error(port.source,
                      fmt::format("'at' cannot move {}: the template puts it in the middle of its side", port.name));
        if (!spec.lanes.empty())
            error(spec.lanes.front().source, "a template lays its own lanes; give either 'template' or 'lanes'");
        if (spec.shape == AreaTemplate::roundabout && spec.control != Control::none)
            error(spec.source, "a roundabout takes no 'control': traffic on the ring has priority");
        else if (!is_junction(spec) && (spec.control == Control::signals || spec.control == Control::all_way_stop))
            error(spec.source, "a ramp or a transition has no place for lights or stop signs; leave out 'control'");
        return errors;
    }
    if (spec.ports.empty() || spec.lanes.empty()) {
        error(spec.source, "an area needs a 'template', or else 'ports' and the 'lanes' between them");
        return errors;
    }
    for (const AreaLaneSpec& lane : spec.lanes) {
        is_known(lane.from, lane.source);
        is_known(lane.to, lane.source);
    }
    const bool lanes_known = errors.empty();
    for (const AreaPortSpec& port : spec.ports) {
        if (!port_heading(port.name))
            error(port.source, no_port_name(port.name));
        else if (lanes_known && lanes_used(spec, port.name) == std::array{0, 0})
            error(port.source, fmt::format("none of the 'lanes' leads from or to the port {}", port.name));
    }
    return errors;
}

/// As seen looking out. A cross section is described looking in at the bottom and looking out elsewhere, as for a
/// driver who comes from below. It is turned round where only that gives the port the lanes that it needs.
CrossSection port_section(const AreaSpec& spec, const std::string& name) {
    const auto port = std::ranges::find(spec.ports, name, &AreaPortSpec::name);
    const CrossSection& usual = is_ramp(spec, name) ? spec.ramp_cross_section : spec.cross_section;
    const CrossSection& given = port != spec.ports.end() && port->cross_section ? *port->cross_section : usual;
    const bool at_bottom = name.starts_with("BOTTOM");
    if (given.driving_lanes(Side::left) + given.driving_lanes(Side::right) == 0)
        throw InputError(fmt::format("the cross section of {} has no driving lane", name), spec.source);

    std::array<int, 2> needed = lanes_used(spec, name);
    if (spec.shape == AreaTemplate::on_ramp || spec.shape == AreaTemplate::off_ramp)
        needed[at_bottom ? 0 : 1] = 1;
    if (spec.shape == AreaTemplate::ramps && is_ramp(spec, name))
        needed[name == "TOP_3" ? 0 : 1] = 1;
    const auto fits = [&](const CrossSection& section) {
        return section.driving_lanes(opposite(spec.drive_on)) >= needed[0] &&
               section.driving_lanes(spec.drive_on) >= needed[1];
    };
    const CrossSection section = at_bottom ? given.reversed() : given;
    return !fits(section) && fits(section.reversed()) ? section.reversed() : section;
}

/// rad, out of the area. The heading of a square arm is exact.
double heading_of_port(const AreaSpec& spec, const std::string& name) {
    for (const std::vector<AreaPortSpec>* ports : {&spec.ports, &spec.arms})
        if (const auto port = std::ranges::find(*ports, name, &AreaPortSpec::name);
            port != ports->end() && port->angle) {
            const double heading = wrap_angle(*port->angle + pi / 2);
            const double square = std::round(heading / (pi / 2)) * (pi / 2) + 0.0;
            return std::abs(heading - square) > 1e-5 ? heading : square < -3 ? pi : square;
        }
    return *port_heading(name);
}

Area bare_area(const AreaSpec& spec) {
    Area area{.is_roundabout = spec.shape == AreaTemplate::roundabout, .control = spec.control};
    for (const std::string& name : port_names(spec)) {
        if (std::ranges::count(spec.priority, name, &AreaPortSpec::name) > 0)
            area.priority_ports.push_back(area.ports.size());
        area.ports.push_back({name, {{}, heading_of_port(spec, name)}, port_section(spec, name)});
    }
    return area;
}

void lay_out(AreaBuilder& builder) {
    if (!builder.spec().shape)
        return lay_out_lanes(builder);
    switch (*builder.spec().shape) {
    case AreaTemplate::crossroads:
    case AreaTemplate::t_junction:
    case AreaTemplate::junction:
        return lay_out_junction(builder);
    case AreaTemplate::roundabout:
        return lay_out_roundabout(builder);
    case AreaTemplate::on_ramp:
        return lay_out_ramp(builder, 2, 0, 1);
    case AreaTemplate::off_ramp:
        return lay_out_ramp(builder, 0, 1, 2);
    case AreaTemplate::ramps:
        return lay_out_ramps(builder);
    case AreaTemplate::transition:
        return lay_out_transition(builder);
    }
}

} // namespace

std::vector<std::string> template_ports(AreaTemplate shape) {
    switch (shape) {
    case AreaTemplate::t_junction:
        return {"BOTTOM_1", "LEFT_1", "RIGHT_1"};
    case AreaTemplate::on_ramp:
        return {"BOTTOM_1", "BOTTOM_2", "TOP_1"};
    case AreaTemplate::off_ramp:
        return {"BOTTOM_1", "TOP_1", "TOP_2"};
    case AreaTemplate::ramps:
        return {"BOTTOM_1", "TOP_1", "TOP_2", "TOP_3"};
    case AreaTemplate::transition:
        return {"BOTTOM_1", "TOP_1"};
    default:
        return {"BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"};
    }
}

std::vector<std::string> port_names(const AreaSpec& spec) {
    if (spec.shape && spec.arms.empty())
        return template_ports(*spec.shape);
    const std::vector<AreaPortSpec>& ports = spec.shape ? spec.arms : spec.ports;
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const AreaPortSpec& port : ports)
        names.push_back(port.name);
    return names;
}

std::vector<AreaPortSpec> even_arms(int count, const Source& source) {
    ROADLOOM_ASSERT(count >= least_arms && count <= most_arms);
    std::vector<AreaPortSpec> arms{{.name = "BOTTOM_1"}, {.name = "LEFT_1"}};
    for (int top = 1; top <= count - least_arms; ++top)
        arms.push_back({.name = fmt::format("TOP_{}", top)});
    arms.push_back({.name = "RIGHT_1"});
    for (std::size_t arm = 0; arm < arms.size(); ++arm) {
        arms[arm].source = source;
        arms[arm].angle = pi - 2 * pi * static_cast<double>(arm) / count;
    }
    return arms;
}

std::optional<Area> build_area(const AreaSpec& spec, std::vector<Diagnostic>& diagnostics) {
    try {
        if (std::vector<Diagnostic> errors = naming_errors(spec); !errors.empty())
            throw InputError(std::move(errors));
        AreaBuilder builder(spec, bare_area(spec));
        lay_out(builder);
        if (builder.area().routes.empty())
            throw InputError("no lane leads through the area: its one-way ports all lead in, or all out", spec.source);
        for (const AreaRoute& route : builder.area().routes) {
            ROADLOOM_ASSERT(!route.roads.empty() && std::ranges::max(route.roads) < builder.area().roads.size());
            ROADLOOM_ASSERT(route.from_lane >= 1 &&
                            route.from_lane <= std::ssize(builder.gate(route.from_port).lanes(builder.in())));
            ROADLOOM_ASSERT(route.to_lane >= 1 &&
                            route.to_lane <= std::ssize(builder.gate(route.to_port).lanes(builder.out())));
        }
        Area area = std::move(builder).finish();
        mark_yielding(area);
        complete_area(area);
        return area;
    } catch (const InputError& error) {
        diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end());
        return std::nullopt;
    }
}

} // namespace roadloom
