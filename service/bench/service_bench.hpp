// What the endpoints and the recording cost.
#pragma once

#include "experiment/run.hpp"

namespace roadloom {

struct RoundTrips {
    StepTimes roadloom;
    StepTimes echo; ///< of a thread that only sends as many bytes back, at alternate packets
    std::size_t lost = 0;
};

/// A vehicle model sends its pose at 1 kHz on loopback, while the drive runs in real time and is recorded.
RoundTrips measure_round_trips(const std::shared_ptr<const Network>& network, double seconds);

/// Mean processor time of the step's thread, µs a step. The two drives are the same, and take turns.
struct AddedCost {
    double without = 0;
    double with = 0;

    double percent() const { return 100 * (with / without - 1); }
};

AddedCost measure_recording(const std::shared_ptr<const Network>& network, std::size_t steps);

/// With eight event streams that are never read, and a visual channel that never finishes its picture.
AddedCost measure_stalled_clients(const std::shared_ptr<const Network>& network, std::size_t steps);

/// MB of a study that holds one drive.
double measure_study_size(const std::shared_ptr<const Network>& network, double seconds);

} // namespace roadloom
