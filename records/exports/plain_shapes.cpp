#include "records/exports/plain_shapes.hpp"

#include <numeric>

namespace roadloom {
namespace {

constexpr Colour sign_white{240, 240, 236};
constexpr Colour sign_blue{20, 80, 170};
constexpr Colour sign_back{150, 152, 155};
constexpr std::size_t most_plain_corners = 24;
constexpr double least_plate = 0.25; // of the area around it; what is smaller is a symbol

/// A part of a sign's outline, in one colour.
struct PlainBand {
    double share = 1; // of the outline's size, at its outer edge
    Colour colour;
};

/// A convex outline on the face, filled with bands from the edge inward.
struct Silhouette {
    Contour outline;
    std::vector<PlainBand> bands;
};

/// Positive where it runs anticlockwise.
double contour_area(const Contour& contour) {
    double twice = 0;
    for (std::size_t index = 0; index < contour.size(); ++index)
        twice += cross(contour[index], contour[(index + 1) % contour.size()]);
    return twice / 2;
}

Contour plain_outline(const Contour& contour) {
    Contour outline;
    for (std::size_t index = 0; index < contour.size(); index += (contour.size() - 1) / most_plain_corners + 1)
        outline.push_back(contour[index]);
    if (contour_area(outline) < 0)
        std::ranges::reverse(outline);
    return outline;
}

/// From the plates that a face begins with. One that begins otherwise, such as a picture or a cross, is its board.
Silhouette silhouette_of(const SignDesign* design) {
    const double half_width = design != nullptr ? design->half_width() : 1;
    Silhouette plain{box_contour({2 * half_width, 2}, 0), {}};
    if (design == nullptr)
        return {plain.outline, {{1, sign_white}, {0.9, sign_blue}}};
    double whole = 0;
    double last = 4 * half_width;
    for (const FacePart& part : design->parts) {
        const auto* shape = std::get_if<FaceShape>(&part);
        const double area =
            shape != nullptr && shape->contours.size() == 1 ? std::abs(contour_area(shape->contours[0])) : 0;
        if (area < least_plate * last || (whole > 0 && area > 0.999 * last))
            break;
        if (whole == 0) {
            whole = area;
            plain.outline = plain_outline(shape->contours[0]);
        }
        plain.bands.push_back({std::sqrt(area / whole), {shape->ink[0], shape->ink[1], shape->ink[2]}});
        last = area;
    }
    if (plain.bands.empty())
        plain.bands = {{1, sign_white}};
    return plain;
}

void add_plain_plant(Mesh& mesh, const Plant& plant) {
    const Placement place(plant.position, plant.variant);
    const double radius = plant.width / 2;
    const double top = plant.height;
    const double crown = top * (plant.growth == Growth::bush ? 0 : plant.growth == Growth::pine ? 0.55 : 0.2);
    if (crown > 0)
        add_revolved(mesh, place, {{-0.5, top / 60}, {1.3 * crown, top / 80}}, 3, {plant.trim_colour});
    const double widest = std::lerp(crown, top, plant.growth == Growth::spruce ? 0.05 : 0.25);
    const double shoulder = plant.growth == Growth::spruce ? 0.3 : 0.8;
    add_revolved(mesh, place,
                 {{crown, 0}, {widest, radius}, {std::lerp(crown, top, 0.72), shoulder * radius}, {top, 0}}, 5,
                 {plant.colour});
}

} // namespace

Mesh plain_plants(const TileObjects& objects, Vec3 origin) {
    Mesh mesh{origin};
    for (const auto* list : {&objects.trees, &objects.stand_ins})
        for (const Plant& plant : *list)
            add_plain_plant(mesh, plant);
    return mesh;
}

Mesh plain_sign(const SignBoard& board) {
    const auto& [lower_left, lower_right, upper_right, upper_left] = board.corners;
    Mesh mesh{lerp(lower_left, upper_right, 0.5)};
    const SignDesign* design = board.sign.design.get();
    const Vec3 right = 0.5 / (design != nullptr ? design->half_width() : 1) * (lower_right - lower_left);
    const Vec3 up = 0.5 * (upper_left - lower_left);
    const Silhouette plain = silhouette_of(design);
    const std::size_t corners = plain.outline.size();
    const Vec2 middle =
        std::accumulate(plain.outline.begin(), plain.outline.end(), Vec2{}) / static_cast<double>(corners);
    const auto corner = [&](std::size_t index, double share) {
        const Vec2 at = middle + share * (plain.outline[index % corners] - middle);
        return mesh.origin + at.x * right + at.y * up;
    };
    for (std::size_t i = 0; i < corners; ++i) {
        for (std::size_t band = 0; band + 1 < plain.bands.size(); ++band) {
            const double outer = plain.bands[band].share;
            const double inner = plain.bands[band + 1].share;
            add_face(mesh, {corner(i, inner), corner(i, outer), corner(i + 1, outer), corner(i + 1, inner)},
                     {plain.bands[band].colour});
        }
        const auto [field, colour] = plain.bands.back();
        add_face(mesh, {corner(i, 0), corner(i, field), corner(i + 1, field)}, {colour});
        add_face(mesh, {corner(i, 0), corner(i + 1, 1), corner(i, 1)}, {sign_back});
    }
    return mesh;
}

} // namespace roadloom
