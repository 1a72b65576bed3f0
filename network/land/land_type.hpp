// A kind of land, as its data file describes it: belts beside the road, cut into parcels, with objects on them.
#pragma once

#include "base/diagnostic.hpp"
#include "base/file_set.hpp"
#include "base/range.hpp"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace roadloom {

/// What a wheel rolls on.
enum class Surface : std::uint8_t { asphalt, pavement, grass, field, forest };

std::string_view name_of(Surface surface);

struct Colour {
    std::uint8_t red = 0; ///< sRGB
    std::uint8_t green = 0;
    std::uint8_t blue = 0;

    friend bool operator==(Colour, Colour) = default;
};

/// A share from 0 to 1 as a channel of a colour.
inline std::uint8_t to_byte(double share) {
    return static_cast<std::uint8_t>(std::clamp(256 * share, 0.0, 255.0));
}

inline Colour scaled(Colour colour, double light) {
    const double each = light / 256;
    return {to_byte(each * (colour.red + 0.5)), to_byte(each * (colour.green + 0.5)),
            to_byte(each * (colour.blue + 0.5))};
}

/// What a field shows, beside its colour.
enum class Crop : std::uint8_t { none, grain, maize, rapeseed, ploughed, hay };

/// The ground's cover. The default is open grassland.
struct Cover {
    Surface surface = Surface::grass;
    Colour colour{104, 134, 66};
    Crop crop = Crop::none;
    bool is_road = false;
    double across = 0; ///< m, at right angles to a crop's rows
};

/// What is drawn for an object that has no model. Only an experimenter places a `sign` or a `model`, and only a level
/// crossing lays a `track`, which ends at a `portal`.
// clang-format off
enum class Shape : std::uint8_t { conifer, pine, broadleaf, birch, bush, hedge, house, barn, block, track, portal,
                                  sign, model };
// clang-format on

inline bool is_tree(Shape shape) {
    return shape < Shape::bush;
}

/// Whether the footprint is a disc. Otherwise it is a rectangle.
inline bool is_round(Shape shape) {
    return shape < Shape::hedge || shape > Shape::portal;
}

/// No footprint reaches further from its centre, m.
inline constexpr double largest_footprint_radius = 25;

struct ObjectKind {
    std::string name;
    Shape shape = Shape::bush;
    Range length;                       ///< m along its heading; a round shape is as long as it is wide
    Range width;                        ///< m
    Range height;                       ///< m
    std::vector<Colour> colours;        ///< of leaves or walls; never empty
    std::vector<Colour> trim_colours;   ///< of the trunk or roof; never empty
    std::shared_ptr<const Model> model; ///< drawn in place of the shape, unless null
    double steepest = 1;                ///< the greatest slope of ground on which it is placed automatically
    double shops = 0;                   ///< the share of blocks whose ground floor is a shop
};

/// One option of a weighted choice. A list of them is never empty, and ends at 1.
struct Share {
    std::size_t index = 0;
    double up_to = 1; ///< its own share plus those before it
};

/// The index that a number in [0, 1) chooses.
inline std::size_t choose_share(const std::vector<Share>& shares, double unit) {
    std::size_t passed = 0;
    for (const Share& share : shares)
        passed += share.up_to <= unit ? 1 : 0;
    return shares[passed].index;
}

/// Where on a parcel objects go. Of two that overlap, the one whose pattern comes later here stays.
enum class Pattern : std::uint8_t { scatter, rows, back, side, front, single, terrace };

struct Planting {
    Pattern pattern = Pattern::scatter;
    std::vector<Share> kinds; ///< indices into LandType::kinds
    double chance = 1;        ///< that a parcel has this planting at all
    double gaps = 0;          ///< the share of its objects that is left out
    double spacing = 10;      ///< m between neighbours
    double row_spacing = 10;  ///< m between rows
    double thinning = 0;      ///< m from the road at which a scatter is half as dense; 0 for never
    Range inset;              ///< m from the parcel's border to the objects' centres, or a terrace's front
    Range along{0.5, 0.5};    ///< where a single object stands, as a share of the parcel's length
    double heading = 0;       ///< rad, added to the pattern's own
};

/// What a parcel is used for, such as a wheat field or a house plot.
struct ParcelUse {
    std::string name;
    Surface surface = Surface::grass;
    Crop crop = Crop::none;
    std::vector<Colour> colours; ///< each parcel takes one; never empty
    std::vector<Planting> plantings;
};

/// A band of parcels along the road.
struct Belt {
    Range d;                  ///< m from the road's edge; the last belt never ends
    double parcel_length = 0; ///< m along the road, on average
    double parcel_depth = 0;  ///< m away from the road, on average
    std::vector<Share> uses;  ///< indices into LandType::uses
};

/// The lamps along a road.
struct StreetLighting {
    double spacing = 30; ///< m between those of one side
    double height = 8;   ///< m
    Colour colour{255, 226, 170};
};

struct LandType {
    std::vector<ObjectKind> kinds;
    std::vector<ParcelUse> uses;
    std::vector<Belt> belts;    ///< from the road outward, without gaps; never empty
    double wobble = 0;          ///< m by which parcel borders swing to either side
    double wobble_length = 300; ///< m of one swing
    std::optional<StreetLighting> lamps;
};

/// The names of its kinds of object, in the file's order.
std::vector<std::string> object_kinds(const LandType& type);

} // namespace roadloom
