#include "records/recording/crowd_sampler.hpp"

#include "base/assert.hpp"

namespace roadloom {

void CrowdSampler::look(const Frame& frame, std::vector<CrowdSample>& samples) {
    for (std::size_t layer = 0; layer < crowd_layers; ++layer)
        if (frame.crowds.layers[layer].after != watches_[layer].seen)
            take_new(static_cast<CrowdLayer>(layer), frame, samples);
}

void CrowdSampler::finish(const Frame& frame, std::vector<CrowdSample>& samples) {
    for (std::size_t layer = 0; layer < crowd_layers; ++layer)
        if (watches_[layer].held_since)
            keep(static_cast<CrowdLayer>(layer), watches_[layer].seen, frame, samples);
}

void CrowdSampler::take_new(CrowdLayer layer, const Frame& frame, std::vector<CrowdSample>& samples) {
    Watch& watch = watches_.at(static_cast<std::size_t>(layer));
    const Crowd& crowd = frame.crowds[layer];
    const bool is_empty = !crowd.after || crowd.after->figures.empty();
    if (is_empty && watch.held_since)
        keep(layer, watch.seen, frame, samples);
    const bool follows_on = crowd.before == watch.seen && !watch.is_empty;
    watch.seen = crowd.after;
    if (is_empty) {
        if (!watch.is_empty)
            keep(layer, crowd.after ? crowd.after : std::make_shared<const CrowdTick>(CrowdTick{frame.time}), frame,
                 samples);
        return;
    }
    const double interval = resolution_of(layer).interval;
    const bool is_first = watch.is_empty;
    if (!follows_on && (is_first || interval == 0))
        keep(layer, crowd.before, frame, samples);
    if (is_first || interval == 0 || crowd.after->time >= watch.kept_time + interval)
        keep(layer, crowd.after, frame, samples);
    else if (!watch.held_since)
        watch.held_since = frame.step;
}

void CrowdSampler::keep(CrowdLayer layer, std::shared_ptr<const CrowdTick> tick, const Frame& frame,
                        std::vector<CrowdSample>& samples) {
    Watch& watch = watches_.at(static_cast<std::size_t>(layer));
    ROADLOOM_ASSERT(tick && watch.held_since.value_or(0) <= frame.step);
    watch.kept_time = tick->time;
    watch.is_empty = tick->figures.empty();
    samples.push_back({layer, {watch.held_since.value_or(frame.step), std::move(tick)}, frame.driver.position.plan()});
    watch.held_since.reset();
}

} // namespace roadloom
