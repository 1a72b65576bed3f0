#include "network/areas/area_builder.hpp"

#include "base/text.hpp"
#include "network/areas/outline.hpp"
#include "network/areas/slope.hpp"
#include "network/areas/taper.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

constexpr double paint_width = 0.15;    ///< m of one marking; a broad line is three side by side
constexpr double seam_on_a_slope = 0.3; ///< m
constexpr double degree = pi / 180;

/// rad from one heading to another, anticlockwise towards the right of a driver who comes in.
double angle_between(double from, double to, Side side) {
    const double angle = wrap_angle(sign_of(side) * (from - to));
    return CornerAngle(angle).cosine == 0 && angle > 0 ? pi / 2 : angle < 0 ? angle + 2 * pi : angle;
}

double rounded_up(double value, double step) {
    return std::ceil(value / step - 1e-9) * step;
}

} // namespace

std::optional<double> port_heading(std::string_view name) {
    static constexpr std::array<std::pair<std::string_view, double>, 4> sides{
        {{"RIGHT_", 0}, {"TOP_", pi / 2}, {"LEFT_", pi}, {"BOTTOM_", -pi / 2}}};
    for (const auto& [side, heading] : sides)
        if (name.starts_with(side) && name.size() > side.size() && name[side.size()] != '0' &&
            std::ranges::all_of(name.substr(side.size()), is_digit))
            return heading;
    return std::nullopt;
}

CrossSection plain_strip(Side side, LaneType type, double width) {
    return Flank{.strips = {{type, width}}}.towards(side);
}

Gate AreaBuilder::gate(std::size_t port) const {
    const AreaPort& outward = area_.ports[port];
    return {{outward.pose.position, outward.pose.heading + pi}, outward.cross_section.reversed()};
}

std::size_t AreaBuilder::neighbour(std::size_t port, Side side) const {
    const auto angle = [&](std::size_t other) {
        return angle_between(area_.ports[port].pose.heading, area_.ports[other].pose.heading, side);
    };
    std::size_t nearest = port == 0 ? 1 : 0;
    for (std::size_t other = 0; other < area_.ports.size(); ++other)
        nearest = other != port && angle(other) < angle(nearest) ? other : nearest;
    return nearest;
}

double AreaBuilder::gap(std::size_t port, Side side) const {
    return angle_between(area_.ports[port].pose.heading, area_.ports[neighbour(port, side)].pose.heading, side);
}

void AreaBuilder::check_gaps(std::span<const double> least) const {
    for (std::size_t port = 0; port < area_.ports.size(); ++port) {
        const double needed = std::min(rounded_up(least[port] / degree, 1), 90.0);
        if (gap(port, Side::right) / degree > needed - 1e-6)
            continue;
        const std::size_t next = neighbour(port, Side::right);
        const bool moves_next = described(next) != nullptr && described(next)->angle;
        const std::size_t moved = moves_next ? next : port;
        const double angle = wrap_angle(area_.ports[moves_next ? port : next].pose.heading - pi / 2 +
                                        (moves_next ? needed : -needed) * degree);
        throw InputError(fmt::format("the arms {} and {} are {:.4g} deg apart, and need at least {:g} deg; the nearest "
                                     "'angle' for {} is {:g} deg",
                                     area_.ports[port].name, area_.ports[next].name, gap(port, Side::right) / degree,
                                     needed, area_.ports[moved].name, std::round(angle / degree * 1e3) / 1e3 + 0.0),
                         source_of(moved));
    }
}

const AreaPortSpec* AreaBuilder::described(std::size_t port) const {
    const auto found = std::ranges::find(spec_.ports, area_.ports[port].name, &AreaPortSpec::name);
    return found == spec_.ports.end() ? nullptr : &*found;
}

const Source& AreaBuilder::source_of(std::size_t port) const {
    return described(port) != nullptr ? described(port)->source : spec_.source;
}

ArmSpec AreaBuilder::arm_spec(std::size_t port) const {
    const ArmSpec own = described(port) != nullptr ? described(port)->arm : ArmSpec{};
    const auto or_else = [](const auto& first, const auto& second) { return first ? first : second; };
    return {or_else(own.turn_lanes, spec_.arm.turn_lanes), or_else(own.zebra, spec_.arm.zebra),
            or_else(own.island, spec_.arm.island)};
}

bool AreaBuilder::has_priority(std::size_t port) const {
    return std::ranges::count(area_.priority_ports, port) > 0;
}

bool AreaBuilder::is_minor(std::size_t port) const {
    return area_.control == Control::all_way_stop || (area_.control == Control::priority && !has_priority(port));
}

Vec2 AreaBuilder::settle_size(Vec2 least, Vec2 usual) {
    for (const AreaPort& port : area_.ports) {
        const double half = std::max(port.cross_section.width(Side::left), port.cross_section.width(Side::right));
        if (double& side = faces_along_y(port) ? least.x : least.y; spec_.shape)
            side = std::max(side, 2 * half);
    }
    const Vec2 size = spec_.size.value_or(
        Vec2{rounded_up(std::max(least.x, usual.x), 10), rounded_up(std::max(least.y, usual.y), 10)});
    if (!(size.x >= least.x - 1e-8 && size.y >= least.y - 1e-8))
        throw InputError(
            fmt::format("'size' [{:g}, {:g}] is too small: these cross sections need at least [{:g}, {:g}]", size.x,
                        size.y, rounded_up(least.x, 0.5), rounded_up(least.y, 0.5)),
            spec_.source);
    area_.width = size.x;
    area_.length = size.y;
    for (std::size_t port = 0; port < area_.ports.size(); ++port)
        place_port(port, 0);
    return size;
}

void AreaBuilder::settle_arms(std::span<const double> least, std::span<const double> usual, bool is_plain) {
    if (area_.is_square() && (is_plain || spec_.size)) {
        std::array<Vec2, 2> sizes{};
        for (std::size_t port = 0; port < area_.ports.size(); ++port)
            for (const auto& [size, reach] : {std::pair(&sizes[0], least[port]), {&sizes[1], usual[port]}}) {
                double& side = faces_along_y(area_.ports[port]) ? size->y : size->x;
                side = std::max(side, 2 * reach);
            }
        settle_size(sizes[0], sizes[1]);
        return;
    }
    has_outline_ = true;
    std::vector<double> reaches(usual.begin(), usual.end());
    if (const std::optional<Vec2> size = spec_.size) {
        const double needed = std::max(std::ranges::max(least), least_common_reach(area_.ports));
        std::ranges::fill(reaches, std::min(size->x, size->y) / 2);
        if (reaches.front() < needed - 1e-8)
            throw InputError(fmt::format("'size' [{0:g}, {1:g}] is too small: these arms need at least [{2:g}, {2:g}]",
                                         size->x, size->y, rounded_up(2 * needed, 0.5)),
                             spec_.source);
    } else {
        reaches = convex_reaches(area_.ports, std::move(reaches));
    }
    for (std::size_t port = 0; port < area_.ports.size(); ++port)
        area_.ports[port].pose.position = reaches[port] * direction(area_.ports[port].pose.heading);
}

void AreaBuilder::place_port(std::size_t port, double at) {
    Pose& pose = area_.ports[port].pose;
    const Vec2 outward = direction(pose.heading);
    pose.position = faces_along_y(area_.ports[port]) ? Vec2{at, std::copysign(area_.length / 2, outward.y)}
                                                     : Vec2{std::copysign(area_.width / 2, outward.x), at};
}

Road& AreaBuilder::add_road(std::string id, LineBuilder line) {
    area_.facts.push_back({.junction = 0});
    return area_.roads.emplace_back(Road{.id = std::move(id),
                                         .line = std::make_shared<const ReferenceLine>(std::move(line).finish()),
                                         .speed_limit = spec_.speed_limit,
                                         .drive_on = spec_.drive_on});
}

std::size_t AreaBuilder::add_lane(std::string id, LineBuilder line, const Profile& width) {
    Road& road = add_road(std::move(id), std::move(line));
    road.sections = {lane_section(plain_strip(in(), LaneType::driving, 0))};
    road.sections.front().lanes[in()].front().width = width;
    std::vector<Cubic> offset = width.cubics();
    const double half = sign_of(out()) / 2;
    for (Cubic& cubic : offset)
        cubic = {cubic.start, half * cubic.a, half * cubic.b, half * cubic.c, half * cubic.d};
    road.lane_offset = Profile(std::move(offset));
    return area_.roads.size() - 1;
}

std::size_t AreaBuilder::add_lane(std::string id, LineBuilder line, double from_width, double to_width) {
    const Profile width = eased(from_width, to_width, line.length());
    return add_lane(std::move(id), std::move(line), width);
}

std::size_t AreaBuilder::add_lane(std::string id, const Gate& gate, std::vector<LaneKnot> knots, Side side) {
    if (side == out())
        std::ranges::reverse(knots);
    const LaneKnot& first = knots.front();
    LineBuilder line(side == in() ? gate.entering(first.span.t, first.ahead) : gate.leaving(first.span.t, first.ahead));
    std::vector<Cubic> widths;
    for (std::size_t i = 1; i < knots.size(); ++i) {
        const double start = line.length();
        add_shift(line, gate.entering(knots[i].span.t, knots[i].ahead).position);
        if (line.length() > start)
            widths.push_back(hermite({start, line.length()}, {knots[i - 1].span.width, 0}, {knots[i].span.width, 0}));
    }
    return add_lane(std::move(id), std::move(line), Profile(std::move(widths)));
}

std::string AreaBuilder::lane_id(const AreaRoute& route) const {
    return fmt::format("{}_{}_{}_{}", area_.ports[route.from_port].name, route.from_lane,
                       area_.ports[route.to_port].name, route.to_lane);
}

Road& AreaBuilder::add_strips(LineBuilder line, const CrossSection& from, const CrossSection& to, Range offset) {
    Road& road = add_road(fmt::format("strips_{}", ++strip_roads_), std::move(line));
    road.lane_offset = eased(offset.low, offset.high, road.length());
    road.sections = {tapered_section(from, to, road.length())};
    for (const Side side : {Side::left, Side::right})
        for (Lane& lane : road.sections.front().lanes[side])
            if (lane.type == LaneType::driving)
                lane.type = LaneType::shoulder;
    return road;
}

double AreaBuilder::seam() const {
    return spec_.slope == Vec2{} ? 0 : seam_on_a_slope;
}

void AreaBuilder::add_seam(const Gate& gate) {
    if (seam() > 0)
        add_strips(straight_line(gate.entering(0, -seam()), 2 * seam()), without_dressing(gate.section));
}

void AreaBuilder::add_paint(LineBuilder line, PaintedLine pattern) {
    const std::vector<Strip> under{{LaneType::shoulder, paint_width}};
    Road& road = add_strips(std::move(line), {.strips = {under, under}});
    LaneSection gap = road.sections.front();
    LaneSection dash = gap;
    dash.centre_marking = Marking::solid;
    if (pattern.broad)
        dash.lanes.left.front().marking = dash.lanes.right.front().marking = Marking::solid;

    // The pattern is stretched so that it begins and ends with a whole dash.
    const int gaps =
        static_cast<int>(std::lround(std::max(0.0, road.length() - pattern.dash) / (pattern.dash + pattern.gap)));
    road.sections = {dash};
    for (int i = 1; i <= gaps; ++i) {
        const double scale = road.length() / (gaps * (pattern.dash + pattern.gap) + pattern.dash);
        dash.start = scale * i * (pattern.dash + pattern.gap);
        gap.start = dash.start - scale * pattern.gap;
        road.sections.insert(road.sections.end(), {gap, dash});
    }
}

void AreaBuilder::add_entry(std::size_t port, const Gate& gate) {
    const std::vector<LaneSpan> lanes = gate.lanes(in());
    if (!lanes.empty())
        area_.entries.push_back({port, gate.pose, gate.section});
    if (lanes.empty() || (area_.control != Control::signals && !is_minor(port)))
        return;
    const Vec2 from = gate.entering(lanes.front().edge(out()), 2 * paint_width).position;
    const Vec2 to = gate.entering(lanes.back().edge(in()), 2 * paint_width).position;
    add_paint(straight_line({from, heading_of(to - from)}, distance(from, to)),
              area_.control == Control::priority ? give_way_line : stop_line);
}

void AreaBuilder::add_crossing(std::size_t port, const Gate& gate, double ahead) {
    if (const std::optional<bool> zebra = arm_spec(port).zebra; zebra.value_or(false) || !gate.lanes(in()).empty())
        area_.crossings.push_back({port, gate.pose, gate.section, ahead, zebra});
}

Arm AreaBuilder::add_arm(std::size_t port, const Gate& outer, double length, const CrossSection& mouth) {
    Arm arm{{outer.entering(0, length), mouth}, {}, area_.roads.size()};
    add_strips(straight_line(outer.pose, length), outer.section, mouth);
    for (const Side side : {in(), out()}) {
        const std::vector<LaneSpan> from = outer.lanes(side);
        const std::vector<LaneSpan> to = arm.mouth.lanes(side);
        for (std::size_t i = 0; i < from.size(); ++i) {
            std::string id = fmt::format("{}_{}_{}", area_.ports[port].name, side == in() ? "in" : "out", i + 1);
            arm.roads[side].push_back(add_lane(std::move(id), outer, {{0, from[i]}, {length, to[i]}}, side));
        }
    }
    return arm;
}

Area AreaBuilder::finish() && {
    if (has_outline_)
        add_outline(area_);
    tilt(area_, spec_.slope);
    return std::move(area_);
}

} // namespace roadloom
