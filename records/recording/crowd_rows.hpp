// The table of crowds. A row holds some seconds of one layer.
#pragma once

#include "records/recording/crowd_sampler.hpp"
#include "records/store/samples.hpp"

namespace roadloom {

/// A row that is not full is written too, and replaced later. Cheap to copy.
class CrowdWriter {
public:
    /// The samples must be within their layers' limits. Call it inside a transaction.
    void write(Database& study, RunId run, std::span<const CrowdSample> samples);

private:
    std::array<std::vector<KeptTick>, crowd_layers> rows_;
};

/// Steps may be asked for in any order; consecutive ones are fastest. Every failure is an InputError.
class CrowdReader {
public:
    CrowdReader(Database& study, RunId run) : study_(study), run_(run) {}

    Crowds at(std::uint64_t step);

private:
    /// One row's ticks, with the last tick of the previous row in front.
    struct Loaded {
        std::vector<KeptTick> ticks;
        std::uint64_t from = 0; // the steps that it serves
        std::uint64_t until = 0;
    };

    Loaded load(CrowdLayer layer, std::uint64_t step);

    Database& study_;
    RunId run_;
    std::array<Loaded, crowd_layers> layers_;
};

} // namespace roadloom
