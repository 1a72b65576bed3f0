// What the C API and Python share: a program steps the session itself, so all times are the drive's and no clock's.
#pragma once

#include "service/session/session.hpp"

namespace roadloom::embedding {

/// Takes `participant`, `attributes`, `seed` and `set` from a request as drive_inputs_from reads it.
void take_inputs(const Json& request, RunOptions& options);

/// Without a time, it is that of the last step. Throws InputError, and PhaseError where it could count in no step.
void press(Session& session, Press press);
/// `values` has a row of equal length for each time. Throws InputError.
void add_samples(Session& session, const std::string& stream, std::span<const double> times,
                 std::span<const double> values);
void add_text_sample(Session& session, const std::string& stream, double time, const std::string& text);
void report_onset(Session& session, OnsetReport report);

/// With the step's time. Files go by their paths.
Json presentation_of(const Frame& frame);
/// The bytes of a sound or a picture, by the path that the presentation gives. Throws InputError.
std::shared_ptr<const std::string> media_file(const PublishedState& published, const std::string& path);

} // namespace roadloom::embedding
