#include "osg_viewer/art/trees.hpp"

#include "base/key.hpp"

namespace roadloom {
namespace {

constexpr Vec3 upward{0, 0, 1};

Vec3 unit(Vec3 a) {
    return (1 / std::max(norm(a), 1e-9)) * a;
}

Vec3 any_direction(Key key) {
    const double z = key.with("z").between(-1, 1);
    return at_height(std::sqrt(1 - z * z) * direction(key.between(-pi, pi)), z);
}

/// A crown of round lobes. All in m.
struct Crown {
    double width = 0;
    double height = 0;
    double base = 0; ///< of the lowest leaves
    int lobes = 0;
    double lobe_radius = 0;
    Foliage foliage = Foliage::leaves;
    double flatness = 1; ///< of a lobe: its height over its width
};

class TreeGenerator {
public:
    explicit TreeGenerator(Key key) : key_(key) {}

    void add_crown(const Crown& crown) {
        const Vec3 middle{0, 0, (crown.base + crown.height) / 2};
        const double spread = crown.width / 2 - 0.95 * crown.lobe_radius;
        const double rise = (crown.height - crown.base) / 2 - 0.95 * crown.flatness * crown.lobe_radius;
        const bool has_trunk = crown.base > 0;
        if (has_trunk)
            add_limb({0, 0, -0.1 * crown.height}, middle + 0.5 * rise * upward,
                     (0.004 * crown.height + 0.017 * crown.width), 6);
        for (int lobe = 0; lobe < crown.lobes; ++lobe) {
            // A Fibonacci spiral spreads the lobes evenly.
            const Key key = key_.with(lobe);
            const double z = 1 - 2.0 * lobe / crown.lobes;
            const Vec2 out = std::sqrt(1 - z * z) * direction(2.4 * lobe + key.between(0, 1));
            const Vec3 centre = middle + at_height(key.with("out").between(0.7, 1.15) * spread * out, rise * z);
            if (has_trunk && lobe % 2 == 1)
                add_limb({0, 0, std::lerp(0.8 * crown.base, centre.z, 0.35)}, centre, 0.006 * crown.height, 3);
            add_lobe(crown, middle, centre, key);
        }
    }

    void add_spruce(double width, double height) {
        constexpr int boughs = 240;
        add_limb({0, 0, -0.1 * height}, {0, 0, 0.9 * height}, 0.012 * height, 5);
        for (int bough = 0; bough < boughs; ++bough) {
            const Key key = key_.with(bough);
            const double share = std::pow(static_cast<double>(bough) / boughs, 1.15);
            const double length = (0.05 + 0.95 * (1 - share)) * key.between(0.75, 1.15) * width / 2;
            const Vec3 out = at_height(direction(2.4 * bough + key.with("turn").between(0, 0.8)), 0);
            const Vec3 along = out + (0.5 * share - key.with("droop").between(0.35, 0.7)) * upward;
            const double roll = key.with("roll").between(-1.1, 1.1);
            const Vec3 across = std::cos(roll) * cross(upward, out) + std::sin(roll) * upward;
            const Vec3 root = (0.17 + 0.8 * share) * height * upward;
            cards_.push_back({root + 0.5 * length * along, 0.5 * length * along, (0.2 + 0.3 * length) * across,
                              Foliage::spruce_bough, unit(out + 0.55 * upward),
                              (0.78 + 0.3 * share) * key.with("shade").between(0.75, 1.2)});
        }
        for (const Vec3 across : {Vec3{0.3, 0, 0}, Vec3{0, 0.3, 0}})
            cards_.push_back({0.96 * height * upward, 0.04 * height * upward, across, Foliage::spruce_bough, upward});
    }

    std::vector<Card> finish(double width, double height) && {
        for (Card& card : cards_)
            for (Vec3* each : {&card.centre, &card.right, &card.up})
                *each = {each->x / width, each->y / width, each->z / height};
        return std::move(cards_);
    }

private:
    void add_limb(Vec3 from, Vec3 to, double radius, int sides) {
        const Vec3 half = 0.5 * (to - from);
        const Vec3 first = unit(cross(half, {1, 0.1, 0}));
        const Vec3 second = unit(cross(half, first));
        for (int side = 0; side < sides; ++side) {
            const Vec2 around = direction(2 * pi * side / sides);
            const Vec3 out = around.x * first + around.y * second;
            cards_.push_back({from + half + radius * std::cos(pi / sides) * out,
                              1.1 * radius * std::sin(pi / sides) * unit(cross(half, out)), half, Foliage::bark, out});
        }
    }

    void add_lobe(const Crown& crown, Vec3 middle, Vec3 centre, Key lobe_key) {
        const int count = (static_cast<int>(most_cards) - 6 - 3 * (crown.lobes / 2)) / crown.lobes;
        const double lobe_shade = lobe_key.with("shade").between(0.9, 1.1);
        for (int index = 0; index < count; ++index) {
            const Key key = lobe_key.with(index);
            const Vec3 out = any_direction(key);
            const Vec3 place = centre + 0.62 * crown.lobe_radius * Vec3{out.x, out.y, crown.flatness * out.z};
            const Vec3 facing = unit(out + 0.8 * any_direction(key.with("tilt")));
            const Vec3 right = unit(cross(facing, any_direction(key.with("spin"))));
            const double size = crown.lobe_radius * key.with("size").between(0.52, 0.72);
            const Vec3 off = place - middle;
            const Vec3 in_crown = at_height(off.plan() / (crown.width / 2), off.z / (crown.height - middle.z));
            const double shade = 0.5 + 0.5 * std::min(norm(in_crown), 1.0) + 0.2 * out.z + 0.12 * in_crown.z;
            cards_.push_back({place, size * right, size * cross(facing, right), crown.foliage,
                              unit(unit(in_crown) + 0.7 * out + 0.3 * upward), lobe_shade * shade});
        }
    }

    Key key_;
    std::vector<Card> cards_;
};

} // namespace

int tree_of(const Plant& plant) {
    switch (plant.growth) {
    case Growth::spruce:
        return plant.variant % 2;
    case Growth::broadleaf:
        return 2 + plant.variant % 3;
    case Growth::pine:
        return 5;
    case Growth::birch:
        return 6;
    default:
        return 7;
    }
}

std::vector<Card> grow_tree(int tree) {
    constexpr std::array<Crown, tree_count> crowns{{{6, 22},
                                                    {6, 18},
                                                    {10, 15, 3, 16, 2.3},
                                                    {9, 17, 3.5, 18, 2.2},
                                                    {10, 14, 3.2, 13, 2.4},
                                                    {6, 19, 10, 12, 1.7, Foliage::pine_needles, 0.7},
                                                    {5, 13, 3, 16, 1.3, Foliage::small_leaves, 1.5},
                                                    {5, 4, -1.2, 12, 1.5}}};
    const Crown& crown = crowns.at(static_cast<std::size_t>(tree));
    TreeGenerator generator(Key(static_cast<std::uint64_t>(tree)));
    if (crown.lobes == 0)
        generator.add_spruce(crown.width, crown.height);
    else
        generator.add_crown(crown);
    return std::move(generator).finish(crown.width, crown.height);
}

} // namespace roadloom
