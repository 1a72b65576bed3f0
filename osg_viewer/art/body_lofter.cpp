#include "osg_viewer/art/figure_mesh.hpp"

namespace roadloom {

void BodyLofter::add(const BodyPart& part, std::vector<BodyCut> cuts) {
    if (part.kept_until < detail_level_)
        return;
    cuts.front().kept_until = cuts.back().kept_until = DetailLevel::far;
    std::erase_if(cuts, [&](const BodyCut& cut) { return cut.kept_until < detail_level_; });
    loft(part, cuts);
    if (cuts.back().middle.y == 0)
        return;
    for (BodyCut& cut : cuts)
        cut.middle.y = -cut.middle.y;
    loft(part, cuts);
}

void BodyLofter::add_ball(const BodyPart& part, Vec3 middle, Vec3 half) {
    const int steps = std::max({half.x, half.y, half.z}) < 0.035 ? 3 : 6;
    std::vector<BodyCut> cuts;
    for (int step = 0; step <= steps; ++step) {
        const Vec2 at = direction(pi * step / steps);
        const double share = step < steps ? at.y : 0;
        cuts.push_back({middle - Vec3{0, 0, at.x * half.z}, share * half.x, share * half.y,
                        step % 2 == 0 ? DetailLevel::far : DetailLevel::fine});
    }
    add(part, std::move(cuts));
}

void BodyLofter::loft(const BodyPart& part, std::span<const BodyCut> cuts) {
    const double girth = std::ranges::max(cuts, {}, &BodyCut::width).width;
    const std::size_t sides = detail_level_ == DetailLevel::far          ? 4
                              : part.limb == Limb::wing || girth < 0.025 ? 4
                              : detail_level_ == DetailLevel::coarse     ? (girth < 0.12 ? 4 : 6)
                              : girth < 0.075                            ? 8
                                                                         : 12;
    const double fullness = sides == 4 && part.limb != Limb::wing ? 1.15 : 1; // a square inside a circle is thin
    const auto unit = [](Vec3 a) { return 1 / std::max(norm(a), 1e-12) * a; };
    const Vec3 across = part.limb == Limb::wing ? Vec3{1, 0, 0} : Vec3{0, 1, 0};

    // An end that is no tip is closed by a ring of one point.
    std::vector<Vec3> points;
    std::vector<std::pair<std::size_t, std::size_t>> rings; // first point and count
    const auto add_tip = [&](Vec3 point) {
        rings.emplace_back(points.size(), 1);
        points.push_back(point);
    };
    if (cuts.front().width > 0 && detail_level_ != DetailLevel::far)
        add_tip(cuts.front().middle);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        const BodyCut& cut = cuts[index];
        if (cut.width == 0) {
            add_tip(cut.middle);
            continue;
        }
        const Vec3 along = cuts[std::min(index + 1, cuts.size() - 1)].middle - cuts[index > 0 ? index - 1 : 0].middle;
        const Vec3 deep = unit(cross(along, across));
        const Vec3 wide = part.limb == Limb::wing ? across : unit(cross(deep, along));
        rings.emplace_back(points.size(), sides);
        for (std::size_t side = 0; side < sides; ++side) {
            const Vec2 at = fullness * direction(2 * pi * static_cast<double>(side) / static_cast<double>(sides));
            points.push_back(cut.middle + at.x * cut.width * wide + at.y * cut.depth * deep);
        }
    }
    if (cuts.back().width > 0)
        add_tip(cuts.back().middle);

    Mesh& mesh = figure_.mesh;
    std::vector<Vec3> normals(points.size());
    const auto add_triangle = [&](std::size_t a, std::size_t b, std::size_t c) {
        if (a == b || b == c)
            return;
        for (const std::size_t corner : {a, b, c})
            normals[corner] = normals[corner] + cross(points[b] - points[a], points[c] - points[a]);
        const auto vertex = [&](std::size_t point) { return static_cast<std::uint32_t>(mesh.vertices.size() + point); };
        mesh.triangles.push_back({vertex(a), vertex(b), vertex(c)});
    };
    for (std::size_t ring = 0; ring + 1 < rings.size(); ++ring)
        for (std::size_t side = 0; side < sides; ++side) {
            const auto at = [&](std::size_t on, std::size_t round) {
                return rings[ring + on].first + (side + round) % rings[ring + on].second;
            };
            add_triangle(at(0, 0), at(0, 1), at(1, 1));
            add_triangle(at(0, 0), at(1, 1), at(1, 0));
        }
    for (std::size_t point = 0; point < points.size(); ++point)
        mesh.add_vertex(points[point], norm(normals[point]) > 0 ? unit(normals[point]) : Vec3{0, 0, 1}, {part.colour});
    figure_.parts.resize(mesh.vertices.size(), part);
}

} // namespace roadloom
