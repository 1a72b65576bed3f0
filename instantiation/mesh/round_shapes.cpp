#include "instantiation/mesh/round_shapes.hpp"

namespace roadloom {
namespace {

constexpr double thin_radius = 0.03; // m, below which fewer sides do

struct SkinPoint {
    Vec3 position;
    Vec3 normal;
};

/// A grid that is closed around. `at` takes the angle around, and the share of the way along. Seen from outside with
/// the way along pointing up, the angle must grow to the right.
void add_skin(Mesh& mesh, std::uint32_t sides, std::uint32_t bands, Paint paint, const auto& at) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (std::uint32_t band = 0; band <= bands; ++band)
        for (std::uint32_t side = 0; side < sides; ++side) {
            const SkinPoint point = at(2 * pi * side / sides, static_cast<double>(band) / bands);
            mesh.add_vertex(point.position, point.normal, paint);
        }
    for (std::uint32_t band = 0; band < bands; ++band)
        for (std::uint32_t side = 0; side < sides; ++side) {
            const std::uint32_t left = first + band * sides + side;
            const std::uint32_t right = first + band * sides + (side + 1) % sides;
            mesh.triangles.push_back({left, right, right + sides});
            mesh.triangles.push_back({left, right + sides, left + sides});
        }
}

void add_tapered_tube(Mesh& mesh, const Knuckle& from, const Knuckle& to, Paint paint) {
    const Vec3 along = 1 / norm(to.middle - from.middle) * (to.middle - from.middle);
    const Vec3 across = cross(along, std::abs(along.y) < 0.9 ? Vec3{0, 1, 0} : Vec3{1, 0, 0});
    const Vec3 first = 1 / norm(across) * across;
    const Vec3 second = cross(along, first);
    add_skin(mesh, from.radius < thin_radius ? 5 : 10, 1, paint, [&](double angle, double share) {
        const Vec3 outward = std::cos(angle) * first + std::sin(angle) * second;
        return SkinPoint{lerp(from.middle, to.middle, share) + std::lerp(from.radius, to.radius, share) * outward,
                         outward};
    });
}

} // namespace

void add_ellipsoid(Mesh& mesh, Vec3 middle, Vec3 half, Paint paint) {
    const bool is_large = std::max({half.x, half.y, half.z}) > 0.1;
    add_skin(mesh, is_large ? 16 : 8, is_large ? 10 : 5, paint, [&](double angle, double share) {
        const Vec3 unit = at_height(std::sin(pi * share) * direction(angle), -std::cos(pi * share));
        return SkinPoint{middle + Vec3{unit.x * half.x, unit.y * half.y, unit.z * half.z},
                         {unit.x / half.x, unit.y / half.y, unit.z / half.z}};
    });
}

void add_limb(Mesh& mesh, std::initializer_list<Knuckle> knuckles, Paint paint) {
    for (const Knuckle* knuckle = knuckles.begin(); knuckle != knuckles.end(); ++knuckle) {
        if (knuckle != knuckles.begin())
            add_tapered_tube(mesh, knuckle[-1], *knuckle, paint);
        if (knuckle->radius >= thin_radius)
            add_ellipsoid(mesh, knuckle->middle, knuckle->radius * Vec3{1, 1, 1}, paint);
    }
}

void add_hoop(Mesh& mesh, Vec3 middle, double radius, double girth, Paint paint) {
    add_skin(mesh, 20, 6, paint, [&](double angle, double share) {
        const Vec3 spoke{std::cos(angle), 0, -std::sin(angle)};
        const Vec3 outward = std::cos(2 * pi * share) * spoke + Vec3{0, std::sin(2 * pi * share), 0};
        return SkinPoint{middle + (radius - girth) * spoke + girth * outward, outward};
    });
}

} // namespace roadloom
