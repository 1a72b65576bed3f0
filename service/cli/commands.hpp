// The commands, with their arguments read. Each returns the exit status, or throws InputError or DisplayError.
#pragma once

#include "experiment/run.hpp"
#include "osg_viewer/viewer.hpp"
#include "service/cli/console.hpp"
#include "service/cli/snapshots.hpp"

namespace roadloom {

enum class DriverKind { automatic, keyboard, wheel };

struct DriveArguments {
    std::string scenario;
    RunOptions run;
    bool headless = false;
    std::optional<DriverKind> driver;
    ViewOptions view;
    bool has_size = false;  ///< the view's size was given
    std::string rig;        ///< a name or a file, if not empty
    std::string controls;   ///< a calibration in place of the usual one, if not empty
    std::string events;     ///< a file, if not empty
    std::string snapshots;  ///< likewise
    std::string screenshot; ///< likewise
    std::string video;      ///< likewise
    double every = 1;       ///< s between snapshots
    std::set<Layer> layers{Layer::roads, Layer::ground, Layer::objects, Layer::vehicles, Layer::pedestrians};
    bool json = false;
};

int drive_command(DriveArguments arguments, const Console& console);

struct CheckArguments {
    std::string scenario;
    std::optional<double> visibility; ///< m
    bool json = false;
};

int check_command(const CheckArguments& arguments, const Console& console);

enum class QueryKind { point, lane, locate, ground };

struct QueryArguments {
    std::string scenario;
    QueryKind kind = QueryKind::point;
    DriveOptions drive;
    bool json = false;
};

int query_command(const QueryArguments& arguments, const Console& console);

enum class ExportFormat { opendrive, gltf, plan };

struct ExportArguments {
    std::string scenario;
    std::string file;
    ExportFormat format = ExportFormat::opendrive;
    RunOptions run; ///< a route, where it has turns or a limit
    bool json = false;
};

int export_command(const ExportArguments& arguments, const Console& console);

struct CalibrateArguments {
    std::string controls;        ///< the file to write, in place of the usual one
    std::optional<double> range; ///< rad from lock to lock
    bool json = false;
};

int calibrate_command(const CalibrateArguments& arguments, const Console& console);

enum class Benchmark { step, query, mesh, view, traffic, flow };

struct BenchArguments {
    std::optional<Benchmark> name;  ///< by default all
    std::string scenario;           ///< by default each benchmark's own
    std::optional<double> distance; ///< m; likewise
    std::optional<Quality> quality; ///< by default all
    std::string rig;
    TrafficOptions traffic;
    std::optional<double> rate; ///< Hz, of the traffic
    bool json = false;
};

int bench_command(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
