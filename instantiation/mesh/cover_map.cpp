#include "instantiation/mesh/cover_map.hpp"

#include "instantiation/mesh/noise.hpp"

namespace roadloom {
namespace {

/// The ground is asked at least at every this many texels, and between them only where the answers differ.
constexpr int coarsest_step = 4;

class Painter {
public:
    Painter(Ground& ground, const Tile& tile, int steps)
        : ground_(ground), tile_(tile), side_(steps + 1), step_(tile.size() / steps), covers_(index(0, side_)),
          light_(covers_.size(), 1), known_(covers_.size()) {}

    void paint_square(int column, int row, int size) {
        const std::array corners{ask(column, row), ask(column + size, row), ask(column, row + size),
                                 ask(column + size, row + size)};
        const auto is_like_first = [&](const Cover& other) {
            return other.colour == corners[0].colour && std::abs(other.across - corners[0].across) < 3 * size * step_;
        };
        if (std::ranges::all_of(corners, is_like_first))
            fill(column, row, size, corners);
        else if (const int half = size / 2; half > 0)
            for (const int quarter : {0, 1, 2, 3})
                paint_square(column + quarter % 2 * half, row + quarter / 2 * half, half);
    }

    void shade_around(const SceneryObject& object) {
        const ObjectLook& look = object.look;
        const double true_radius = 0.6 * look.width + 0.5;
        const double radius = std::max(true_radius, step_);
        const double depth = 0.42 * std::min(look.height / 3, 1.0) * true_radius * true_radius / (radius * radius);
        const double half_length = std::max(0.0, look.length - look.width) / 2;
        if (tile_.distance_to(object.position.plan()) > radius + half_length || depth < 0.03)
            return;
        const Vec2 centre = object.position.plan() - tile_.corner();
        const Vec2 axis = direction(object.heading);
        const auto texel = [&](double at) { return std::clamp(static_cast<int>(at / step_), 0, side_ - 1); };
        const double reach = radius + half_length + step_;
        for (int row = texel(centre.y - reach); row <= texel(centre.y + reach); ++row)
            for (int column = texel(centre.x - reach); column <= texel(centre.x + reach); ++column) {
                const Vec2 offset = step_ * Vec2{1.0 * column, 1.0 * row} - centre;
                const double away = norm(offset - std::clamp(dot(offset, axis), -half_length, half_length) * axis);
                double& light = light_[index(column, row)];
                light = std::min(light, 1 - depth * smoothstep(2 - 2 * away / radius));
            }
    }

    CoverMap finish() const {
        CoverMap map{tile_.size(), side_, {}};
        for (int row = 0; row < side_; ++row)
            for (int column = 0; column < side_; ++column) {
                const Cover& cover = covers_[index(column, row)];
                const double light =
                    light_[index(column, row)] * crop_lines(cover, step_) * mottling(place(column, row));
                const bool is_bare = cover.surface != Surface::grass && cover.crop != Crop::grain;
                map.texels.push_back({scaled(cover.colour, light), static_cast<std::uint8_t>(is_bare ? 255 : 0)});
            }
        return map;
    }

private:
    std::size_t index(int column, int row) const { return static_cast<std::size_t>(row) * side_ + column; }
    Vec2 place(int column, int row) const { return tile_.corner() + Vec2{column * step_, row * step_}; }

    Cover ask(int column, int row) {
        const std::size_t at = index(column, row);
        if (!known_[at]) {
            const Cover cover = ground_.at(place(column, row)).cover;
            covers_[at] = cover.is_road ? Cover{} : cover;
            known_[at] = true;
        }
        return covers_[at];
    }

    void fill(int column, int row, int size, const std::array<Cover, 4>& corners) {
        for (int y = 0; y <= size; ++y)
            for (int x = 0; x <= size; ++x) {
                const std::size_t at = index(column + x, row + y);
                if (known_[at])
                    continue;
                const auto along = [&](const Cover& west, const Cover& east) {
                    return west.across + (east.across - west.across) * x / size;
                };
                const double south = along(corners[0], corners[1]);
                covers_[at] = corners[0];
                covers_[at].across = south + (along(corners[2], corners[3]) - south) * y / size;
            }
    }

    Ground& ground_;
    Tile tile_;
    int side_;
    double step_; // m
    std::vector<Cover> covers_;
    std::vector<double> light_;
    std::vector<bool> known_;
};

} // namespace

CoverMap cover_map(Ground& ground, const Tile& tile, const Detail& detail, const Batches& batches) {
    Painter painter(ground, tile, detail.texels);
    for (int row = 0; row < detail.texels; row += coarsest_step)
        for (int column = 0; column < detail.texels; column += coarsest_step)
            painter.paint_square(column, row, coarsest_step);
    for (const auto& batch : batches)
        for (const SceneryObject& object : batch->objects)
            if (object.look.kind->shape != Shape::sign && object.look.kind->shape != Shape::track)
                painter.shade_around(object);
    return painter.finish();
}

double mottling(Vec2 point) {
    constexpr double period = 1024; // m
    return 1 + 0.07 * noise(point / period, 16, 16) + 0.05 * noise(point / period, 64, 64);
}

double crop_lines(const Cover& cover, double texel) {
    // What is finer than a few texels fades, as it would only make false patterns.
    const auto wave = [&](double period, double depth) {
        const double shown = smoothstep(period / texel / 2 - 1);
        return shown > 0 ? depth * shown * std::cos(2 * pi * cover.across / period) : 0;
    };
    const auto tramlines = [&] {
        const double width = std::max(0.45, 1.3 * texel);
        const double away = std::abs(std::abs(std::remainder(cover.across, 15)) - 0.9);
        return 0.3 * 0.45 / width * smoothstep(1 - away / width);
    };
    switch (cover.crop) {
    case Crop::grain:
    case Crop::rapeseed:
        return 1 - tramlines() + wave(15, 0.02);
    case Crop::maize:
        return 1 + wave(1.6, 0.2) + wave(9.6, 0.04);
    case Crop::ploughed:
        return 1 + wave(1.4, 0.14) + wave(8.4, 0.05);
    case Crop::hay:
        return 1 + wave(7, 0.06);
    default:
        return 1;
    }
}

} // namespace roadloom
