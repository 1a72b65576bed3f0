#include "instantiation/mesh/mesh.hpp"

#include <algorithm>
#include <tuple>

namespace roadloom {
namespace {

std::array<float, 3> floats(Vec3 a) {
    return {static_cast<float>(a.x), static_cast<float>(a.y), static_cast<float>(a.z)};
}

std::array<float, 2> floats(Vec2 a) {
    return {static_cast<float>(a.x), static_cast<float>(a.y)};
}

std::uint32_t next_index(const Mesh& mesh) {
    return static_cast<std::uint32_t>(mesh.vertices.size());
}

/// Joins the vertices of two rings, of which a tip has only one.
void join_rings(Mesh& mesh, std::uint32_t lower, std::uint32_t upper, std::uint32_t sides) {
    const std::uint32_t lower_count = upper - lower;
    const std::uint32_t upper_count = next_index(mesh) - upper;
    for (std::uint32_t i = 0; i < sides; ++i) {
        if (lower_count > 1)
            mesh.triangles.push_back({lower + i, lower + (i + 1) % sides, upper + i % upper_count});
        if (upper_count > 1)
            mesh.triangles.push_back({lower + (i + 1) % lower_count, upper + (i + 1) % sides, upper + i});
    }
}

} // namespace

std::uint32_t Mesh::add_vertex(Vec3 position, Vec3 normal, Paint paint) {
    const double length = norm(normal);
    vertices.push_back({floats(position - origin), floats(length > 0 ? (1 / length) * normal : Vec3{0, 0, 1}), paint});
    return next_index(*this) - 1;
}

Vec3 Mesh::position(std::uint32_t vertex) const {
    const auto& [x, y, z] = vertices[vertex].position;
    return origin + Vec3{x, y, z};
}

void add_quadstrip(Mesh& mesh, std::span<const Rung> rungs, Paint paint, bool is_worn) {
    const double size = finish_size(paint.finish);
    const Vec2 anchor = size * Vec2{std::floor(mesh.origin.x / size), std::floor(mesh.origin.y / size)};
    const Vec3 first_across = rungs.front().left - rungs.front().right;
    const bool is_upright = paint.layer == Layer::base && std::abs(first_across.z) > norm(first_across.plan());
    double along = 0; // m
    for (std::size_t i = 0; i < rungs.size(); ++i) {
        const Rung& before = rungs[i > 0 ? i - 1 : i];
        const Rung& after = rungs[std::min(i + 1, rungs.size() - 1)];
        const Vec3 normal = cross(after.right - before.left, after.left - before.right);
        along += norm(rungs[i].left - before.left);
        for (const auto& [point, other, side] :
             {std::tuple{rungs[i].left, rungs[i].right, 1.0F}, {rungs[i].right, rungs[i].left, -1.0F}}) {
            Vertex& vertex = mesh.vertices[mesh.add_vertex(point, normal, paint)];
            vertex.in_finish =
                floats((is_upright ? Vec2{along, std::max(point.z - other.z, 0.0)} : point.plan() - anchor) / size);
            vertex.across = is_worn || paint.layer == Layer::marking ? side : 0;
            vertex.spread = floats(paint.layer == Layer::marking ? 0.5 * (point - other) : Vec3{});
        }
        if (const std::uint32_t left = next_index(mesh) - 2; i > 0) {
            mesh.triangles.push_back({left - 2, left - 1, left + 1});
            mesh.triangles.push_back({left - 2, left + 1, left});
        }
    }
}

void add_face(Mesh& mesh, std::initializer_list<Vec3> corners, Paint paint, Vec2 repeats) {
    const std::span points(corners);
    Vec3 normal; // summed over all triangles, as corners may coincide
    for (std::size_t i = 2; i < points.size(); ++i)
        normal = normal + cross(points[i - 1] - points[0], points[i] - points[0]);
    const Vec3 right = points[1] - points[0];
    const Vec3 up = cross(normal, right);
    if (norm(up) == 0)
        return;
    const Vec2 size = repeats.x > 0 ? Vec2{norm(right) / repeats.x, norm(points.back() - points[0]) / repeats.y}
                                    : finish_size(paint.finish) * Vec2{1, 1};
    const std::uint32_t first = next_index(mesh);
    for (const Vec3 corner : corners)
        mesh.vertices[mesh.add_vertex(corner, normal, paint)].in_finish = floats(Vec2{
            dot(corner - points[0], right) / norm(right) / size.x, dot(corner - points[0], up) / norm(up) / size.y});
    for (std::uint32_t i = first + 2; i < next_index(mesh); ++i)
        mesh.triangles.push_back({first, i - 1, i});
}

void add_box(Mesh& mesh, const Placement& placement, Vec3 low, Vec3 high, Paint paint, Vec2 taper) {
    const auto outline = [&](double z, Vec2 inset) {
        const Vec2 from = low.plan() + inset;
        const Vec2 to = high.plan() - inset;
        return std::array{placement.to_world(Vec3{from.x, from.y, z}), placement.to_world(Vec3{to.x, from.y, z}),
                          placement.to_world(Vec3{to.x, to.y, z}), placement.to_world(Vec3{from.x, to.y, z})};
    };
    const auto bottom = outline(low.z, {});
    const auto top = outline(high.z, taper);
    for (std::size_t i = 0; i < 4; ++i)
        add_face(mesh, {bottom[i], bottom[(i + 1) % 4], top[(i + 1) % 4], top[i]}, paint);
    add_face(mesh, {top[0], top[1], top[2], top[3]}, paint);
}

void add_revolved(Mesh& mesh, const Placement& placement, std::initializer_list<Ring> rings, std::uint32_t sides,
                  Paint paint) {
    std::uint32_t lower = 0;
    for (const Ring* ring = rings.begin(); ring != rings.end(); ++ring) {
        const Ring& below = ring == rings.begin() ? *ring : ring[-1];
        const Ring& above = ring + 1 == rings.end() ? *ring : ring[1];
        const bool tip = ring->radius <= 0;
        const std::uint32_t first = next_index(mesh);
        for (std::uint32_t i = 0; i < (tip ? 1 : sides); ++i) {
            const Vec2 outward = placement.turn(direction(2 * pi * i / sides));
            mesh.add_vertex(placement.origin() + at_height(ring->radius * outward, ring->z),
                            at_height((tip ? 0 : above.z - below.z) * outward, below.radius - above.radius), paint);
        }
        if (ring != rings.begin())
            join_rings(mesh, lower, first, sides);
        lower = first;
    }
}

} // namespace roadloom
