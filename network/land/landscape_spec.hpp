// The land beside a road, as it is described. d is the distance from the road's outer edge.
#pragma once

#include "base/file_set.hpp"
#include "base/range.hpp"
#include "network/roads/cross_section.hpp"

#include <memory>
#include <string>
#include <vector>

namespace roadloom {

struct LandType;

/// The ground above the road's edge: G(d) (a1 sin(f1 d) + a2 sin(f2 d) + offset), with G = smoothstep(d / smoothing).
struct HeightCurve {
    double a1 = 0;         ///< m
    double f1 = 0;         ///< rad/m
    double a2 = 0;         ///< m
    double f2 = 0;         ///< rad/m
    double offset = 0;     ///< m
    double smoothing = 80; ///< m, positive
};

struct PlacedHeightCurve {
    double s = 0; ///< m
    HeightCurve curve;
};

/// One side of a road. Each range is drawn from once for every piece.
struct LandscapeSpec {
    std::shared_ptr<const LandType> type;
    Range altitude{5, 20};                        ///< m from trough to crest
    Range ripple{1, 2};                           ///< waves per km
    Range offset{0, 0};                           ///< m
    Range width{400, 400};                        ///< m of d over which the height curves hold
    std::vector<PlacedHeightCurve> height_curves; ///< sorted by s; automatic where empty
};

/// An object that the experimenter placed.
struct ObjectSpec {
    std::string type;                   ///< "sign", "model", or a kind of object from a land type
    std::string text;                   ///< of a sign
    std::shared_ptr<const Model> model; ///< or null
    double s = 0;                       ///< m
    double d = 0;                       ///< m
    Side side = Side::right;
    double heading = 0; ///< rad from the road's heading
    double radius = 0;  ///< m of ground that it keeps clear; 0 for its type's own
    /// The land type that has `type` among its object_kinds(). Null for a sign or a model.
    std::shared_ptr<const LandType> land_type;
};

} // namespace roadloom
