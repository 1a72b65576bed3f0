// The commands, with their arguments read. Each returns the exit status, or throws InputError or DisplayError.
#pragma once

#include "experiment/run.hpp"
#include "osg_viewer/viewer.hpp"
#include "service/cli/console.hpp"
#include "service/cli/snapshots.hpp"

namespace roadloom {

enum class DriverKind { automatic, keyboard };

struct DriveArguments {
    std::string scenario;
    RunOptions run;
    bool headless = false;
    std::optional<DriverKind> driver;
    ViewOptions view;
    std::string events;     ///< a file, if not empty
    std::string snapshots;  ///< likewise
    std::string screenshot; ///< likewise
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

enum class Benchmark { step, mesh };

struct BenchArguments {
    std::optional<Benchmark> name; ///< by default all
    std::string scenario;          ///< by default the endless road
    double distance = 1e6;         ///< m
    bool json = false;
};

int bench_command(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
