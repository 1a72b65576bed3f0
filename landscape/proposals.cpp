#include "landscape/proposals.hpp"

#include "base/assert.hpp"
#include "landscape/planting.hpp"
#include "landscape/terrace.hpp"

#include <algorithm>
#include <optional>

namespace roadloom {
namespace {

constexpr double hedge_joint = 0.25;   // m left between two lengths of hedge, so that they can turn
constexpr double shortest_front = 0.5; // m, of a terrace at a road's end
constexpr double setback_lead = 8;     // m before a wider part of the road from which a terrace stands back

/// m to the left, in plan
double offset_of(const Road& road, Side side, LandPoint place) {
    const Range edges = road.edges(place.s);
    return road.plan_share(place.s) * (side == Side::left ? edges.high : edges.low) + sign_of(side) * place.d;
}

/// The pattern decides, then the order of the parcel's plantings, then chance.
std::uint64_t rank_of(Pattern pattern, std::size_t planting_index, Key key) {
    const std::uint64_t order = 255 - std::min<std::size_t>(planting_index, 255);
    return static_cast<std::uint64_t>(pattern) << 56 | order << 48 | key.with("rank").bits() >> 16;
}

/// Turns spots on the parcel grid into objects beside one stretch of road.
struct Proposer {
    const Road& road;
    Side side;
    const Relief& relief;
    const LandUse& land_use;
    Range s;
    Range d;
    Range curvature = road.line->curvature_over(s);

    /// Whether a place inside a bend lies nearer to another part of the stretch than to its own.
    bool is_folded(LandPoint place, Vec2 position) const {
        const double t = offset_of(road, side, place);
        return t * (side == Side::left ? curvature.high : curvature.low) > 0.9 &&
               road.line->closest(position, s).distance < std::abs(t) - 0.01;
    }

    /// Turns an object along its line, and shortens a hedge to its room there.
    void align(Proposal& proposal, const Spot& spot) const {
        const auto end = [&](double way) {
            const LandPoint grid{spot.at.s + way * spot.half_step.s, spot.at.d + way * spot.half_step.d};
            return pose_beside(road, side, land_use.from_grid(grid)).position;
        };
        const Vec2 chord = -sign_of(side) * (end(1) - end(-1));
        proposal.pose.heading = heading_of(chord);
        if (proposal.look.kind->shape == Shape::hedge)
            proposal.look.length = std::min(proposal.look.length, norm(chord) - hedge_joint);
    }

    /// The plot between two cuts at right angles to the road, `front` m from it. The front's corners come first.
    Polygon terrace_plot(Range along, double front, double depth) const {
        const Range edges = road.envelope(along.widened(setback_lead).within({0, road.length()}));
        const auto at = [&](double where, double behind) {
            const LinePoint point = road.line->at(where);
            const double t = (side == Side::left ? edges.high : edges.low) + sign_of(side) * behind;
            return point.position + t * left_of(point.tangent);
        };
        // Outside a bend, a straight front would cut towards the road.
        const Vec2 bulge = at(along.middle(), front) - 0.5 * (at(along.low, front) + at(along.high, front));
        front += std::max(0.0, sign_of(side) * cross(road.line->at(along.middle()).tangent, bulge));
        // Inside one, the side walls must end before they meet.
        const Range bend = road.line->curvature_over(along);
        if (const double inner = side == Side::left ? bend.high : -bend.low; inner > 0)
            depth = std::min(depth, 0.9 * (1 / inner - front - std::abs(side == Side::left ? edges.high : edges.low)));
        if (depth <= 0)
            return {};
        const auto [first, last] = side == Side::left ? along : Range{along.high, along.low};
        return {at(first, front), at(last, front), at(last, front + depth), at(first, front + depth)};
    }

    /// Its borders do not wobble, as its walls must meet its neighbours'.
    std::optional<Proposal> propose_terrace(const Planting& planting, const Spot& spot) const {
        const LandPoint place{spot.at.s, std::max(spot.at.d, road_margin)};
        if (place.s < s.low || place.s >= s.high || !d.contains(place.d) || place.d > relief.section(place.s).width)
            return std::nullopt;
        const ObjectLook look =
            draw_look(land_use.type()->kinds[choose_share(planting.kinds, spot.key.with("kind").unit())], spot.key);
        const Polygon plot = terrace_plot(Range{place.s, place.s}.widened(spot.half_step.s), place.d, look.width);
        const auto house = plot.empty() ? std::nullopt : house_on(plot, heading_of(plot[0] - plot[1]), look);
        return house ? std::optional(Proposal{house->look, place, house->pose}) : std::nullopt;
    }

    std::optional<Proposal> propose(const Planting& planting, const Spot& spot) const {
        if (planting.pattern == Pattern::terrace)
            return propose_terrace(planting, spot);
        const LandPoint place = land_use.from_grid(spot.at);
        if (place.s < s.low || place.s >= s.high || !d.contains(place.d) || place.d > relief.section(place.s).width)
            return std::nullopt;

        const ObjectKind& kind = land_use.type()->kinds[choose_share(planting.kinds, spot.key.with("kind").unit())];
        const Pose beside = pose_beside(road, side, place);
        Proposal proposal{draw_look(kind, spot.key), place, beside};
        if (is_round(kind.shape))
            proposal.pose.heading = spot.key.with("heading").between(-pi, pi);
        else if (spot.half_step.s + spot.half_step.d > 0)
            align(proposal, spot);
        else if (side == Side::left)
            proposal.pose.heading += pi;
        proposal.pose.heading += planting.heading;

        const double towards_road =
            Outline::of(proposal.look, proposal.pose).extent(left_of(direction(beside.heading)));
        if (proposal.look.length <= 0 || place.d - towards_road < road_margin || is_folded(place, beside.position))
            return std::nullopt;
        return proposal;
    }
};

std::vector<Proposal> without_overlaps(std::vector<Proposal> proposals) {
    std::ranges::stable_sort(proposals, std::greater(), &Proposal::rank);
    std::vector<Proposal> kept;
    OutlineIndex taken;
    for (const Proposal& proposal : proposals) {
        const Outline outline = Outline::of(proposal.look, proposal.pose);
        if (taken.blocks(outline, proposal.rank))
            continue;
        taken.insert(outline, proposal.rank);
        kept.push_back(proposal);
    }
    return kept;
}

} // namespace

Pose pose_beside(const Road& road, Side side, LandPoint place) {
    const double on_road = std::clamp(place.s, 0.0, road.length());
    const LinePoint point = road.line->at(on_road);
    const double t = offset_of(road, side, {on_road, place.d});
    return {point.position + (place.s - on_road) * point.tangent + t * left_of(point.tangent), point.heading};
}

std::vector<Proposal> candidate_objects(const Road& road, Side side, const Relief& relief, const LandUse& land_use,
                                        Range s, Range d) {
    const Proposer proposer{road, side, relief, land_use, s, d};
    const double width = std::min(relief.widest(), d.high);
    std::vector<Proposal> proposals;
    for (const Parcel& parcel : land_use.parcels(s, width)) {
        if (parcel.d.high + land_use.type()->wobble < d.low)
            continue;
        const std::vector<Planting>& plantings = parcel.use->plantings;
        for (std::size_t index = 0; index < plantings.size() && proposals.size() < most_proposals; ++index) {
            const auto add = [&](const Spot& spot) {
                auto proposal =
                    proposals.size() < most_proposals ? proposer.propose(plantings[index], spot) : std::nullopt;
                if (!proposal)
                    return;
                proposal->rank = rank_of(plantings[index].pattern, index, spot.key);
                ROADLOOM_ASSERT(proposal->rank >> 63 == 0 && proposal->place.d >= road_margin);
                proposals.push_back(*proposal);
            };
            Parcel planted = parcel;
            if (plantings[index].pattern == Pattern::terrace) // it closes up to the road's ends
                planted.s = parcel.s.within({0, road.length()});
            if (planted.s.size() >= shortest_front)
                visit_spots(plantings[index], planted, parcel.key.with(index), land_use.grid_range(s),
                            width + land_use.type()->wobble, add);
        }
    }
    return proposals;
}

std::vector<Proposal> propose_objects(const Road& road, Side side, const Relief& relief, const LandUse& land_use,
                                      Range s) {
    return without_overlaps(candidate_objects(road, side, relief, land_use, s, {-HUGE_VAL, HUGE_VAL}));
}

} // namespace roadloom
