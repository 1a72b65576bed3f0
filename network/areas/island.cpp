#include "network/areas/island.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double island_height = 0.12;
constexpr double kerb_inset = 0.25; ///< from the line beside it
constexpr double bed_overlap = 0.3; ///< onto the asphalt around the bed
constexpr double end_face = 0.02;   ///< along which an end rises
constexpr double nose_radius = 1;
constexpr double crossing_radius = 0.3; ///< of the corners at a crosswalk
constexpr double crossing_clearance = 0.2;
constexpr double shortest_island = 1;
constexpr double longest_facet = 1.5;
constexpr double sign_behind_nose = 0.8;
constexpr int corner_facets = 4;

/// One raised part, with the radius of its corners at each end.
struct IslandPart {
    Range ahead;
    std::array<double, 2> radii{nose_radius, nose_radius};

    /// From the axis to its kerb, where the line beside it lies `line` m away.
    double half_width(double at, double line) const {
        const double full = std::max(0.0, line - kerb_inset);
        const double from_end = std::min(at - ahead.low, ahead.high - at);
        if (from_end < end_face / 2)
            return 0;
        const double radius = std::min({radii.at(at < ahead.middle() ? 0 : 1), full, ahead.size() / 2});
        const double short_of = std::max(0.0, radius - from_end);
        return full - radius + std::sqrt(radius * radius - short_of * short_of);
    }

    /// The places between which its kerbs are straight.
    void add_cuts(std::vector<double>& cuts) const {
        cuts.insert(cuts.end(), {ahead.low, ahead.low + end_face, ahead.high - end_face, ahead.high});
        for (int facet = 1; facet <= corner_facets; ++facet) {
            const double share = 1 - std::cos(pi / 2 * facet / corner_facets);
            cuts.insert(cuts.end(), {ahead.low + share * radii[0], ahead.high - share * radii[1]});
        }
    }
};

std::vector<IslandPart> island_parts(const IslandBed& bed) {
    std::vector<IslandPart> parts{{bed.raised}};
    if (bed.crossing) {
        const Range gap = Range{*bed.crossing, *bed.crossing}.widened(crosswalk_width / 2 + crossing_clearance);
        parts = {{{bed.raised.low, gap.low}, {nose_radius, crossing_radius}},
                 {{gap.high, bed.raised.high}, {crossing_radius, nose_radius}}};
    }
    std::erase_if(parts, [](const IslandPart& part) { return part.ahead.size() < shortest_island; });
    return parts;
}

std::vector<double> island_cuts(Range whole, std::span<const IslandPart> parts) {
    std::vector<double> cuts;
    const int steps = static_cast<int>(std::ceil(whole.size() / longest_facet));
    for (int step = 0; step <= steps; ++step)
        cuts.push_back(std::lerp(whole.low, whole.high, 1.0 * step / steps));
    // A cut just inside an end would blunt it.
    std::erase_if(cuts, [&](double cut) {
        return std::ranges::any_of(parts, [&](const IslandPart& part) {
            return std::min(std::abs(cut - part.ahead.low), std::abs(cut - part.ahead.high)) < 2 * end_face;
        });
    });
    for (const IslandPart& part : parts)
        part.add_cuts(cuts);
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end(), [](double a, double b) { return b - a < end_face / 10; }),
               cuts.end());
    return cuts;
}

Profile straight_profile(Range s, double first, double last) {
    return Profile({Cubic{s.low, first, (last - first) / s.size()}});
}

} // namespace

void add_island(AreaBuilder& builder, std::size_t port, const IslandBed& bed) {
    const std::vector<IslandPart> parts = island_parts(bed);
    const Range whole = bed.ahead.widened(bed_overlap);
    const auto line = [&](Side side, double at) { return bed.half_width(side, bed.ahead.clamp(at)); };
    const auto raised = [&](Side side, double at) {
        double widest = 0;
        for (const IslandPart& part : parts)
            widest = std::max(widest, part.half_width(at, line(side, at)));
        return widest;
    };
    const auto asphalt = [&](Side side, double at) { return line(side, at) + bed_overlap - raised(side, at); };

    Road& road = builder.add_road(builder.area().ports[port].name + "_island",
                                  straight_line(Gate{bed.axis}.entering(0, whole.low), whole.size()));
    road.has_raised_lanes = true;
    const std::vector<double> cuts = island_cuts(whole, parts);
    for (std::size_t cut = 0; cut + 1 < cuts.size(); ++cut) {
        const auto [from, to] = std::pair(cuts[cut], cuts[cut + 1]);
        const Range s{from - whole.low, to - whole.low};
        LaneSection& section = road.sections.emplace_back(LaneSection{.start = s.low});
        for (const Side side : {Side::left, Side::right}) {
            const int sign = side == Side::left ? 1 : -1;
            // As a kerb, it is paved but no footway.
            section.lanes[side] = {
                {.id = sign,
                 .type = LaneType::pavement,
                 .width = straight_profile(s, raised(side, from), raised(side, to)),
                 .given_type = "curb",
                 .inner_height = Profile(island_height),
                 .outer_height = Profile(island_height)},
                {2 * sign, LaneType::shoulder, straight_profile(s, asphalt(side, from), asphalt(side, to))}};
        }
    }
    if (!parts.empty() && builder.arm_spec(port).island.value_or(false))
        builder.add_sign({parts.front().ahead.low + sign_behind_nose - whole.low,
                          Facing::with_s,
                          {{builder.in() == Side::right ? SignKind::keep_right : SignKind::keep_left}},
                          0.0});
}

} // namespace roadloom
