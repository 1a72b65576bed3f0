#include "osg_viewer/art/figure_look.hpp"

#include "base/key.hpp"

namespace roadloom {
namespace {

Colour one_of(Key key, std::initializer_list<Colour> colours) {
    return std::data(colours)[key.below(colours.size())];
}

unsigned by_chance(Key key, unsigned its_feature, double chance) {
    return key.with("feature").with(its_feature).unit() < chance ? its_feature : 0;
}

FigureLook person_look(Key key) {
    const unsigned hair = by_chance(key, feature::long_hair, 0.4);
    const unsigned coat = by_chance(key, feature::coat, 0.25);
    const unsigned summer = by_chance(key, feature::bare_arms, 0.35) | by_chance(key, feature::bare_legs, 0.15);
    const double height =
        (hair != 0 ? 1.66 : 1.78) + key.with(5).between(-0.07, 0.07) + key.with(6).between(-0.06, 0.06);
    // clang-format off
    return {one_of(key.with(1), {{236, 196, 170}, {226, 180, 150}, {226, 180, 150}, {200, 152, 116}, {160, 112, 80}, {108, 74, 54}}),
            one_of(key.with(2), {{34, 28, 26}, {34, 28, 26}, {70, 48, 34}, {104, 72, 44}, {190, 156, 96}, {168, 166, 162}}),
            one_of(key.with(3), {{42, 44, 50}, {44, 60, 104}, {120, 124, 130}, {226, 226, 220}, {168, 44, 42}, {76, 100, 70},
                                 {186, 164, 126}, {84, 136, 184}, {214, 170, 56}, {112, 52, 78}, {110, 78, 54}, {40, 118, 122}}),
            one_of(key.with(4), {{54, 74, 112}, {82, 108, 146}, {36, 44, 68}, {38, 38, 42}, {94, 96, 100}, {168, 150, 118}}),
            height / build_of(FigureKind::person).height,
            key.with(7).between(0.92, hair != 0 ? 1.08 : 1.18),
            hair | (coat != 0 ? coat : summer) | by_chance(key, feature::rucksack, 0.18)};
    // clang-format on
}

FigureLook child_look(Key key) {
    FigureLook look = person_look(key);
    look.hair = one_of(key.with(2), {{34, 28, 26}, {104, 72, 44}, {190, 156, 96}});
    look.top = one_of(key.with(3), {{200, 48, 44}, {230, 184, 48}, {60, 130, 200}, {70, 160, 90}, {226, 110, 150}});
    look.size = look.stoutness = 1;
    look.features &= ~feature::coat;
    return look;
}

} // namespace

FigureLook look_of(FigureKind kind, std::uint32_t id) {
    const Key key(id);
    const double size = key.between(0.92, 1.04);
    switch (kind) {
    case FigureKind::person:
        return person_look(key);
    case FigureKind::child:
        return child_look(key);
    case FigureKind::deer:
        return {.top = one_of(key.with(1), {{140, 102, 70}, {126, 96, 70}, {114, 94, 76}}),
                .size = size,
                .features = by_chance(key, feature::antlers, 0.3)};
    case FigureKind::cow:
        return {.top = one_of(key.with(1), {{42, 38, 38}, {42, 38, 38}, {132, 76, 44}, {160, 112, 70}}),
                .size = size,
                .features = by_chance(key, feature::patches, 0.75)};
    case FigureKind::sheep:
        return {.skin = one_of(key.with(1), {{46, 42, 40}, {206, 194, 178}}),
                .top = key.with(2).unit() < 0.05 ? Colour{74, 62, 54}
                                                 : one_of(key.with(3), {{222, 214, 194}, {206, 196, 172}}),
                .size = size,
                .stoutness = key.with(4).between(0.92, 1.05)};
    case FigureKind::crow:
        return {{30, 30, 36}, {24, 24, 26}, {34, 35, 44}, {26, 26, 32}, size};
    case FigureKind::starling:
        return {{44, 44, 50}, {200, 170, 60}, {70, 62, 58}, {54, 48, 46}, size};
    case FigureKind::gull:
        break;
    }
    return {{246, 246, 244}, {226, 180, 50}, {196, 202, 210}, {44, 44, 48}, size};
}

FigureLook look_of(const Figure& figure, const ActorView& actor) {
    constexpr Range stoutness{0.7, 1.4}; // a box may hold swinging arms, or a margin
    const FigureBuild own = figure.build();
    const FigureBuild usual = build_of(figure.kind);
    FigureLook look = look_of(figure.kind, figure.id);
    look.size = own.height / usual.height;
    look.stoutness = stoutness.clamp(own.width / usual.width / std::max(look.size, 0.01));
    if (actor.colour) {
        look.top = look.bottom = colour_from_bits(*actor.colour);
        look.features &= ~(feature::bare_arms | feature::bare_legs | feature::patches);
    }
    return look;
}

} // namespace roadloom
