#include "osg_viewer/art/figure_motion.hpp"

#include "base/key.hpp"

namespace roadloom {
namespace {

double fraction_of(double value) {
    return value - std::floor(value);
}

/// 1 for a share of each period, and else 0, with ramps of `ramp` s. Each key has its own rhythm.
double pulse(Key key, double time, double period, double share, double ramp) {
    period *= key.between(0.7, 1.3);
    const double off_middle = std::abs(fraction_of(time / period + key.with(1).unit()) - 0.5);
    return smoothstep(0.5 + (share / 2 - off_middle) * period / ramp);
}

} // namespace

const Skeleton& skeleton_of(FigureKind kind) {
    // clang-format off
    static const std::array<Skeleton, 4> skeletons{{
        {0.92, 0.49, 0.08, 0.15,
         {{{}, {0.9, 0.64, 0.04, 0.02, {0.02, 0.2}}, {1.42, 0.6, 0.06, 0.034, {0.55, 0.75}}, {2.4, 0.32, 0.26, 0.07, {2.1, 2.4}}}}},
        {0.8, 0.39, 0.07, 0.02,
         {{{}, {0.85, 0.72, 0.08, 0, {0.02, 0.1}}, {1.2, 0.6, 0.12, 0.012, {1.05, 1.15}}, {3.4, 0.24, 0.34, 0.16, {2.1, 2.4}}}},
         {0.28, 0.76}, {0.55, 1.24}, {2.0, 0.8}},
        {1.08, 0.45, 0.1, 0.05,
         {{{}, {1, 0.74, 0.07, 0, {0.02, 0.1}}, {1.45, 0.64, 0.11, 0.015, {0.85, 0.95}}, {2.4, 0.38, 0.22, 0.07, {2.1, 2.4}}}},
         {0.42, 1.0}, {0.98, 1.31}, {1.42, 0.5}},
        {0.52, 0.24, 0.05, 0.02,
         {{{}, {0.55, 0.72, 0.05, 0, {0.02, 0.1}}, {0.82, 0.6, 0.07, 0.01, {0.75, 0.9}}, {1.6, 0.32, 0.15, 0.07, {1.7, 2}}}},
         {0.2, 0.53}, {0.46, 0.8}, {1.8, 0.65}},
    }};
    static const Skeleton child{0.552, 0.294, 0.048, 0.105,
         {{{}, {0.56, 0.64, 0.03, 0.012, {0.02, 0.2}}, {0.9, 0.6, 0.04, 0.02, {0.45, 0.6}}, {1.6, 0.32, 0.17, 0.045, {1.6, 1.85}}}},
         {}, {}, {}, 0.89, 0.69};
    // clang-format on
    return kind == FigureKind::child ? child : skeletons.at(static_cast<std::size_t>(kind));
}

Stance stance_of(const Figure& figure, double size, double time) {
    const std::array<Gait, 4>& gaits = skeleton_of(figure.kind).gaits;
    const Key key = Key(figure.id).with("stance");
    Stance stance;
    for (const Gait& gait : std::span(gaits).subspan(1))
        stance.gait += smoothstep((figure.speed - gait.onset.low) / gait.onset.size());
    const std::size_t slower = std::min(static_cast<std::size_t>(stance.gait), gaits.size() - 2);
    for (std::size_t index = 0; index < 2; ++index)
        if (const double stride = size * gaits.at(slower + index).stride; stride > 0)
            stance.phases.at(index) = fraction_of(figure.travel / stride + key.unit());
    if (!is_person(figure.kind) && figure.id > id_base(CrowdLayer::herds))
        stance.grazing = smoothstep((0.4 - figure.speed) / 0.25) * pulse(key.with(1), time, 24, 0.75, 1.5) *
                         (0.98 + 0.02 * std::sin(5 * time + 7 * key.unit()));
    return stance;
}

WingBeat wing_beat_of(const Figure& bird, double time) {
    struct Flight {
        double rate;    // Hz
        double period;  // s from one glide to the next
        double beating; // the share of that
    };
    const auto [rate, period, beating] = bird.kind == FigureKind::crow   ? Flight{3.8, 7, 0.8}
                                         : bird.kind == FigureKind::gull ? Flight{2.8, 8, 0.45}
                                                                         : Flight{10, 2, 0.65};
    const Key key = Key(bird.id).with("flight");
    return {fraction_of(time * rate * key.between(0.9, 1.1) + key.with(1).unit()),
            pulse(key.with(2), time, period, beating, 1.5 / rate), 0.5 * pulse(key.with(3), time, 5, 0.5, 2.5) - 0.25};
}

} // namespace roadloom
