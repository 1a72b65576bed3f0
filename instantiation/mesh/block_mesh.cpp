// A block of several storeys, on any convex footprint. Its street lies towards y.
#include "instantiation/mesh/building_mesh.hpp"
#include "landscape/polygon.hpp"
#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double block_plinth = 0.4;
constexpr double ground_floor = 4;
constexpr double block_storey = 3.1;
constexpr double block_bay = 2.9;
constexpr double shop_pane = 3.6;
constexpr double shop_board = 0.7; // its height, over the windows
constexpr double mansard_height = 2.6;
constexpr double mansard_run = 1.6;
constexpr double cornice_height = 0.35;

constexpr Paint block_stone{{146, 142, 134}, Layer::base, Finish::concrete};
constexpr Paint apron{{160, 157, 150}, Layer::verge, Finish::paving};
constexpr Paint roof_felt{{92, 92, 94}, Layer::base, Finish::concrete};
constexpr std::array<Colour, 6> shop_colours{
    {{128, 36, 38}, {30, 72, 58}, {36, 58, 104}, {52, 52, 56}, {196, 150, 52}, {222, 218, 206}}};

class BlockMesher {
public:
    BlockMesher(Mesh& mesh, const SceneryObject& block, double depth)
        : mesh_(mesh), look_(block.look), key_(Key(block.piece).with(block.number)),
          place_(block.position, block.heading), foot_(-depth), slope_(block.slope), corners_(look_.footprint) {
        const Vec2 half{look_.length / 2, look_.width / 2};
        if (corners_.empty())
            corners_ = {half, {-half.x, half.y}, -half, {half.x, -half.y}};
        const bool has_room = look_.height > ground_floor + block_storey + mansard_height && half.y > 2 * mansard_run;
        eaves_ = look_.height - (has_room && key_.with("roof").unit() < 0.65 ? mansard_height : 0);
        is_brick_ = look_.colour.green < 140;
    }

    void add(bool with_details) {
        for (std::size_t i = 0; i < corners_.size(); ++i)
            add_wall(corners_[i], corners_[(i + 1) % corners_.size()], with_details);
        add_roof();
    }

private:
    Vec3 at(Vec2 plan, double z) const { return place_.to_world(at_height(plan, z)); }
    Paint blank() const { return {look_.colour, Layer::base, is_brick_ ? Finish::brick : Finish::plaster}; }
    Paint windows() const { return {look_.colour, Layer::base, is_brick_ ? Finish::brick_bay : Finish::plaster_bay}; }

    void add_panel(Vec2 from, Vec2 to, Range z, Paint paint, Vec2 repeats = {}) {
        add_face(mesh_, {at(from, z.low), at(to, z.low), at(to, z.high), at(from, z.high)}, paint, repeats);
    }

    /// As many windows as fit.
    void add_storeys(Vec2 from, Vec2 to, Range z) {
        const Vec2 repeats{std::round(distance(from, to) / block_bay), std::round(z.size() / block_storey)};
        const bool has_windows = repeats.x > 0 && repeats.y > 0;
        add_panel(from, to, z, has_windows ? windows() : blank(), has_windows ? repeats : Vec2{});
    }

    void add_wall(Vec2 from, Vec2 to, bool with_details) {
        const double length = distance(from, to);
        const double first_floor = std::min(ground_floor, eaves_);
        const bool faces_street = from.x - to.x > 0.3 * length;
        add_panel(from, to, {foot_, block_plinth}, block_stone);
        if (faces_street && length > shop_pane / 2 && key_.with("shop").unit() < look_.kind->shops)
            add_shop(from, to, {block_plinth, first_floor});
        else
            add_storeys(from, to, {block_plinth, first_floor});
        add_storeys(from, to, {first_floor, eaves_});
        if (!faces_street || !with_details)
            return;
        add_apron(from, to);
        add_panel(from, to, {std::max(eaves_ - cornice_height, 0.0), eaves_},
                  {scaled(look_.colour, 0.8), Layer::verge, Finish::plaster});
    }

    /// It paves the ground up to the road, which in an area would be grass.
    void add_apron(Vec2 from, Vec2 to) {
        const Vec2 out = -road_margin / distance(from, to) * left_of(to - from);
        const auto on_ground = [&](Vec2 plan) { return at(plan, dot(slope_, place_.turn(plan)) + 0.03); };
        add_face(mesh_, {on_ground(from + out), on_ground(to + out), on_ground(to), on_ground(from)}, apron);
    }

    void add_shop(Vec2 from, Vec2 to, Range z) {
        const Colour colour = shop_colours.at(key_.with("board").below(shop_colours.size()));
        const double lintel = std::max(z.middle(), z.high - shop_board);
        add_panel(from, to, {z.low, lintel}, {colour, Layer::base, Finish::shop_bay},
                  {std::round(distance(from, to) / shop_pane), 1});
        add_panel(from, to, {lintel, z.high}, {colour});
    }

    /// Flat, or with a mansard that slopes to the street and the yard.
    void add_roof() {
        const auto [back, front] = std::ranges::minmax(corners_, {}, &Vec2::y);
        const double squeeze = eaves_ < look_.height ? 1 - 2 * mansard_run / (front.y - back.y) : 1;
        const auto top = [&](Vec2 corner) { return at({corner.x, squeeze * corner.y}, look_.height); };
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            const Vec2 from = corners_[i];
            const Vec2 to = corners_[(i + 1) % corners_.size()];
            const bool slopes = std::abs(to.x - from.x) > 0.5 * distance(from, to);
            add_face(mesh_, {at(from, eaves_), at(to, eaves_), top(to), top(from)},
                     slopes ? Paint{look_.trim_colour, Layer::base, Finish::roof_tiles} : blank());
            if (i > 0 && i + 1 < corners_.size())
                add_face(mesh_, {top(corners_[0]), top(from), top(to)}, roof_felt);
        }
    }

    Mesh& mesh_;
    const ObjectLook& look_;
    Key key_;
    Placement place_;
    double foot_; // m of z
    Vec2 slope_;  // of the ground
    Polygon corners_;
    double eaves_ = 0; // m of z
    bool is_brick_ = false;
};

} // namespace

void add_block(Mesh& mesh, const SceneryObject& block, double depth, bool with_details) {
    BlockMesher(mesh, block, depth).add(with_details);
}

} // namespace roadloom
