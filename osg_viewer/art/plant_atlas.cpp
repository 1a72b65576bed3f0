#include "osg_viewer/art/plant_atlas.hpp"

#include "base/key.hpp"
#include "instantiation/mesh/noise.hpp"

namespace roadloom {
namespace {

constexpr int cell_pixels = 256;

Pixel leaf(double light) {
    return {{to_byte(light / 2)}};
}

Pixel trim(double light) {
    return {{0, to_byte(light / 2)}};
}

/// Draws in one cell, whose sides run from 0 to 1.
class Sprite {
public:
    /// A pointed oval, `width` wide in its middle.
    void blade(Vec2 from, Vec2 to, double width, Pixel ink) {
        const Vec2 along = to - from;
        const double length = norm(along);
        const auto pixel = [](double at) { return std::clamp(static_cast<int>(at * cell_pixels), 2, cell_pixels - 3); };
        for (int y = pixel(std::min(from.y, to.y) - width); y <= pixel(std::max(from.y, to.y) + width); ++y)
            for (int x = pixel(std::min(from.x, to.x) - width); x <= pixel(std::max(from.x, to.x) + width); ++x) {
                const Vec2 offset = Vec2{x + 0.5, y + 0.5} / cell_pixels - from;
                const double u = dot(offset, along) / (length * length);
                if (std::abs(cross(along, offset)) / length < 2 * width * u * (1 - u))
                    picture.at(x, y) = ink;
            }
    }

    Picture picture{cell_pixels, cell_pixels, {{}, 0}};
};

/// Sprays of leaves or needles around the middle. Later ones lie on top, and are lighter.
Picture sprays(int count, int leaves, double length, double width) {
    Sprite sprite;
    for (int spray = 0; spray < count; ++spray) {
        const Key key = Key(1).with(count).with(spray);
        const Vec2 centre = Vec2{0.5, 0.5} + 0.37 * std::sqrt(key.with("out").unit()) * direction(2.4 * spray);
        for (int index = 0; index < leaves; ++index) {
            const Key own = key.with(index);
            const Vec2 out = direction(own.between(-pi, pi));
            const Vec2 from = centre + own.with("out").between(0, 0.12 - length) * out;
            sprite.blade(from, from + length * direction(heading_of(out) + own.with("turn").between(-0.7, 0.7)), width,
                         leaf((0.78 + 0.5 * spray / count) * own.with("light").between(0.8, 1.2)));
        }
    }
    return sprite.picture;
}

/// It points to the right.
Picture spruce_bough() {
    Sprite sprite;
    constexpr int twigs = 56;
    for (int twig = 0; twig < twigs; ++twig) {
        const Key key = Key(2).with(twig);
        const double u = static_cast<double>(twig) / twigs;
        const double side = twig % 2 == 0 ? 1 : -1;
        const Vec2 root{0.02 + 0.86 * u, 0.5};
        const Vec2 reach = key.between(0.75, 1) * (0.1 + 0.46 * std::sin(pi * (0.2 + 0.8 * u))) *
                           direction(side * (1.15 - 0.7 * u * u));
        for (int shoot = 0; shoot < 16; ++shoot) {
            const Vec2 from = root + (shoot / 19.0) * reach;
            const double turn = (shoot % 2 == 0 ? 1 : -1) * key.with(shoot).between(0.2, 0.7);
            sprite.blade(from, from + 0.085 * direction(heading_of(reach) + turn), 0.02,
                         leaf((0.62 + 0.5 * u + 0.025 * shoot) * key.with(shoot).with("light").between(0.85, 1.2)));
        }
    }
    return sprite.picture;
}

Picture foliage_picture(Foliage foliage) {
    switch (foliage) {
    case Foliage::leaves:
        return sprays(38, 18, 0.052, 0.03);
    case Foliage::small_leaves:
        return sprays(34, 26, 0.038, 0.022);
    case Foliage::spruce_bough:
        return spruce_bough();
    case Foliage::pine_needles:
        return sprays(36, 36, 0.095, 0.011);
    default:
        return drawn(cell_pixels, cell_pixels, [](Vec2 at) {
            return trim((0.95 - 0.35 * at.y) * (1 + 0.2 * noise(at, 8, 32) + 0.15 * noise(at, 16, 128)));
        });
    }
}

Picture tuft_picture(Growth growth) {
    Sprite sprite;
    const int stalks = growth == Growth::maize ? 4 : growth == Growth::grain ? 150 : 110;
    for (int stalk = 0; stalk < stalks; ++stalk) {
        const Key key = Key(3).with(stalks).with(stalk);
        const double light = key.with("light").between(0.85, 1.2);
        const bool is_wild = growth <= Growth::flowers;
        const Vec2 root{growth == Growth::maize ? 0.2 + 0.2 * stalk : key.between(0.12, 0.88), 0};
        const double height =
            key.with("height").between(is_wild ? 0.25 : 0.68, 0.9) * (is_wild ? 1 - 1.2 * std::abs(root.x - 0.5) : 1);
        const Vec2 tip = root + Vec2{key.with("lean").between(-0.1, 0.1) * (is_wild ? 1 : 0.4), height};
        const Pixel ink =
            growth == Growth::rapeseed ? trim(light) : leaf(growth == Growth::grain ? 0.9 * light : light);
        sprite.blade(2 * root - tip, tip, growth == Growth::grain ? 0.008 : 0.014, ink);
        if (growth == Growth::grain)
            sprite.blade(tip - Vec2{0, 0.06}, tip + Vec2{key.with("nod").between(-0.03, 0.03), 0.08}, 0.016,
                         leaf(1.08 * light));
        if (growth == Growth::flowers && stalk % 12 == 0)
            sprite.blade(tip, tip + Vec2{0, 0.06}, 0.025, trim(1));
        for (int index = 0; index < 12 && growth > Growth::grain; ++index) {
            const Key own = key.with(index);
            const Vec2 from = root + (growth == Growth::maize ? index / 13.0 : own.between(0.55, 1)) * (tip - root);
            if (growth == Growth::maize)
                sprite.blade(from, from + Vec2{index % 2 == 0 ? 0.17 : -0.17, own.between(0, 0.2)}, 0.04,
                             leaf(0.75 + 0.045 * index));
            else
                sprite.blade(from, from + 0.04 * direction(own.with("turn").between(0, pi)), 0.02, leaf(light));
        }
    }
    return sprite.picture;
}

/// A tree in parallel projection. `seen` turns a vector into x and y in pixels, and z towards the eye.
template <typename Seen>
Picture portrait(const std::vector<Card>& cards, const std::vector<Picture>& foliage, int height, Vec3 foot,
                 Seen seen) {
    Picture picture(cell_pixels, height, {{}, 0});
    std::vector<double> nearest(static_cast<std::size_t>(cell_pixels) * height, -HUGE_VAL);
    for (const Card& card : cards) {
        const Vec3 centre = foot + seen(card.centre);
        const Vec3 right = seen(card.right);
        const Vec3 up = seen(card.up);
        const double area = cross(right.plan(), up.plan());
        const Vec2 half{std::abs(right.x) + std::abs(up.x), std::abs(right.y) + std::abs(up.y)};
        const double light = card.shade * (card.foliage == Foliage::bark ? 0.85 : 0.93 + 0.22 * card.normal.z);
        for (int y = std::max(0, static_cast<int>(centre.y - half.y)); y < std::min(height - 2.0, centre.y + half.y);
             ++y)
            for (int x = std::max(2, static_cast<int>(centre.x - half.x));
                 x < std::min(cell_pixels - 2.0, centre.x + half.x); ++x) {
                const Vec2 offset = Vec2{x + 0.5, y + 0.5} - centre.plan();
                const Vec2 on_card = Vec2{cross(offset, up.plan()), cross(right.plan(), offset)} / area;
                if (!(std::abs(on_card.x) < 1 && std::abs(on_card.y) < 1))
                    continue;
                const Pixel texel = foliage[static_cast<std::size_t>(card.foliage)].at(
                    static_cast<int>((on_card.x + 1) * cell_pixels / 2),
                    static_cast<int>((on_card.y + 1) * cell_pixels / 2));
                const double z = centre.z + on_card.x * right.z + on_card.y * up.z;
                if (double& best = nearest[static_cast<std::size_t>(y) * cell_pixels + x];
                    texel.opacity > 0 && z > best) {
                    best = z;
                    picture.at(x, y) = {scaled(texel.colour, light)};
                }
            }
    }
    return picture;
}

} // namespace

Picture plant_atlas() {
    Picture all(atlas::columns * cell_pixels, atlas::rows * cell_pixels, {{}, 0});
    const auto paste = [&](const Picture& picture, int column, int row) {
        for (int y = 0; y < picture.height(); ++y)
            std::copy_n(&picture.at(0, y), cell_pixels, &all.at(column * cell_pixels, row * cell_pixels + y));
    };
    std::vector<Picture> foliage;
    for (int column = 0; column < foliage_count; ++column)
        paste(foliage.emplace_back(foliage_picture(static_cast<Foliage>(column))), column, atlas::foliage_row);
    for (const Growth growth : {Growth::grass, Growth::flowers, Growth::grain, Growth::maize, Growth::rapeseed})
        paste(tuft_picture(growth), tuft_column(growth), atlas::tuft_row);

    constexpr double scale = cell_pixels / atlas::margin;
    constexpr double middle = cell_pixels / 2.0;
    for (int tree = 0; tree < tree_count; ++tree) {
        const std::vector<Card> cards = grow_tree(tree);
        const auto from_side = [](Vec3 a) { return scale * Vec3{a.x, 2 * a.z, -a.y}; };
        paste(portrait(cards, foliage, 2 * cell_pixels, {middle, 0, 0}, from_side), tree, atlas::side_row);
        paste(portrait(cards, foliage, cell_pixels, {middle, middle, 0}, [](Vec3 a) { return scale * a; }), tree,
              atlas::top_row);
    }
    return all;
}

} // namespace roadloom
