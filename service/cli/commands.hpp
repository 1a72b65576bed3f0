// The commands, with their arguments read. Each returns the exit status, or throws InputError or DisplayError.
#pragma once

#include "experiment/run.hpp"
#include "records/exports/formats.hpp"
#include "service/cli/console.hpp"
#include "service/cli/drive_outputs.hpp"
#include "service/cli/lab_setup.hpp"
#include "service/cli/view_arguments.hpp"
#include "service/session/access.hpp"

namespace roadloom {

enum class DriverKind { automatic, keyboard, wheel, udp, scenario };

/// Whether the controls come from outside.
inline bool is_human_driver(std::optional<DriverKind> driver) {
    return driver && driver != DriverKind::automatic && driver != DriverKind::scenario;
}

/// A file whose name is empty is not asked for.
struct DriveArguments {
    std::string scenario;
    RunOptions run;
    bool headless = false;
    std::optional<DriverKind> driver;
    std::string controls; ///< a calibration in place of the usual one
    std::string record;
    bool watches = false;
    Access access;
    int port = usual_port;
    ViewArguments view;
    OutputArguments outputs;
    bool resumes = false;
    LabArguments lab;
    bool json = false;
};

int drive_command(DriveArguments arguments, const Console& console);

struct ServeArguments {
    DriveArguments drive;
    bool starts = false;
    bool is_once = false;
};

int serve_command(ServeArguments arguments, const Console& console);
/// The same for a file that may be new, or have errors.
int edit_command(ServeArguments arguments, const Console& console);

struct ChannelArguments {
    std::string address;
    std::string token;
    std::string screen;
    std::optional<double> wait; ///< s
    bool headless = false;
    std::string screenshot;
    std::string frames;
    ViewArguments view;
    bool json = false;
};

int view_command(const ChannelArguments& arguments, const Console& console);

struct RunsArguments {
    std::string study;
    std::optional<RunId> to_exclude;
    std::string why;
    std::optional<RunId> to_include;
    bool json = false;
};

int runs_command(const RunsArguments& arguments, const Console& console);

struct RehearseArguments {
    std::string scenario;
    RunOptions run;
    std::optional<std::size_t> count;
    bool json = false;
};

int rehearse_command(const RehearseArguments& arguments, const Console& console);

struct ReportArguments {
    std::string study;
    std::string file;
    std::vector<RunId> runs; ///< all, if empty
    bool json = false;
};

int report_command(const ReportArguments& arguments, const Console& console);

struct ReplayArguments {
    std::string study;
    std::optional<RunId> run_number;
    bool verifies = false;
    bool headless = false;
    double from = 0;         ///< s
    double until = HUGE_VAL; ///< s
    SoundArguments sound;
    ViewArguments view;
    OutputArguments outputs;
    bool json = false;
};

int replay_command(ReplayArguments arguments, const Console& console);

struct CheckArguments {
    std::string scenario;
    std::optional<double> visibility; ///< m
    bool json = false;
};

int check_command(const CheckArguments& arguments, const Console& console);

enum class QueryKind { point, lane, locate, ground, obstacle };

struct QueryArguments {
    std::string scenario;
    QueryKind kind = QueryKind::point;
    DriveOptions drive;
    bool json = false;
};

int query_command(const QueryArguments& arguments, const Console& console);

struct ExportArguments {
    std::string scenario;
    std::string file;
    ExportFormat format = ExportFormat::opendrive;
    std::optional<RunId> run_number;
    RunOptions run; ///< a route, where it has turns or a limit
    bool has_participant = false;
    bool has_inputs = false; ///< any other of those were given, so a study stands for its scenario
    std::string table;       ///< empty for none
    bool has_practice = false;
    std::string stream;
    std::optional<std::uint64_t> trial; ///< the part of a run that becomes OpenSCENARIO, or else from and until
    std::optional<double> from;         ///< s
    std::optional<double> until;
    bool json = false;
};

int export_command(const ExportArguments& arguments, const Console& console);

struct CalibrateArguments {
    std::string controls;        ///< the file to write, in place of the usual one
    std::optional<double> range; ///< rad from lock to lock
    bool names_buttons = false;  ///< in place of a calibration
    bool json = false;
};

int calibrate_command(const CalibrateArguments& arguments, const Console& console);

enum class Benchmark { step, query, mesh, view, traffic, flow, crowd, crossing, service };

struct BenchArguments {
    std::optional<Benchmark> name;  ///< by default all
    std::string scenario;           ///< by default each benchmark's own
    std::optional<double> distance; ///< m; likewise
    std::optional<Quality> quality; ///< by default all
    std::string rig;
    TrafficOptions traffic;
    RunOptions run;                      ///< the inputs, turns and duration of the steps' drive
    std::optional<double> edit_interval; ///< s between its live edits
    std::optional<double> rate;          ///< Hz, of the steps and the traffic
    bool tables = false;                 ///< of the crowd
    bool json = false;
};

int bench_command(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
