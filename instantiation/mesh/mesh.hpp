// Triangles, and the few shapes that all meshes are made of.
#pragma once

#include "network/basics/vector.hpp"
#include "network/land_type.hpp"

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace roadloom {

/// Of surfaces that lie in one plane, the later layer is the one that is seen.
enum class Layer : std::uint8_t { base, verge, pavement, asphalt, marking };

struct Paint {
    Colour colour;
    Layer layer = Layer::base;

    friend bool operator==(Paint, Paint) = default;
};

struct Vertex {
    std::array<float, 3> position{}; ///< m from the mesh's origin
    std::array<float, 3> normal{};   ///< unit vector
    Paint paint;
    /// Of a marking: m from its middle to this edge, along which a viewer widens it to a pixel.
    std::array<float, 3> spread{};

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

void add_quadstrip(Mesh& mesh, std::span<const Rung> rungs, Paint paint);

/// A flat convex polygon.
void add_face(Mesh& mesh, std::initializer_list<Vec3> corners, Paint paint);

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
