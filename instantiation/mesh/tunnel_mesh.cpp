#include "instantiation/mesh/tunnel_mesh.hpp"

#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/structure_parts.hpp"

namespace roadloom {
namespace {

constexpr Paint wall_panels{{226, 222, 208}, Layer::base, Finish::concrete};
constexpr Paint vault{{132, 130, 124}, Layer::base, Finish::concrete};
constexpr Paint luminaire{{255, 238, 196}, Layer::base, Finish::lamp};
constexpr Paint escape_sign{{30, 190, 100}, Layer::base, Finish::lamp};

// All in m.
constexpr double panel_height = 2.8;
constexpr double vault_springing = 4.2; // where the walls begin to lean in
constexpr double shell_footing = -2;
constexpr double collar = 0.6; // by which a portal stands out around the shell
constexpr double portal_thickness = 1;
constexpr double cornice = 0.25;
constexpr double width_per_lamp_row = 13;
constexpr double escape_sign_spacing = 50;
constexpr double far_portal = 1000;        // a whole number of lamps
constexpr double coarsest_bore_cell = 26;  // at which its sides stray by 7 cm
constexpr double coarsest_with_lamps = 60; // of `cell`

constexpr std::size_t vault_facets = 8;

/// From the top of the right wall's panels to the top of the left one's: half an ellipse on two uprights.
std::array<Vec2, vault_facets + 3> vault_between(Range walls) {
    std::array<Vec2, vault_facets + 3> points;
    points.front() = {walls.low, panel_height};
    points.back() = {walls.high, panel_height};
    for (std::size_t i = 0; i <= vault_facets; ++i) {
        const Vec2 unit = direction(pi * static_cast<double>(i) / vault_facets);
        points[i + 1] = {walls.middle() - unit.x * walls.size() / 2,
                         vault_springing + unit.y * (tunnel_crown - vault_springing)};
    }
    return points;
}

double vault_height(Range walls, double left) {
    const auto points = vault_between(walls);
    const auto* after = std::ranges::upper_bound(points.begin() + 2, points.end() - 2, left, {}, &Vec2::x);
    return std::lerp(after[-1].y, after->y, (left - after[-1].x) / (after->x - after[-1].x));
}

/// One part of a bore, within one stretch.
class BoreMesher {
public:
    BoreMesher(Mesh& mesh, const Furnishing& at, const Bore& bore, const Stretch& part)
        : mesh_(mesh), at_(at), road_(at.piece().roads()[part.road]), bore_(bore), part_(part),
          walls_(at.piece(), part.road, bore), cuts_(bore_stations(at.piece(), part, at.cell)) {}

    void add() {
        add_lining();
        add_walkways(mesh_, at_.piece(), part_, at_.cell, at_.piece().map() ? walls_.at(cuts_.front()) : everywhere);
        if (at_.cell <= coarsest_with_lamps)
            add_lamps();
        add_shell();
        add_end(cuts_.front(), begin_port);
        add_end(cuts_.back(), end_port);
    }

private:
    static constexpr Range everywhere{-HUGE_VAL, HUGE_VAL};

    void add_lining() {
        add_kerbed_strip(mesh_, cuts_, [&](const Station& cut) {
            return KerbedCut{{walls_.at(cut).low, walls_.at(cut).clamp(cut.edges.low)}};
        });
        add_kerbed_strip(mesh_, cuts_, [&](const Station& cut) {
            return KerbedCut{{walls_.at(cut).clamp(cut.edges.high), walls_.at(cut).high}};
        });
        sweep_section(mesh_, cuts_, wall_panels, [&](const Station& cut) {
            return std::array<Vec2, 2>{{{walls_.at(cut).low, -0.2}, {walls_.at(cut).low, panel_height}}};
        });
        sweep_section(mesh_, cuts_, wall_panels, [&](const Station& cut) {
            return std::array<Vec2, 2>{{{walls_.at(cut).high, panel_height}, {walls_.at(cut).high, -0.2}}};
        });
        sweep_section(mesh_, cuts_, vault, [&](const Station& cut) { return vault_between(walls_.at(cut)); });
    }

    void add_lamps() {
        // Counted from the first portal, as the light on the road is.
        const double origin = part_.s.low - from_portals(bore_, part_.s.low)[0];
        const std::vector counted{Range{part_.s.low - origin, part_.s.high - origin}};
        every(tunnel_lamp_spacing, counted, [&](double along) { add_lamp_row(origin + along); });
        if (at_.shows_posts())
            every(escape_sign_spacing, counted, [&](double along) { add_escape_signs(origin + along); });
    }

    void add_lamp_row(double s) {
        const Station station = station_at(at_.piece(), road_, s);
        const Range walls = walls_.at(station);
        const int rows = 1 + static_cast<int>(walls.size() / width_per_lamp_row);
        const Vec3 half = at_height(0.9 * station.tangent, 0.9 * station.gradient);
        for (int row = 0; row < rows; ++row) {
            const double left = walls.low + walls.size() * (row + 0.5) / rows;
            const Vec3 middle = in_section(station, {left, vault_height(walls, left)});
            add_beam(mesh_, middle - half, middle + half, 0.5, {-0.28, -0.08}, luminaire);
        }
    }

    void add_escape_signs(double s) {
        const Station station = station_at(at_.piece(), road_, s);
        const Range walls = walls_.at(station).widened(-0.1);
        const Vec3 half = at_height(0.35 * station.tangent, 0);
        for (const double left : {walls.low, walls.high}) {
            const Vec3 foot = in_section(station, {left, 0});
            add_beam(mesh_, foot - half, foot + half, 0.12, {1.7, 2}, escape_sign);
        }
    }

    /// It also faces inward, with a floor, so that no sky glints through the seams of the lining and the road.
    void add_shell() {
        const auto box_at = [&](const Station& cut) {
            const Range t = walls_.at(cut).widened(tunnel_shell);
            constexpr double top = tunnel_crown + tunnel_shell;
            return std::array<Vec2, 5>{{{t.high, shell_footing},
                                        {t.high, top},
                                        {t.low, top},
                                        {t.low, shell_footing},
                                        {t.high, shell_footing}}};
        };
        sweep_section(mesh_, cuts_, fair_concrete, box_at);
        const std::size_t first = mesh_.vertices.size();
        sweep_section(mesh_, cuts_, vault, [&](const Station& cut) {
            auto box = box_at(cut);
            std::ranges::reverse(box);
            return box;
        });
        darken_from(first);
    }

    void darken_from(std::size_t first) {
        for (Vertex& vertex : std::span(mesh_.vertices).subspan(first))
            vertex.in_tunnel = {far_portal, far_portal};
    }

    /// Where the road ends inside the hill, a wall closes the bore.
    void add_end(const Station& cut, std::size_t end) {
        const Piece& piece = at_.piece();
        const auto of_end = [&](Range range) { return end == begin_port ? range.low : range.high; };
        const bool road_ends = piece.course() && cut.s == of_end(nearest_range(at_.laid.standing, cut.s)) &&
                               (cut.s != piece.port_s(end) || !at_.laid.joins[end]);
        if (road_ends)
            add_end_wall(cut, end);
        else if (cut.s == of_end(bore_.portals))
            add_portal(cut, end);
    }

    void add_end_wall(const Station& cut, std::size_t end) {
        const Range t = walls_.at(cut).widened(tunnel_shell);
        const Vec3 beyond = at_height((end == begin_port ? -0.1 : 0.1) * cut.tangent, 0);
        const std::size_t first = mesh_.vertices.size();
        add_beam(mesh_, in_section(cut, {t.low, 0}) + beyond, in_section(cut, {t.high, 0}) + beyond, 0.3,
                 {shell_footing, tunnel_crown + tunnel_shell}, vault);
        darken_from(first);
    }

    void add_portal(const Station& cut, std::size_t end) {
        const Range walls = walls_.at(cut);
        const Range outer = walls.widened(tunnel_shell + collar);
        constexpr double roof = tunnel_crown + tunnel_shell;
        const auto points = vault_between(walls);
        for (std::size_t i = 1; i <= vault_facets; ++i) {
            std::array face{in_section(cut, points[i + 1]), in_section(cut, points[i]),
                            in_section(cut, {points[i].x, roof}), in_section(cut, {points[i + 1].x, roof})};
            if (end == end_port)
                std::ranges::reverse(face);
            add_face(mesh_, {face[0], face[1], face[2], face[3]}, fair_concrete);
        }
        const Vec3 inward = at_height((end == begin_port ? 0.5 : -0.5) * portal_thickness * cut.tangent, 0);
        const auto add_block = [&](Range t, Range z, double proud) {
            add_beam(mesh_, in_section(cut, {t.low, 0}) + inward, in_section(cut, {t.high, 0}) + inward,
                     portal_thickness + 2 * proud, z, fair_concrete);
        };
        constexpr double joint = 0.005; // m that the jambs keep behind the lining, and before the face
        add_block({outer.low, walls.low - joint}, {shell_footing, roof}, joint);
        add_block({walls.high + joint, outer.high}, {shell_footing, roof}, joint);
        add_block(outer.widened(cornice), {roof - 0.1, roof + collar}, cornice);
    }

    Mesh& mesh_;
    const Furnishing& at_;
    const Road& road_;
    Bore bore_;
    Stretch part_;
    BoreWalls walls_;
    std::vector<Station> cuts_;
};

} // namespace

BoreWalls::BoreWalls(const Piece& piece, std::size_t road_index, const Bore& bore) {
    if (!piece.map())
        return;
    // A little outside all that is paved in it.
    constexpr int probes = 32;
    const Road& road = piece.roads()[road_index];
    Range walls{HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i <= probes; ++i) {
        const double s = just_within(bore.s, std::lerp(bore.s.low, bore.s.high, 1.0 * i / probes));
        walls = walls.including(road.lane_offset.at(s).value);
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : road.section_at(s).lanes[side])
                if (const Range t = road.lane(s, lane.id)->t; lane.type != LaneType::verge)
                    walls = walls.including(t.low).including(t.high);
    }
    fixed_ = walls.widened(1);
}

std::vector<Station> bore_stations(const Piece& piece, const Stretch& part, double cell) {
    return subdivide_road(piece, piece.roads()[part.road], part.s, std::min(cell, coarsest_bore_cell), 3);
}

std::array<float, 2> from_portals(const Bore& bore, double s) {
    return {static_cast<float>(s - std::max(bore.portals.low, bore.s.low - far_portal)),
            static_cast<float>(std::min(bore.portals.high, bore.s.high + far_portal) - s)};
}

void add_tunnels(Mesh& mesh, const Furnishing& at) {
    const Stretch own = at.piece().stretch(at.stretch);
    for (const Bore& bore : bores_on(at.ground.world(), at.laid, own.road, own.s))
        for (const Range s : parts_within(at.laid.standing_on(own.road), own.s.within(bore.s)))
            BoreMesher(mesh, at, bore, {own.road, s}).add();
}

} // namespace roadloom
