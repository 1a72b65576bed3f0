// What a kind of sign looks like. On its face, y runs from -1 at the lower edge to 1 at the upper one, and x to the
// right from the middle, to the same scale.
#pragma once

#include "base/diagnostic.hpp"
#include "base/vector.hpp"

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace roadloom {

/// sRGB
using Ink = std::array<std::uint8_t, 3>;

/// A closed polygon, in either sense.
using Contour = std::vector<Vec2>;

/// All that any of its contours enclose.
struct FaceShape {
    std::vector<Contour> contours;
    Ink ink{};
};

struct FaceText {
    std::string words; ///< `own_text` in them stands for the sign's
    Vec2 middle;
    double size = 0; ///< of the font; it shrinks to fit the room
    Vec2 room;
    Ink ink{};
    bool is_flush = false; ///< with the room's left side
    double long_size = 0;  ///< in place of `size` where the sign's text has three characters or more; 0 for none

    static constexpr std::string_view own_text = "{text}";
};

/// A PNG or JPEG file, stretched over the whole face.
struct FacePicture {
    std::filesystem::path file;
    std::shared_ptr<const std::string> bytes;
    Source source;
};

using FacePart = std::variant<FaceShape, FaceText, FacePicture>;

/// The names that a country's catalogue has for a sign, as OpenDRIVE gives them.
struct SignCode {
    std::string country; ///< by ISO 3166, such as "DE"
    std::string type = "-1";
    std::string subtype = "-1";
};

struct SignDesign {
    std::string name;
    SignCode code;
    Vec2 size{0.9, 0.9};         ///< m
    std::vector<FacePart> parts; ///< from the back to the front; none where the country has no such sign

    double half_width() const { return size.x / size.y; } ///< on the face
    /// Whether it writes the sign's own text.
    bool takes_text() const;
    /// Alike for designs that look alike.
    std::uint64_t fingerprint() const;
};

/// With a corner at each `corners`th of a turn. The middle of one side lies `inradius` towards `heading`.
Contour regular_contour(int corners, double inradius, double heading, Vec2 centre = {});
Contour disc_contour(double radius, Vec2 centre = {});
Contour box_contour(Vec2 size, double corner_radius, Vec2 centre = {});
/// The points of an arc between two angles, rad.
std::vector<Vec2> arc_points(double radius, double from, double to, Vec2 centre = {});
/// A line with square ends and round joints. With a `head`, it ends in an arrowhead that is so wide.
std::vector<Contour> line_contours(std::vector<Vec2> points, double width, double head = 0);

} // namespace roadloom
