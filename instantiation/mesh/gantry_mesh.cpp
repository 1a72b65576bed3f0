// Gantries: a panel over each lane, and above those one for a warning and a text.
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/sign_mesh.hpp"
#include "instantiation/roadside/map_objects.hpp"
#include "instantiation/roadside/sign_posts.hpp"

namespace roadloom {
namespace {

constexpr double lane_panel = 1.7;      // m wide and high
constexpr Vec2 message_panel{8, 1.9};   // m, with a square for the warning at its left
constexpr double panel_rim = 0.1;       // m
constexpr double panel_depth = 0.3;     // m
constexpr double panel_stand_off = 0.1; // m from the housing to the face, so that the two are told apart from afar
constexpr double board_panel = 1.3;     // m wide and high, of a lane sign
constexpr double board_height = 1.4;    // m up to its lower edge

/// Calls `visit(road, index)` for each gantry that stands in a stretch.
template <typename Visit>
void each_gantry(const LaidPiece& laid, std::size_t stretch, Visit visit) {
    for (const Stretch& part : laid.standing_parts(stretch)) {
        const std::vector<Gantry>& gantries = laid.piece->model().facts[part.road].gantries;
        for (std::size_t index = 0; index < gantries.size(); ++index)
            if (belongs_to(*laid.piece, part, gantries[index].s))
                visit(part.road, index);
    }
}

/// In the plane of the gantry's post, m.
struct GantryPanel {
    double left = 0; ///< of its middle
    double bottom = 0;
    Vec2 size;
};

struct GantryForm {
    SignPost post;
    std::vector<GantryPanel> lanes; ///< from the innermost
    GantryPanel message;
};

GantryForm form_of(const Piece& piece, std::size_t road, const Gantry& gantry) {
    GantryForm form{overhead_post(piece, road, gantry.s, gantry.facing)};
    const Placement place(form.post.foot, form.post.heading);
    const SignSpan& span = *form.post.span;
    const Road& under = piece.roads()[road];
    const double s = just_within(under.section_range(section_under(under, gantry)), gantry.s);
    for (const int lane : lanes_under(under, gantry)) {
        const Vec3 middle = road_point(piece, road, s, under.lane(s, lane)->t.middle()).position;
        form.lanes.push_back({place.to_local(middle.plan()).y, span.height, {lane_panel, lane_panel}});
    }
    const Range across = span.lanes.including(0).including(span.far_leg.value_or(0));
    const double scale = std::min(1.0, across.size() / message_panel.x);
    const Range middles = across.widened(-scale * message_panel.x / 2);
    form.message = {std::max(middles.low, std::min(span.lanes.middle(), middles.high)), span.height + lane_panel,
                    scale * message_panel};
    return form;
}

void add_panel_housing(Mesh& mesh, const SignPost& post, const GantryPanel& panel) {
    add_box(mesh, {post.foot, post.heading}, {0, panel.left - panel.size.x / 2, panel.bottom},
            {panel_depth, panel.left + panel.size.x / 2, panel.bottom + panel.size.y}, housing);
}

/// As large as fits the panel.
void light_panel(RoadPart& part, const Country& country, const SignPost& post, const GantryPanel& panel,
                 RoadSign sign) {
    if (!country.has(sign))
        return;
    sign = in_country(country, std::move(sign));
    sign.glows = true;
    const Vec2 own = country.size_of(sign);
    const Vec2 size = std::min((panel.size.x - 2 * panel_rim) / own.x, (panel.size.y - 2 * panel_rim) / own.y) * own;
    const Vec3 foot = Placement(post.foot, post.heading).to_world(Vec3{-panel_stand_off, panel.left, 0});
    part.signs.push_back(
        sign_board(std::move(sign), {foot, post.heading}, size, panel.bottom + (panel.size.y + size.y) / 2));
}

void light_gantry(RoadPart& part, const Country& country, const GantryForm& form, const GantryFace& face) {
    for (std::size_t index = 0; index < form.lanes.size(); ++index)
        if (face.closes(index))
            light_panel(part, country, form.post, form.lanes[index], {SignKind::panel_closed});
        else if (face.limit > 0)
            light_panel(part, country, form.post, form.lanes[index],
                        {SignKind::panel_limit, country.limit_sign(face.limit).text});
    const auto& [left, bottom, size] = form.message;
    const auto warning = country.sign_named(face.warning);
    if (warning)
        light_panel(part, country, form.post, {left + (size.x - size.y) / 2, bottom, {size.y, size.y}},
                    {.design = warning});
    if (!face.text.empty())
        light_panel(part, country, form.post, {left - (warning ? size.y / 2 : 0), bottom, {size.x - size.y, size.y}},
                    {SignKind::panel_text, face.text});
}

/// A board on each side of the lanes, with a panel for each lane.
std::array<GantryForm, 2> lane_boards(const Piece& piece, std::size_t road, const Gantry& gantry) {
    const GantryForm overhead = form_of(piece, road, gantry);
    const auto count = static_cast<double>(overhead.lanes.size());
    const double outward = overhead.lanes.front().left > 0 ? -1 : 1; // to the left
    std::array<GantryForm, 2> boards;
    for (const bool is_across : {false, true}) {
        const double t = post_t(piece.roads()[road], {.s = gantry.s, .is_across = is_across}, count * board_panel);
        GantryForm& board = boards.at(is_across ? 1 : 0);
        board.post = {road_point(piece, road, gantry.s, t).position, overhead.post.heading};
        for (std::size_t index = 0; index < overhead.lanes.size(); ++index)
            board.lanes.push_back({outward * (static_cast<double>(index) - (count - 1) / 2) * board_panel,
                                   board_height,
                                   {board_panel, board_panel}});
    }
    return boards;
}

void add_lane_board(Mesh& mesh, const GantryForm& board) {
    constexpr double leg_width = 0.12; // m
    constexpr double leg_depth = 1;    // m into the ground, which may fall away from the road
    for (const GantryPanel& panel : board.lanes)
        add_panel_housing(mesh, board.post, panel);
    for (const GantryPanel* panel : {&board.lanes.front(), &board.lanes.back()})
        add_panel_housing(mesh, board.post, {panel->left, -leg_depth, {leg_width, leg_depth + board_height}});
}

void light_lane_board(RoadPart& part, const Country& country, const GantryForm& board, int arrow) {
    for (int lane = 1; const GantryPanel& panel : board.lanes)
        light_panel(part, country, board.post, panel,
                    lane++ == arrow ? RoadSign{.design = country.sign_named("panel_arrow")}
                                    : RoadSign{SignKind::panel_closed});
}

} // namespace

void add_gantries(RoadPart& part, const LaidPiece& laid, std::size_t stretch) {
    const Piece& piece = *laid.piece;
    each_gantry(laid, stretch, [&](std::size_t road, std::size_t index) {
        const Gantry& gantry = piece.model().facts[road].gantries[index];
        if (gantry.lane_sign) {
            for (const GantryForm& board : lane_boards(piece, road, gantry))
                add_lane_board(part.mesh, board);
            return;
        }
        const GantryForm form = form_of(piece, road, gantry);
        add_overhead_frame(part.mesh, form.post);
        for (const GantryPanel& panel : form.lanes)
            add_panel_housing(part.mesh, form.post, panel);
        add_panel_housing(part.mesh, form.post, form.message);
    });
    show_faces(part, laid, stretch, {});
}

void show_faces(RoadPart& part, const LaidPiece& laid, std::size_t stretch, SignFaces faces) {
    const Piece& piece = *laid.piece;
    std::erase_if(part.signs, [](const SignBoard& board) { return board.sign.glows; });
    each_gantry(laid, stretch, [&](std::size_t road, std::size_t index) {
        const Gantry& gantry = piece.model().facts[road].gantries[index];
        const GantryFace& face = face_on(piece, road, index, faces);
        if (!gantry.lane_sign)
            light_gantry(part, *piece.network->country, form_of(piece, road, gantry), face);
        else if (face.arrow > 0)
            for (const GantryForm& board : lane_boards(piece, road, gantry))
                light_lane_board(part, *piece.network->country, board, face.arrow);
    });
}

} // namespace roadloom
