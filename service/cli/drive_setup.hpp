// What `drive` and `serve` do alike before the first step.
#pragma once

#include "osg_viewer/input/calibration.hpp"
#include "service/cli/commands.hpp"

namespace roadloom {

/// Checks the files and the back end. The driver must be decided. Where the drive `must_record` and no study is named,
/// it takes the scenario's own, or `study.db` beside it, or else one in the user's data folder.
SessionOptions session_options(const DriveArguments& arguments, const Network& network, bool must_record);

std::optional<Calibration> calibration_for(const DriveArguments& arguments);

/// The exit status after a session's last drive.
int status_after(const Session& session);

} // namespace roadloom
