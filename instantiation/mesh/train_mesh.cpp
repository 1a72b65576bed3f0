// A passenger train on the track of a level crossing.
#include "instantiation/mesh/railway_mesh.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double usual_carriage = 20;
constexpr double coupling = 0.6;
constexpr double train_window = 1.9;

/// A band along a carriage's side, from one point of its section to the next.
struct TrainBand {
    Vec2 top; ///< m from the middle, and above the rails
    Paint paint;
};

constexpr Paint train_red{{190, 34, 36}};
constexpr Paint train_glass{{54, 62, 68}};
constexpr Vec2 train_sole{1.2, 0.2};
constexpr std::array<TrainBand, 6> train_bands{{{{1.25, 0.9}, {{36, 36, 38}}},
                                                {{1.42, 0.9}, {{36, 36, 38}}},
                                                {{1.42, 2.1}, train_red},
                                                {{1.38, 3.0}, train_glass},
                                                {{1.3, 3.5}, train_red},
                                                {{0.7, 4.0}, {{170, 172, 174}}}}};

/// From one end to the other, both on the rails.
void add_carriage(Mesh& mesh, Vec3 from, Vec3 to) {
    const double length = distance(from.plan(), to.plan());
    const Vec2 left = left_of((to - from).plan()) / length;
    for (const double side : {1.0, -1.0}) {
        const Vec3 first = side > 0 ? to : from; // so that the faces look outward
        const Vec3 last = side > 0 ? from : to;
        const auto out = [&](Vec2 section) { return at_height(side * section.x * left, section.y); };
        const auto across = [&](Vec2 section) { return out({-section.x, section.y}); };
        Vec2 low = train_sole;
        for (const auto& [top, paint] : train_bands) {
            add_face(mesh, {first + out(low), last + out(low), last + out(top), first + out(top)}, paint);
            add_face(mesh, {first + across(low), first + out(low), first + out(top), first + across(top)}, paint);
            low = top;
        }
        add_face(mesh, {first + out(low), last + out(low), last + out({0, low.y}), first + out({0, low.y})},
                 train_bands.back().paint);
        for (double along = 1; along + train_window < length; along += train_window) { // lit at night
            const Vec3 near = lerp(first, last, along / length);
            const Vec3 far = lerp(first, last, (along + 0.8 * train_window) / length);
            add_face(mesh,
                     {near + out({1.43, 2.2}), far + out({1.43, 2.2}), far + out({1.4, 2.9}), near + out({1.4, 2.9})},
                     {{112, 122, 124}, Layer::verge, Finish::lamp});
        }
    }
}

} // namespace

void add_train(Mesh& mesh, Ground& ground, const Track& track, const LevelCrossing& crossing, double time) {
    const double way = crossing.from_left ? -1 : 1;
    const double front = way * crossing.train_speed * (time - crossing.arrival());
    const double count = std::ceil(crossing.train_length / usual_carriage);
    const auto on_rails = [&](double along) { return at_height(track.at(along), ground.at(track.at(along)).z + 0.15); };
    for (double carriage = 0; carriage < count; ++carriage) {
        const double length = crossing.train_length / count;
        const double middle = front - way * (carriage + 0.5) * length;
        if (const Range shown = Range{middle, middle}.widened((length - coupling) / 2).within(track.all);
            shown.size() > 0.01)
            add_carriage(mesh, on_rails(shown.low), on_rails(shown.high));
    }
}

} // namespace roadloom
