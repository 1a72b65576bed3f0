#include "instantiation/mesh/building_mesh.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double plinth_height = 0.35;
constexpr double overhang = 0.45;
constexpr double roof_thickness = 0.18;

constexpr double hip_steepness = 0.8; // its run over that of the sides

constexpr Paint plinth{{150, 146, 138}, Layer::base, Finish::concrete};
constexpr Paint fascia{{74, 60, 50}};

/// Builds a half, and the same again turned about the middle. The ridge runs along x.
class BuildingMesher {
public:
    BuildingMesher(Mesh& mesh, const SceneryObject& building, double depth)
        : mesh_(mesh), look_(building.look), key_(Key(building.piece).with(building.number)),
          place_(building.position, building.heading), foot_(-depth), x_(look_.length / 2), y_(look_.width / 2),
          is_house_(look_.kind->shape == Shape::house) {
        const double pitch = key_.with("pitch").within(is_house_ ? Range{0.65, 1.1} : Range{0.4, 0.65});
        eaves_ = look_.height - std::min(pitch * y_, 0.55 * look_.height);
        const double style = key_.with("roof").unit();
        hip_ = !is_house_ || style < 0.6 ? 0 : style < 0.82 ? 0.35 : 1;
        choose_walls();
    }

    void add(bool with_details) {
        overhang_ = with_details ? std::min(overhang, 0.15 * y_) : 0;
        thickness_ = with_details ? roof_thickness : 0;
        for (const double half : {1.0, -1.0}) {
            half_ = half;
            add_wall({-x_, -y_}, {x_, -y_}, with_details);
            add_wall({x_, -y_}, {x_, y_}, with_details);
            add_gable();
            add_roof(with_details);
            if (with_details && is_house_ && hip_ < 1 && key_.with("dormer").unit() < 0.45)
                add_dormer();
        }
        if (with_details && is_house_) {
            const Placement chimney(at(key_.with("chimney").between(0.1, 0.35) * x_, 0.2 * y_, 0), place_.heading());
            add_box(mesh_, chimney, {-0.3, -0.3, eaves_}, {0.3, 0.3, look_.height + 0.4},
                    {{150, 92, 72}, Layer::base, Finish::brick});
        }
    }

private:
    void choose_walls() {
        const Colour colour = look_.colour;
        const bool is_dark = colour.green < 140;
        const double style = key_.with("walls").unit();
        const Finish bay = is_dark       ? Finish::brick_bay
                           : style < 0.4 ? Finish::plaster_bay
                           : style < 0.8 ? Finish::shuttered_bay
                                         : Finish::framed_bay;
        blank_ = {colour, Layer::base, !is_dark ? Finish::plaster : is_house_ ? Finish::brick : Finish::planks};
        wall_ = is_house_ ? Paint{colour, Layer::base, bay} : blank_;
        gable_ =
            is_house_ && key_.with("gable").unit() < 0.3 ? Paint{{112, 84, 60}, Layer::base, Finish::planks} : blank_;
    }

    Vec3 at(double x, double y, double z) const { return place_.to_world(Vec3{half_ * x, half_ * y, z}); }

    void add_panel(Vec2 from, Vec2 to, Range z, Paint paint, Vec2 repeats = {}) {
        add_face(mesh_,
                 {at(from.x, from.y, z.low), at(to.x, to.y, z.low), at(to.x, to.y, z.high), at(from.x, from.y, z.high)},
                 paint, repeats);
    }

    void add_wall(Vec2 from, Vec2 to, bool with_details) {
        const double length = distance(from, to);
        const double bays = std::max(1.0, std::round(length / 3));
        const double storeys = std::max(1.0, std::round(eaves_ / 2.9));
        if (!with_details && !is_house_) {
            add_panel(from, to, {foot_, eaves_}, wall_);
            return;
        }
        add_panel(from, to, {foot_, plinth_height}, plinth);
        const Range z{plinth_height, eaves_};
        const auto along = [&](double share) { return from + share * (to - from); };
        const bool is_long = from.y == to.y;
        if (!is_house_) {
            add_panel(from, to, z, wall_);
            const double half_door = std::min(0.4, 2.2 / length);
            if (is_long == (look_.length > 10))
                add_panel(along(0.5 - half_door), along(0.5 + half_door), {0, 0.85 * eaves_},
                          {scaled(look_.colour, 0.68), Layer::verge, Finish::planks});
            return;
        }
        if (!is_long || !with_details) {
            add_panel(from, to, z, wall_, {bays, storeys});
            return;
        }
        // The door takes the middle of the ground floor.
        const double first_floor = z.low + z.size() / storeys;
        const double side_bays = std::max(1.0, std::round((length - 2) / 6));
        add_panel(from, along(0.5 - 1 / length), {z.low, first_floor}, wall_, {side_bays, 1});
        add_panel(along(0.5 - 1 / length), along(0.5 + 1 / length), {z.low, first_floor}, blank_);
        add_panel(along(0.5 + 1 / length), to, {z.low, first_floor}, wall_, {side_bays, 1});
        add_panel(along(0.5 - 0.6 / length), along(0.5 + 0.6 / length), {0.15, std::min(2.4, first_floor)},
                  {scaled(look_.trim_colour, 0.75), Layer::verge, Finish::door}, {1, 1});
        if (storeys > 1)
            add_panel(from, to, {first_floor, z.high}, wall_, {2 * side_bays + 1, storeys - 1});
    }

    void add_gable() {
        if (hip_ >= 1)
            return;
        const double top = std::max(0.0, hip_ * (y_ + overhang_) - overhang_ / hip_steepness); // m of y, under the hip
        const double top_z = std::lerp(look_.height, eaves_, top / y_) + (hip_ > 0 ? thickness_ : 0);
        add_face(mesh_, {at(x_, -y_, eaves_), at(x_, y_, eaves_), at(x_, top, top_z), at(x_, -top, top_z)}, gable_);
        if (is_house_ && top_z - eaves_ > 2.3 && (look_.height - eaves_) * (1 - 1.3 / y_) > 2.3 && gable_ == blank_ &&
            y_ > 3.5)
            add_panel(
                {x_, -1.3}, {x_, 1.3}, {eaves_, eaves_ + 2.3},
                {look_.colour, Layer::verge, blank_.finish == Finish::brick ? Finish::brick_bay : Finish::plaster_bay},
                {1, 1});
    }

    void add_roof(bool with_details) {
        const Paint tiles{look_.trim_colour, Layer::base, Finish::roof_tiles};
        const double x = x_ + overhang_;
        const double y = y_ + overhang_;
        const double slope = (look_.height - eaves_) / y_;
        const auto on_roof = [&](double along, double across) {
            return at(along, across, look_.height + thickness_ - slope * std::abs(across));
        };
        const double hip_y = hip_ * y;
        const double ridge = std::max(0.05, x - hip_steepness * hip_y);
        const std::array rim{on_roof(-x, -hip_y), on_roof(-x, -y), on_roof(x, -y), on_roof(x, -hip_y),
                             on_roof(x, hip_y)};
        if (hip_ == 0) {
            add_face(mesh_, {rim[1], rim[2], rim[3], rim[0]}, tiles);
        } else {
            add_face(mesh_, {rim[1], rim[2], rim[3], on_roof(ridge, 0), on_roof(-ridge, 0), rim[0]}, tiles);
            add_face(mesh_, {rim[3], rim[4], on_roof(ridge, 0)}, tiles);
        }
        const Vec3 down{0, 0, thickness_};
        if (with_details) // the underside
            add_face(mesh_,
                     {rim[2] - down, rim[1] - down, hip_ < 1 ? rim[0] - down : at(-x, 0, eaves_),
                      hip_ < 1 ? rim[3] - down : at(x, 0, eaves_)},
                     fascia);
        for (std::size_t i = 1; i < rim.size() && with_details; ++i)
            if (rim[i] != rim[i - 1])
                add_face(mesh_, {rim[i - 1] - down, rim[i] - down, rim[i], rim[i - 1]}, fascia);
    }

    void add_dormer() {
        constexpr double half_width = 1.3;
        const double slope = (look_.height - eaves_) / y_;
        const double front = -0.75 * y_;
        const double back = std::min(front + 1.8 / slope, 0.0);
        const Range z{look_.height + slope * front, look_.height + slope * back - 0.25};
        add_panel({-half_width, front}, {half_width, front}, z, wall_, {2, 1});
        add_face(mesh_,
                 {at(half_width, front, z.low), at(half_width, back, z.high + 0.4), at(half_width, front, z.high)},
                 blank_);
        add_face(mesh_,
                 {at(-half_width, front, z.low), at(-half_width, front, z.high), at(-half_width, back, z.high + 0.4)},
                 blank_);
        add_face(mesh_,
                 {at(-half_width - 0.2, front - 0.2, z.high), at(half_width + 0.2, front - 0.2, z.high),
                  at(half_width + 0.2, back, z.high + 0.45), at(-half_width - 0.2, back, z.high + 0.45)},
                 {look_.trim_colour, Layer::base, Finish::roof_tiles});
    }

    Mesh& mesh_;
    const ObjectLook& look_;
    Key key_;
    Placement place_;
    double foot_; // m of z
    double x_;    // m, half the length
    double y_;    // m, half the width
    bool is_house_;
    double eaves_ = 0;     // m of z
    double hip_ = 0;       // the share of the gable's height that is roof
    double overhang_ = 0;  // m
    double thickness_ = 0; // m, of the roof
    double half_ = 1;
    Paint wall_;
    Paint blank_; // a wall without windows
    Paint gable_;
};

} // namespace

void add_building(Mesh& mesh, const SceneryObject& building, double depth, bool with_details) {
    BuildingMesher(mesh, building, depth).add(with_details);
}

} // namespace roadloom
