#include "instantiation/mesh/object_mesh.hpp"

#include "instantiation/mesh/facet.hpp"

#include <algorithm>
#include <map>

namespace roadloom {
namespace {

enum class Grade { fine, plain, coarse, stand_in };

constexpr Paint sign_back{{150, 154, 158}};
constexpr Paint glass{{52, 62, 76}};
constexpr Paint placeholder{{220, 60, 200}};
constexpr double sign_aspect = 2; // width over height of the board

/// Draws one object about its own origin.
class Shaper {
public:
    /// It reaches `extra_depth` m further down, to where a coarse terrain may lie.
    Shaper(Mesh& mesh, const SceneryObject& object, Grade grade, double extra_depth)
        : mesh_(mesh), object_(object), look_(object.look), place_(object.position, object.heading), grade_(grade),
          foot_(-object.base_depth - extra_depth), radius_(look_.width / 2), height_(look_.height) {}

    void add() {
        switch (look_.kind->shape) {
        case Shape::conifer:
            return add_conifer();
        case Shape::broadleaf:
            return add_broadleaf();
        case Shape::bush:
            return revolve({{foot_, 0.8 * radius_}, {0.6 * height_, radius_}, {height_, 0}});
        case Shape::hedge:
            return add_box(mesh_, place_, {-look_.length / 2, -radius_, foot_}, {look_.length / 2, radius_, height_},
                           {look_.colour}, {0, radius_ / 2});
        case Shape::house:
        case Shape::barn:
            return add_building();
        case Shape::sign:
            return add_sign();
        case Shape::model:
            return add_box(mesh_, place_, {-1, -1, foot_}, {1, 1, 2}, placeholder);
        }
    }

private:
    void revolve(std::initializer_list<Ring> rings) {
        constexpr std::array<std::uint32_t, 4> sides{8, 6, 4, 3};
        add_revolved(mesh_, place_, rings, sides[static_cast<std::size_t>(grade_)], {look_.colour});
    }

    void add_trunk(double top) {
        const double radius = 0.06 + 0.013 * height_;
        if (grade_ == Grade::coarse)
            add_revolved(mesh_, place_, {{foot_, 1.5 * radius}, {height_ * 0.9, 0}}, 3, {look_.trim_colour});
        else
            add_revolved(mesh_, place_, {{foot_, radius}, {top, 0.7 * radius}}, grade_ == Grade::fine ? 6 : 3,
                         {look_.trim_colour});
    }

    void add_conifer() {
        if (grade_ >= Grade::coarse)
            return revolve({{foot_, 1.25 * radius_}, {height_, 0}});
        add_trunk(0.4 * height_);
        revolve({{0.2 * height_, 0}, {0.14 * height_, radius_}, {0.75 * height_, 0}});
        revolve({{0.5 * height_, 0}, {0.46 * height_, 0.66 * radius_}, {height_, 0}});
    }

    void add_broadleaf() {
        if (grade_ == Grade::stand_in)
            return revolve({{foot_, 0}, {0.6 * height_, 1.4 * radius_}, {height_, 0}});
        add_trunk(0.4 * height_);
        if (grade_ == Grade::coarse)
            return revolve({{0.2 * height_, 0}, {0.62 * height_, 1.25 * radius_}, {height_, 0}});
        revolve({{0.24 * height_, 0}, {0.42 * height_, radius_}, {0.8 * height_, 0.85 * radius_}, {height_, 0}});
    }

    /// A point of the building, or the same point of its other half.
    Vec3 corner(double half, double x, double y, double z) const {
        return place_.to_world(Vec3{half * x, half * y, z});
    }

    void add_building() {
        const double x = look_.length / 2;
        const double y = look_.width / 2;
        const double eaves = height_ - std::min(0.8 * y, 0.45 * height_);
        for (const double half : {1.0, -1.0}) {
            const auto at = [&](double along, double across, double z) { return corner(half, along, across, z); };
            add_face(mesh_, {at(-x, -y, foot_), at(x, -y, foot_), at(x, -y, eaves), at(-x, -y, eaves)}, {look_.colour});
            add_face(mesh_, {at(x, -y, foot_), at(x, y, foot_), at(x, y, eaves), at(x, 0, height_), at(x, -y, eaves)},
                     {look_.colour});
            add_face(mesh_, {at(-x, -y, eaves), at(x, -y, eaves), at(x, 0, height_), at(-x, 0, height_)},
                     {look_.trim_colour});
            if (look_.kind->shape == Shape::house && grade_ <= Grade::coarse) {
                add_windows(corner(half, -x, -y, 0), corner(half, x, -y, 0), eaves);
                add_windows(corner(half, x, -y, 0), corner(half, x, y, 0), eaves);
            }
        }
    }

    void add_windows(Vec3 from, Vec3 to, double wall_height) {
        constexpr double storey = 2.7; // m
        const double length = norm(to - from);
        const int columns = static_cast<int>(length / 3);
        for (int row = 0; storey * row + 2.3 < wall_height; ++row)
            for (int column = 0; column < columns; ++column) {
                const auto at = [&](double along, double z) {
                    return lerp(from, to, (column + 0.5) / columns + along / length) + Vec3{0, 0, storey * row + z};
                };
                add_face(mesh_, {at(-0.5, 1), at(0.5, 1), at(0.5, 2.2), at(-0.5, 2.2)}, {glass.colour, Layer::marking});
            }
    }

    void add_sign() {
        const auto face = sign_face(object_);
        add_face(mesh_, {face[3], face[2], face[1], face[0]}, sign_back);
        for (const double y : {-0.7 * radius_, 0.7 * radius_})
            add_box(mesh_, place_, {0.04, y - 0.04, foot_}, {0.12, y + 0.04, height_ - 0.05}, sign_back);
    }

    Mesh& mesh_;
    const SceneryObject& object_;
    const ObjectLook& look_;
    Placement place_;
    Grade grade_;
    double foot_; ///< m of z
    double radius_;
    double height_;
};

/// Keeps one of the trees in each square of `spacing` m, and widens it to stand for the rest.
std::vector<SceneryObject> merged(const std::vector<SceneryObject>& objects, double spacing) {
    std::vector<SceneryObject> kept;
    std::map<std::pair<double, double>, std::size_t> by_square;
    for (const SceneryObject& object : objects) {
        const Shape shape = object.look.kind->shape;
        if (!object.placed && (shape == Shape::conifer || shape == Shape::broadleaf)) {
            const auto [square, is_first] = by_square.try_emplace(
                {std::floor(object.position.x / spacing), std::floor(object.position.y / spacing)}, kept.size());
            if (!is_first) {
                double& width = kept[square->second].look.width;
                width = std::hypot(width, object.look.width);
                continue;
            }
        }
        kept.push_back(object);
    }
    return kept;
}

void seat_on(const Mesh& terrain, std::vector<SceneryObject>& objects) {
    const auto x_of = [](const SceneryObject& object) { return object.position.x; };
    std::ranges::stable_sort(objects, {}, x_of);
    for (const auto& [i, j, k] : terrain.triangles) {
        const Facet facet(terrain.position(i), terrain.position(j), terrain.position(k));
        for (auto object = std::ranges::lower_bound(objects, facet.x.low, {}, x_of);
             object != objects.end() && x_of(*object) <= facet.x.high; ++object)
            if (facet.covers(object->position.plan()))
                object->position.z -= facet.height_of(object->position);
    }
}

} // namespace

TileObjects tile_objects(std::span<const std::shared_ptr<const SceneryBatch>> batches, const Tile& tile,
                         const Mesh& terrain, const Detail& detail) {
    const int level = tile.level - detail.object_bias;
    const auto grade = static_cast<Grade>(std::clamp(level + 1, 0, static_cast<int>(Grade::stand_in)));
    const double distance = std::ldexp(finest_tile_size, level); // at least, and as if there were no bias

    std::vector<SceneryObject> objects;
    for (const auto& batch : batches)
        for (const SceneryObject& object : batch->objects)
            if (tile.contains(object.position.plan()) && (object.placed || object.look.height > distance / 250))
                objects.push_back(object);
    if (grade == Grade::stand_in)
        objects = merged(objects, distance / 30);
    seat_on(terrain, objects);

    TileObjects result{{terrain.origin}, {}, {}};
    for (const SceneryObject& object : objects) {
        if (!model_file(object).empty() && (object.placed || grade != Grade::stand_in))
            result.models.push_back(object);
        else
            Shaper(result.mesh, object, grade, detail.cell(tile.level) / 30).add();
        if (object.look.kind->shape == Shape::sign)
            result.signs.push_back(object);
    }
    return result;
}

const std::filesystem::path& model_file(const SceneryObject& object) {
    return object.placed && !object.placed->model.empty() ? object.placed->model : object.look.kind->model;
}

Mesh object_mesh(const SceneryObject& object) {
    Mesh mesh{object.position};
    Shaper(mesh, object, Grade::plain, 0).add();
    return mesh;
}

std::array<Vec3, 4> sign_face(const SceneryObject& sign) {
    const Placement place(sign.position, sign.heading);
    const double y = sign.look.width / 2;
    const double top = sign.look.height;
    const double bottom = top - sign.look.width / sign_aspect;
    return {place.to_world(Vec3{0, y, bottom}), place.to_world(Vec3{0, -y, bottom}), place.to_world(Vec3{0, -y, top}),
            place.to_world(Vec3{0, y, top})};
}

} // namespace roadloom
