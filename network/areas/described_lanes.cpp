// An area without a template: ports where the description puts them, and one road for each of its lanes.
#include "network/areas/lane_flanks.hpp"
#include "network/areas/layouts.hpp"
#include "network/geometry/spline.hpp"

#include <fmt/core.h>

#include <set>

namespace roadloom {
namespace {

constexpr double usual_margin = 15; ///< m around the ports and points, where no size is given
constexpr double tolerance = 1e-3;  ///< m

class DescribedLanes {
public:
    explicit DescribedLanes(AreaBuilder& builder) : builder_(builder), spec_(builder.spec()) {
        for (const AreaPort& port : ports())
            names_.push_back(port.name);
    }

    void lay_out() {
        builder_.settle_size({}, usual_size());
        for (std::size_t port = 0; port < ports().size(); ++port)
            builder_.place_port(port, spec_.ports[port].at.value_or(spread(port) * side_length(port)));
        for (std::size_t port = 0; port < ports().size(); ++port)
            check_place(port);
        stop_on_errors();

        for (const AreaLaneSpec& lane : spec_.lanes)
            add_lane(lane);
        stop_on_errors();

        const auto flanks = add_lane_flanks(builder_, lines_);
        for (std::size_t lane = 0; lane < flanks.size(); ++lane)
            for (const std::size_t road : flanks[lane])
                if (!check_room(builder_.area().roads[road], "the strips beside this lane", spec_.lanes[lane].source))
                    break;
        stop_on_errors();
        for (std::size_t port = 0; port < ports().size(); ++port) {
            builder_.add_entry(port, builder_.gate(port));
            builder_.add_crossing(port, builder_.gate(port));
        }
    }

private:
    const std::vector<AreaPort>& ports() const { return builder_.area().ports; }
    bool share_side(std::size_t a, std::size_t b) const { return ports()[a].pose.heading == ports()[b].pose.heading; }
    double side_length(std::size_t port) const {
        return faces_along_y(ports()[port]) ? builder_.area().width : builder_.area().length;
    }

    void error(const Source& source, std::string message) { add_error(errors_, source, std::move(message)); }
    void stop_on_errors() const {
        if (!errors_.empty())
            throw InputError(errors_);
    }

    /// The share of its side from the middle, where the side's ports are spread evenly in the order of their numbers.
    double spread(std::size_t port) const {
        const auto order = [&](std::size_t i) { return std::pair(names_[i].size(), std::string_view(names_[i])); };
        double count = 0;
        double before = 0;
        for (std::size_t other = 0; other < ports().size(); ++other)
            if (share_side(port, other)) {
                ++count;
                before += order(other) < order(port) ? 1 : 0;
            }
        return (before + 0.5) / count - 0.5;
    }

    Vec2 usual_size() const {
        Vec2 half;
        for (std::size_t port = 0; port < ports().size(); ++port) {
            const CrossSection& section = ports()[port].cross_section;
            const double reach = std::max(section.width(Side::left), section.width(Side::right));
            const std::optional<double> at = spec_.ports[port].at;
            double& extent = faces_along_y(ports()[port]) ? half.x : half.y;
            extent = std::max(extent, at ? std::abs(*at) + reach : reach / (1 - 2 * std::abs(spread(port))));
        }
        for (const AreaLaneSpec& lane : spec_.lanes)
            for (const Vec2 point : lane.through)
                half = {std::max(half.x, std::abs(point.x)), std::max(half.y, std::abs(point.y))};
        // Lanes need about as much room to shift or turn in as they move sideways.
        const double side = 2 * (std::max(half.x, half.y) + usual_margin);
        return {side, side};
    }

    /// What a port covers of its side, in m from the middle.
    Range extent(std::size_t port) const {
        const Gate gate = builder_.gate(port);
        const auto along = [&](Side side) {
            const Vec2 point = gate.entering(sign_of(side) * gate.section.width(side)).position;
            return faces_along_y(ports()[port]) ? point.x : point.y;
        };
        const auto [low, high] = std::minmax({along(Side::left), along(Side::right)});
        return {low, high};
    }

    void check_place(std::size_t port) {
        const Range covered = extent(port);
        const double half = side_length(port) / 2;
        if (std::max(-covered.low, covered.high) > half + tolerance)
            error(builder_.source_of(port),
                  fmt::format("the port {} reaches from {:g} to {:g} m, but its side only from {:g} to {:g} m; change "
                              "'at' or 'size'",
                              names_[port], covered.low, covered.high, -half, half));
        for (std::size_t other = 0; other < port; ++other)
            if (const double overlap = covered.within(extent(other)).size();
                share_side(port, other) && overlap > tolerance)
                error(builder_.source_of(port), fmt::format("the ports {} and {} overlap by {:.3g} m; change 'at'",
                                                            names_[other], names_[port], overlap));
    }

    std::optional<LaneSpan> find_lane(std::size_t port, Side side, int number, const Source& source) {
        const Gate gate = builder_.gate(port);
        const std::vector<LaneSpan> lanes = gate.lanes(side);
        if (number >= 1 && number <= std::ssize(lanes))
            return lanes[number - 1];
        error(source, fmt::format("'lanes': there is no lane {} {} the area at {}; its cross section '{}' has {}",
                                  number, side == builder_.in() ? "into" : "out of", names_[port], gate.section.name,
                                  lanes.empty() ? "none" : std::to_string(lanes.size())));
        return std::nullopt;
    }

    void add_lane(const AreaLaneSpec& lane) {
        const auto index = [&](const std::string& name) {
            return static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
        };
        AreaRoute route{index(lane.from), lane.lanes[0], index(lane.to), lane.lanes[1]};
        const auto first = find_lane(route.from_port, builder_.in(), route.from_lane, lane.source);
        const auto last = find_lane(route.to_port, builder_.out(), route.to_lane, lane.source);
        if (!first || !last)
            return;
        if (!ids_.insert(builder_.lane_id(route)).second)
            return error(lane.source, fmt::format("the lane from {} to {} with 'lanes' [{}, {}] is given twice",
                                                  lane.from, lane.to, route.from_lane, route.to_lane));

        const Pose start = builder_.gate(route.from_port).entering(first->t);
        const Pose end = builder_.gate(route.to_port).leaving(last->t);
        std::vector<Vec2> points = lane.through;
        std::erase_if(points, [&](Vec2 point) {
            return std::min(distance(point, start.position), distance(point, end.position)) < tolerance;
        });
        LineBuilder line = points.empty() ? link(start, end) : LineBuilder(start);
        if (!points.empty()) {
            points.push_back(end.position);
            add_spline(line, points, end.heading);
        }
        lines_.push_back(line);
        route.roads = {builder_.add_lane(builder_.lane_id(route), std::move(line), first->width, last->width)};
        route.yields = lane.yields || builder_.is_minor(route.from_port);
        check_lane(builder_.area().roads.back(), lane);
        builder_.add_route(std::move(route));
    }

    void check_lane(const Road& road, const AreaLaneSpec& lane) {
        const Range curvature = road.line->curvature_over({0, road.length()});
        const double tightest = std::max(-curvature.low, curvature.high);
        const std::string what = fmt::format("the lane from {} to {}", lane.from, lane.to);
        if (tightest * least_lane_radius > 1 + 1e-9)
            error(lane.source, fmt::format("{} bends on a radius of {:.2g} m, and a car needs {:g} m; {}", what,
                                           1 / tightest, least_lane_radius,
                                           lane.through.empty() ? "give it more room, or points to pass 'through'"
                                                                : "move its 'through' points"));
        else
            check_room(road, what, lane.source);
    }

    /// Whether a road stays in the rectangle, and does not fold over on the inside of a bend.
    bool check_room(const Road& road, std::string_view what, const Source& source) {
        const Vec2 half{builder_.area().width / 2 + tolerance, builder_.area().length / 2 + tolerance};
        for (const double s : sample_places(road.length()))
            for (const double t : {road.edges(s).low, road.edges(s).high}) {
                const Vec2 point = road.point(s, t).plan();
                const bool folds = t * road.line->at(s).curvature > 1;
                if (!folds && std::abs(point.x) <= half.x && std::abs(point.y) <= half.y)
                    continue;
                error(source, fmt::format("{} would {} at [{:.1f}, {:.1f}]; change 'size', 'at' or 'through'", what,
                                          folds ? "fold over inside a bend" : "leave the area", point.x, point.y));
                return false;
            }
        return true;
    }

    AreaBuilder& builder_;
    const AreaSpec& spec_;
    std::vector<std::string> names_;
    std::set<std::string> ids_;
    std::vector<LineBuilder> lines_; ///< one for each route
    std::vector<Diagnostic> errors_;
};

} // namespace

void lay_out_lanes(AreaBuilder& builder) {
    DescribedLanes(builder).lay_out();
}

} // namespace roadloom
