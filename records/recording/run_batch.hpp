#pragma once

#include "records/packing/scene_packing.hpp"
#include "records/recording/crowd_sampler.hpp"
#include "records/store/samples.hpp"

namespace roadloom {

template <typename T>
struct AtStep {
    std::uint64_t step = 0;
    T value;
};

struct VariableValues {
    std::shared_ptr<const Network> network; ///< that names them
    std::vector<double> values;
};

struct PresentedUnder {
    std::shared_ptr<const Network> network; ///< that has its files
    std::shared_ptr<const Presentation> presentation;
};

/// What a run did in a short while, as it passes from the step's thread to the writer's. All lists are in order.
struct RunBatch {
    std::vector<Sample> samples;
    std::vector<AtStep<Event>> events;
    std::vector<AtStep<Edit>> edits;
    std::vector<AtStep<VariableValues>> variables;
    std::vector<AtStep<World>> worlds;
    std::vector<Frame> scenes; ///< without roads and crowds
    std::vector<CrowdSample> crowds;
    std::vector<AtStep<LabInput>> lab_inputs;
    std::vector<AtStep<PresentedUnder>> presentations;
    std::vector<AtStep<std::shared_ptr<const Checkpoint>>> checkpoints;
    std::optional<Ending> ending;
    std::uint64_t last_hash = 0; ///< with the ending

    bool empty() const { return samples.empty() && edits.empty() && !ending; }

    /// Moves all that a later batch holds to this one's end. Both keep their memory.
    void take(RunBatch& later) {
        for_each_list(later, [](auto& own, auto& other) {
            if (own.empty())
                return own.swap(other);
            own.insert(own.end(), std::make_move_iterator(other.begin()), std::make_move_iterator(other.end()));
            other.clear();
        });
        ending = later.ending;
        last_hash = later.last_hash;
    }

    /// Drops the figures that are not kept. It takes a while, so it is for the writer's thread.
    void keep_nearest_figures() {
        for (CrowdSample& sample : crowds)
            sample.kept.tick = nearest_figures(std::move(sample.kept.tick), sample.layer, sample.driver);
    }

    void clear() {
        for_each_list(*this, [](auto& own, auto& /*same*/) { own.clear(); });
    }

private:
    void for_each_list(RunBatch& other, const auto& act) {
        act(samples, other.samples);
        act(events, other.events);
        act(edits, other.edits);
        act(variables, other.variables);
        act(worlds, other.worlds);
        act(scenes, other.scenes);
        act(crowds, other.crowds);
        act(lab_inputs, other.lab_inputs);
        act(presentations, other.presentations);
        act(checkpoints, other.checkpoints);
    }
};

} // namespace roadloom
