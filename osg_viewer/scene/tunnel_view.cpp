#include "osg_viewer/scene/tunnel_view.hpp"

#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/structure_parts.hpp"
#include "instantiation/mesh/tunnel_mesh.hpp"

namespace roadloom {
namespace {

constexpr float no_daylight = 100; // m into a tunnel
constexpr double span_slack = 60;  // m beyond a tunnel's last chord in which its walls may lie

bool has_tunnels(const RoadModel& model) {
    return std::ranges::any_of(model.facts, [](const RoadFacts& facts) { return !facts.tunnels.empty(); });
}

/// The distances over which the nearest tunnel lasts, from those of its chords and of any other's.
Range nearest_span(std::vector<Range> chords) {
    if (chords.empty())
        return {};
    std::ranges::sort(chords, {}, &Range::low);
    Range span = chords.front();
    for (const Range chord : chords)
        if (chord.low <= span.high + 1)
            span = span.including(chord.high);
    return {span.low, span.high + span_slack};
}

/// Looks at the chords of tunnels from the driver's place.
struct TunnelSurvey {
    const Frame& frame;
    Mesh curtains{frame.driver.position};
    std::vector<Range> ahead; // m from the driver
    std::vector<Range> behind;

    void add(const Piece& piece, const Stretch& part, const Bore& bore) {
        const Vec2 eye = frame.driver.position.plan();
        const std::vector<Station> cuts = stations(piece, part.road, part.s);
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const Vec2 from = cuts[i - 1].position - eye;
            const Vec2 to = cuts[i].position - eye;
            const double share = std::clamp(dot(from, from - to) / (dot(from - to, from - to) + 1e-12), 0.0, 1.0);
            const Range away{norm(from + share * (to - from)), std::max(norm(from), norm(to))};
            const Vec2 forward = direction(frame.driver.heading);
            if (std::max(dot(from, forward), dot(to, forward)) > 0)
                ahead.push_back(away);
            if (std::min(dot(from, forward), dot(to, forward)) < 0)
                behind.push_back(away);
            if ((norm(from) < frame.visibility) == (norm(to) < frame.visibility))
                continue;
            const double s =
                std::lerp(cuts[i - 1].s, cuts[i].s, (frame.visibility - norm(from)) / (norm(to) - norm(from)));
            add_curtain(station_at(piece, piece.roads()[part.road], s), BoreWalls(piece, part.road, bore), bore);
        }
    }

    void add_curtain(const Station& station, const BoreWalls& walls, const Bore& bore) {
        const Range t = walls.at(station).widened(tunnel_shell / 2);
        const std::size_t first = curtains.vertices.size();
        add_beam(curtains, in_section(station, {t.low, 0}), in_section(station, {t.high, 0}), 0.1,
                 {-1, tunnel_crown + tunnel_shell / 2}, housing);
        for (Vertex& vertex : std::span(curtains.vertices).subspan(first))
            vertex.in_tunnel = from_portals(bore, station.s);
    }
};

} // namespace

void TunnelView::take_stock(const World& world) {
    pieces_ = world.pieces;
    with_tunnels_.clear();
    for (const LaidPiece& laid : *pieces_)
        if (has_tunnels(laid.piece->model()))
            with_tunnels_.push_back(&laid);
    are_needed_ = are_needed_ || !with_tunnels_.empty();
    if (are_needed_ || pieces_->empty() || pieces_->back().piece->network == searched_)
        return;
    searched_ = pieces_->back().piece->network;
    are_needed_ = std::ranges::any_of(searched_->nodes, [](const Node& node) { return has_tunnels(node.model()); });
}

void TunnelView::show(const Frame& frame) {
    if (frame.world.pieces != pieces_)
        take_stock(frame.world);
    TunnelSurvey survey{frame};
    for (const LaidPiece* laid : with_tunnels_)
        for (const std::size_t index : stretches_near(*laid->piece, frame.driver.position.plan(), frame.visibility)) {
            const auto [road, stretch] = laid->piece->stretch(index);
            for (const Bore& bore : bores_on(frame.world, *laid, road, stretch))
                for (const Range s : parts_within(laid->standing_on(road), stretch.within(bore.s)))
                    survey.add(*laid->piece, {road, s}, bore);
        }
    are_in_view_ = !survey.ahead.empty() || !survey.behind.empty();
    curtains_->removeChildren(0, curtains_->getNumChildren());
    if (!survey.curtains.triangles.empty())
        curtains_->addChild(solid_node(survey.curtains, materials_));

    const Range ahead = nearest_span(std::move(survey.ahead));
    const Range behind = nearest_span(std::move(survey.behind));
    set_uniform(*materials_.shared, "tunnel_spans",
                osg::Vec4f(osg::Vec4d(ahead.low, ahead.high, behind.low, behind.high)));
    set_uniform(*materials_.shared, "own_tunnel_depth", outside);
}

float TunnelView::depth_of(Vec3 position, Ground& ground) const {
    const std::optional<double> depth = are_in_view_ ? ground.tunnel_depth(position) : std::nullopt;
    return depth ? std::min(static_cast<float>(*depth), no_daylight) : outside;
}

} // namespace roadloom
