// The shapes of people, animals and birds, at rest: legs and arms hang straight, and wings are spread.
// The origin is a Figure's position, with x ahead.
#pragma once

#include "instantiation/crowd.hpp"
#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

// The shaders know the values of these three.
enum class Limb { trunk, leg, arm, neck, head, wing };
/// Which of a figure's colours a part takes. Its own colour shades that.
enum class ColourSlot { none, skin, hair, top, bottom, sleeve, trouser_leg };
/// What only some figures of a kind have.
namespace feature {
inline constexpr unsigned bare_arms = 1;
inline constexpr unsigned bare_legs = 2;
inline constexpr unsigned patches = 4;
inline constexpr unsigned long_hair = 8;
inline constexpr unsigned coat = 16;
inline constexpr unsigned rucksack = 32;
inline constexpr unsigned antlers = 64;
} // namespace feature

/// From near to far.
enum class DetailLevel { fine, coarse, far };

/// A cross section of a body part: an ellipse about its centre line, m.
struct BodyCut {
    Vec3 middle;
    double depth = 0; ///< half of it, like the width
    double width = 0;
    DetailLevel kept_until = DetailLevel::fine; ///< the first and the last are always kept
};

struct BodyPart {
    Limb limb = Limb::trunk;
    ColourSlot slot = ColourSlot::none;
    Colour colour{255, 255, 255};
    DetailLevel kept_until = DetailLevel::far;
    unsigned feature = 0; ///< that a figure needs to show it
    double hip = 0;       ///< m of x at which a leg hangs
};

struct FigureMesh {
    Mesh mesh;
    std::vector<BodyPart> parts; ///< for each vertex
};

/// Lofts cross sections into smooth, closed body parts.
class BodyLofter {
public:
    explicit BodyLofter(DetailLevel detail_level) : detail_level_(detail_level) {}

    /// A width lies along y, or in a wing along x. A part whose last cut is off the middle gets a mirrored twin.
    void add(const BodyPart& part, std::vector<BodyCut> cuts);
    /// An ellipsoid with these half axes.
    void add_ball(const BodyPart& part, Vec3 middle, Vec3 half);

    FigureMesh take() { return std::move(figure_); }

private:
    void loft(const BodyPart& part, std::span<const BodyCut> cuts);

    DetailLevel detail_level_;
    FigureMesh figure_;
};

FigureMesh figure_mesh(FigureKind kind, DetailLevel detail_level);

} // namespace roadloom
