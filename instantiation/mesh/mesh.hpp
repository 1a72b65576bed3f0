// Triangles, and the few shapes that all meshes are made of.
#pragma once

#include "base/vector.hpp"
#include "network/land/land_type.hpp"

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace roadloom {

/// Of surfaces that lie in one plane, the later layer is the one that is seen.
enum class Layer : std::uint8_t { base, verge, pavement, asphalt, marking };

/// A surface's texture. A bay is one storey of a wall, with one window.
enum class Finish : std::uint8_t {
    plain,
    reflector, ///< shines in headlights
    lamp,      ///< shines with them
    grass,
    soil,
    asphalt,
    paving,
    concrete,
    leaves,
    planks,
    roof_tiles,
    plaster,
    brick,
    plaster_bay,
    shuttered_bay,
    brick_bay,
    framed_bay,
    shop_bay,
    door,
};
inline constexpr int finish_count = static_cast<int>(Finish::door) + 1;

/// m after which it repeats. Those of the ground divide a tile's side.
inline double finish_size(Finish finish) {
    return finish == Finish::grass || finish == Finish::soil ? 8 : finish <= Finish::concrete ? 4 : 3;
}

struct Paint {
    Colour colour;
    Layer layer = Layer::base;
    Finish finish = Finish::plain;

    friend bool operator==(Paint, Paint) = default;
};

struct Vertex {
    std::array<float, 3> position{}; ///< m from the mesh's origin
    std::array<float, 3> normal{};   ///< unit vector
    Paint paint;
    std::array<float, 2> in_finish{}; ///< 1 is one repeat
    float across = 0;                 ///< from -1 to 1 over a marking or a worn lane
    /// Of a marking: m from its middle to this edge, along which a viewer widens it to a pixel.
    std::array<float, 3> spread{};
    /// m into a tunnel from its portal, and the place along it in lamps. Nothing by or in a tunnel has less than this.
    std::array<float, 2> in_tunnel{-50, 0};

    friend bool operator==(const Vertex&, const Vertex&) = default;
};

/// Triangles run anticlockwise as seen from their front, and their backs are not drawn.
struct Mesh {
    Vec3 origin; ///< m; near the vertices, so that floats stay precise however far the drive goes
    std::vector<Vertex> vertices;
    std::vector<std::array<std::uint32_t, 3>> triangles;

    /// Takes a position in the world and a normal of any length. Returns the vertex's index.
    std::uint32_t add_vertex(Vec3 position, Vec3 normal, Paint paint);
    /// In the world.
    Vec3 position(std::uint32_t vertex) const;

    friend bool operator==(const Mesh&, const Mesh&) = default;
};

/// The two vertices that neighbouring quads of a strip share, as seen from the front when looking along it.
struct Rung {
    Vec3 left;
    Vec3 right;
};

/// Where it lies flat, its finish is fixed to the world, so that strips which overlap look alike.
void add_quadstrip(Mesh& mesh, std::span<const Rung> rungs, Paint paint, bool is_worn = false);

/// A flat convex polygon. Its finish runs along its first side; on a rectangle, `repeats` may say how often it fits.
void add_face(Mesh& mesh, std::initializer_list<Vec3> corners, Paint paint, Vec2 repeats = {});

/// A box between two corners in the placement's own frame. Its top is smaller by `taper` m on each side.
void add_box(Mesh& mesh, const Placement& placement, Vec3 low, Vec3 high, Paint paint, Vec2 taper = {});

/// A level circle about the placement's z axis. A radius of 0 makes a tip.
struct Ring {
    double z = 0;      ///< m
    double radius = 0; ///< m
};

/// A smooth solid of revolution through rings that run from bottom to top.
void add_revolved(Mesh& mesh, const Placement& placement, std::initializer_list<Ring> rings, std::uint32_t sides,
                  Paint paint);

} // namespace roadloom
