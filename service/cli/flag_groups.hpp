// The flags that several commands share.
#pragma once

#include "service/cli/commands.hpp"
#include "service/cli/flags.hpp"

namespace roadloom {

inline constexpr const char* scenario_help = "A scenario, an OpenSCENARIO file, an OpenDRIVE map, or a study database";

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& purpose, const std::string& example,
                      bool& json);

void add_visibility(Flags flags, std::optional<double>& visibility);
/// `participant` gets the id, where that is kept.
void add_inputs(Flags flags, DriveOptions& drive, Participant* participant = nullptr);
void add_turns(Flags flags, RunOptions& run);
/// The inputs, the turns and the limits.
void add_route(Flags flags, RunOptions& run);
void add_looks(Flags flags, const std::string& usual_quality, std::optional<Quality>& quality, std::string& rig);
void add_view(CLI::App& command, ViewArguments& arguments);
void add_threads(Flags flags, unsigned& threads);
void add_device(Flags flags, TrafficOptions& traffic);
void add_outputs(Flags flags, OutputArguments& outputs);
void add_token(Flags flags, const std::string& help, std::string& token);
void add_run_number(Flags flags, std::optional<RunId>& run);
void add_stepping(Flags flags, DriveOptions& drive);
void add_listening(Flags flags, DriveArguments& drive);
/// All that `drive` and `serve` have in common.
void add_driving(CLI::App& command, DriveArguments& drive, const std::string& usual_driver);

} // namespace roadloom
