#include "landscape/polygon.hpp"

namespace roadloom {
namespace {

Vec2 corner_after(const Polygon& polygon, std::size_t index) {
    return polygon[(index + 1) % polygon.size()];
}

} // namespace

double area_of(const Polygon& polygon) {
    double area = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i)
        area += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]) / 2;
    return area;
}

Vec2 centroid_of(const Polygon& polygon) {
    Vec2 moment;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Vec2 one = polygon[i - 1] - polygon[0];
        const Vec2 other = polygon[i] - polygon[0];
        moment = moment + cross(one, other) / 6 * (one + other);
    }
    return polygon[0] + moment / area_of(polygon);
}

bool is_convex(const Polygon& polygon) {
    for (std::size_t i = 0; i < polygon.size(); ++i)
        if (cross(corner_after(polygon, i) - polygon[i], corner_after(polygon, i + 1) - polygon[i]) <= 0)
            return false;
    return true;
}

bool encloses(const Polygon& polygon, Vec2 point) {
    for (std::size_t i = 0; i < polygon.size(); ++i)
        if (cross(corner_after(polygon, i) - polygon[i], point - polygon[i]) < 0)
            return false;
    return !polygon.empty();
}

Polygon part_beyond(const Polygon& polygon, Vec2 point, Vec2 normal) {
    constexpr double on_line = 1e-6; // m
    Polygon part;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec2 next = corner_after(polygon, i);
        const double here = dot(polygon[i] - point, normal);
        const double there = dot(next - point, normal);
        if (here >= -on_line)
            part.push_back(polygon[i]);
        if (here * there < 0 && std::abs(here) > on_line && std::abs(there) > on_line)
            part.push_back(polygon[i] + here / (here - there) * (next - polygon[i]));
    }
    return part;
}

} // namespace roadloom
