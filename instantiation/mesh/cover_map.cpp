#include "instantiation/mesh/cover_map.hpp"

namespace roadloom {
namespace {

/// The ground is asked at least at every this many texels, and between them only where the answers differ.
constexpr int coarsest_step = 4;

class Painter {
public:
    Painter(Ground& ground, const Tile& tile, int steps)
        : map{tile.size(), steps + 1, {}}, ground_(ground), corner_(tile.corner()), step_(tile.size() / steps) {
        map.texels.resize(index(0, map.side));
        known_.resize(map.texels.size());
    }

    void paint_square(int column, int row, int size) {
        const Colour first = ask(column, row);
        bool plain = true;
        for (const Colour other : {ask(column + size, row), ask(column, row + size), ask(column + size, row + size)})
            plain = plain && other == first;
        if (plain)
            fill(column, row, size, first);
        else if (const int half = size / 2; half > 0)
            for (const int quarter : {0, 1, 2, 3})
                paint_square(column + quarter % 2 * half, row + quarter / 2 * half, half);
    }

    CoverMap map;

private:
    std::size_t index(int column, int row) const { return static_cast<std::size_t>(row) * map.side + column; }

    Colour ask(int column, int row) {
        const std::size_t at = index(column, row);
        if (!known_[at]) {
            const Cover cover = ground_.at(corner_ + Vec2{column * step_, row * step_}).cover;
            const bool road = cover.surface == Surface::asphalt || cover.surface == Surface::pavement;
            map.texels[at] = road ? Cover{}.colour : cover.colour;
            known_[at] = true;
        }
        return map.texels[at];
    }

    void fill(int column, int row, int size, Colour colour) {
        for (int y = row; y <= row + size; ++y)
            for (int x = column; x <= column + size; ++x)
                if (!known_[index(x, y)])
                    map.texels[index(x, y)] = colour;
    }

    Ground& ground_;
    Vec2 corner_;
    double step_;
    std::vector<bool> known_;
};

} // namespace

CoverMap cover_map(Ground& ground, const Tile& tile, const Detail& detail) {
    Painter painter(ground, tile, detail.texels);
    for (int row = 0; row < detail.texels; row += coarsest_step)
        for (int column = 0; column < detail.texels; column += coarsest_step)
            painter.paint_square(column, row, coarsest_step);
    return std::move(painter.map);
}

} // namespace roadloom
