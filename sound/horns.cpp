#include "sound/horns.hpp"

namespace roadloom {
namespace {

/// Root mean squares of full scale, from near, by HornKind. A siren at 100 m is as strong as the driver's own engine.
constexpr std::array horn_levels{0.12, 0.05, 0.15};
constexpr double near_horn = 10;        // m
constexpr int most_silent_updates = 20; // by which any card has mixed a fade; to stop a voice sooner would click

bool is_same_horn(const HeardHorn& one, const HeardHorn& other) {
    return one.id == other.id && one.kind == other.kind;
}

} // namespace

void Horns::update(const SoundScene& scene, double time, bool is_heard) {
    if (is_heard)
        start_new(scene, time);
    for (Sounding& each : sounding_) {
        const auto now =
            std::ranges::find_if(scene.horns, [&](const HeardHorn& horn) { return is_same_horn(horn, each.horn); });
        if (!is_heard || now == scene.horns.end()) {
            each.voice.set_gain(0);
            ++each.silent_updates;
            continue;
        }
        each.silent_updates = 0;
        const Vec3 position = now->position + (time - scene.time) * (now->velocity - Vec3{scene.speed, 0, 0});
        const double farewell = smoothstep(3 * (1 - norm(position) / horn_earshot));
        each.voice.set_motion(position, now->velocity, near_horn);
        each.voice.set_gain(farewell * horn_levels.at(static_cast<std::size_t>(now->kind)) / clip_level);
    }
    sounding_.remove_if([](const Sounding& each) { return each.silent_updates > most_silent_updates; });
}

void Horns::start_new(const SoundScene& scene, double time) {
    for (const HeardHorn& horn : scene.horns)
        if (sounding_.size() < 2 * most_heard &&
            std::ranges::none_of(sounding_, [&](const Sounding& each) { return is_same_horn(horn, each.horn); }))
            // A siren's tones go by the drive's time, so a replay has the same wherever it begins.
            sounding_.emplace_back(horn, buffers_.at(static_cast<std::size_t>(horn.kind)))
                .voice.play(horn.kind == HornKind::siren ? std::fmod(std::max(time, 0.0), siren_time) : 0);
}

} // namespace roadloom
