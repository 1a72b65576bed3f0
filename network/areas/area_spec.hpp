// An area as it is described, and how it becomes lanes.
#pragma once

#include "base/diagnostic.hpp"
#include "network/areas/area.hpp"

#include <array>
#include <optional>

namespace roadloom {

enum class AreaTemplate { crossroads, roundabout, t_junction, on_ramp, off_ramp, transition, ramps, junction };

/// What an arm of a junction or a roundabout has besides its lanes. What is not given is as usual.
struct ArmSpec {
    std::optional<Sides<double>> turn_lanes{}; ///< m at their full width; 0 for none
    std::optional<bool> zebra{};
    std::optional<bool> island{};
};

struct AreaPortSpec {
    std::string name;         ///< upper case: TOP_n, BOTTOM_n, LEFT_n or RIGHT_n
    std::optional<double> at; ///< m from the middle of the side, rightward or upward
    /// As it was described. Which way round it lies at the port follows from the template or the lanes.
    std::optional<CrossSection> cross_section;
    Source source;
    std::optional<double> angle{}; ///< rad to the left of upward, in which its arm leads out
    ArmSpec arm{};
};

struct AreaLaneSpec {
    std::string from; ///< a port's name, upper case
    std::string to;
    std::array<int, 2> lanes{1, 1}; ///< driving lanes at the two ports; 1 is the innermost
    std::vector<Vec2> through;      ///< m, in the area's frame
    bool yields = false;
    Source source;
};

struct AreaSpec {
    std::optional<AreaTemplate> shape;
    std::optional<Vec2> size;        ///< m: width, length
    CrossSection cross_section;      ///< of the ports that name none
    CrossSection ramp_cross_section; ///< of a template's ramp port, unless it names one
    std::vector<AreaPortSpec> ports; ///< with a template: only those that differ
    std::vector<AreaLaneSpec> lanes; ///< without a template
    Control control = Control::none;
    std::vector<AreaPortSpec> priority; ///< names and sources only
    double speed_limit = 0;             ///< m/s
    Side drive_on = Side::right;
    Source source;
    Vec2 slope{};  ///< rise over run, rightward and upward
    ArmSpec arm{}; ///< for every arm that has a use for it
    /// Of a junction or a roundabout, in place of the template's four. Only names, sources and usual angles.
    std::vector<AreaPortSpec> arms{};
    std::optional<int> ring_lanes{};
};

/// A template's port names, in the order of Area::ports.
std::vector<std::string> template_ports(AreaTemplate shape);

/// The same for any description.
std::vector<std::string> port_names(const AreaSpec& spec);

inline constexpr int least_arms = 3;
inline constexpr int most_arms = 5;

/// So many arms at equal angles, clockwise from BOTTOM_1.
std::vector<AreaPortSpec> even_arms(int count, const Source& source);

/// Lays out the lanes. Adds an error for everything that is wrong, and then returns nothing.
std::optional<Area> build_area(const AreaSpec& spec, std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
