#include "service/bench/step_bench.hpp"

#include "base/thread_time.hpp"
#include "records/formats/scenario_json.hpp"
#include "scenario/load.hpp"

#include <fstream>
#include <future>

namespace roadloom {
namespace {

constexpr std::size_t query_count = 100000;
constexpr double roadside_width = 100;      // m
constexpr double progress_spacing = 100000; // m

double seconds_since(StepTimes::Clock::time_point start) {
    return std::chrono::duration<double>(StepTimes::Clock::now() - start).count();
}

/// MB. getrusage() would count the memory of the process that started this one, too.
double peak_resident_size() {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
        if (line.starts_with("VmHWM:"))
            return std::stod(line.substr(line.find(':') + 1)) * 1024 / 1e6;
    return 0;
}

std::vector<Vec2> points_in_view(const Frame& frame) {
    std::vector<Vec2> points;
    for (std::size_t index = 0; index < query_count; ++index) {
        const Key key = Key(1).with(index);
        const double radius = frame.visibility * std::sqrt(key.with("radius").unit());
        points.push_back(frame.driver.position.plan() + radius * direction(key.with("angle").between(-pi, pi)));
    }
    return points;
}

/// Points on the roads near the view, or up to `margin` m beside them.
std::vector<Vec2> points_by_roads(const Frame& frame, double margin) {
    std::vector<std::pair<const Piece*, Stretch>> stretches;
    for (const LaidPiece& laid : *frame.world.pieces) {
        const Piece& piece = *laid.piece;
        for (const std::size_t index : all_stretches_near(piece, frame.driver.position.plan(), frame.visibility))
            if (const std::vector<Stretch> parts = laid.standing_parts(index); !parts.empty())
                stretches.emplace_back(&piece, parts.front());
    }
    std::vector<Vec2> points;
    for (std::size_t index = 0; index < query_count && !stretches.empty(); ++index) {
        const Key key = Key(2).with(index);
        const auto& [piece, stretch] = stretches[key.below(stretches.size())];
        const auto [road, range] = stretch;
        const double s = key.with("s").within(range);
        const double t = key.with("t").within(piece->roads()[road].edges(s).widened(margin));
        points.push_back(road_point(*piece, road, s, t).position.plan());
    }
    return points;
}

double warm_query_time(const World& world, const std::vector<Vec2>& points) {
    Ground ground(world);
    std::array<double, 6> times{};
    for (double& time : times) {
        const auto start = StepTimes::Clock::now();
        for (const Vec2 point : points) {
            const volatile double z = ground.at(point).z;
            static_cast<void>(z);
        }
        time = seconds_since(start) * 1e9 / static_cast<double>(std::max<std::size_t>(points.size(), 1));
    }
    std::ranges::sort(times.begin() + 1, times.end()); // the first pass fills the index
    return times[3];
}

/// Each revision differs from the last in all nodes: by a hundredth in the share of trucks, to and fro. A bare map has
/// no key to change, and is loaded as it is.
std::shared_ptr<const Network> next_revision(const Network& present, const Network& first, std::size_t number) {
    std::string text = *first.source.bytes;
    if (const double trucks = first.nodes[first.start.node].traffic.trucks; !first.is_bare_map && number % 2 == 0)
        text = patched_scenario(text, {{"traffic", {{"trucks", trucks + (trucks < 0.5 ? 0.01 : -0.01)}}}});
    return parse_network(text, first.source.file, {.known = present.source.files}, &present).network;
}

/// A session plans an edit on the thread that brought it, and frees the old layout there. In between it holds the
/// step's lock to make the edit, so that part counts into the step that follows.
void timed_step(Run& run, const Edit& edit, StepFigures& figures) {
    std::optional<EditPlan> plan;
    try {
        if (edit.network)
            plan.emplace(std::async(std::launch::async, [&] { return run.drive().plan(edit); }).get());
    } catch (const InputError&) {
        ++figures.refused_edits;
    }
    const auto start = StepTimes::Clock::now();
    const double start_ms = thread_time_ms();
    if (plan) {
        run.edit(edit, *plan);
        ++figures.edits;
    }
    run.step();
    const std::chrono::duration<double, std::milli> spent(thread_time_ms() - start_ms);
    figures.wall_times.add(StepTimes::Clock::now() - start);
    if (spent.count() > figures.longest)
        std::tie(figures.longest, figures.longest_at) = std::pair(spent.count(), run.frame().time);
    figures.step_times.add(std::chrono::duration_cast<StepTimes::Clock::duration>(spent));
    if (plan)
        std::async(std::launch::async, [&] { plan.reset(); }).get();
}

} // namespace

StepFigures measure_steps(const std::shared_ptr<const Network>& network, const RunOptions& options,
                          std::optional<double> edit_interval, const std::function<void(double)>& progress) {
    StepFigures figures;
    const auto start = StepTimes::Clock::now();
    Run run(network, options);
    figures.start_seconds = seconds_since(start);
    const auto drive_to = [&](double odometer) {
        while (!run.ending() && run.frame().driver.odometer < odometer) {
            const std::size_t edits = figures.edits + figures.refused_edits;
            Edit edit;
            if (edit_interval && run.frame().time >= static_cast<double>(edits + 1) * *edit_interval) {
                edit.network = next_revision(run.drive().network(), *network, edits);
                prepare_traffic(edit.network, options.drive.traffic);
            }
            timed_step(run, edit, figures);
        }
    };
    drive_to(early_distance);
    figures.early_memory = peak_resident_size();
    for (int lap = 1; !run.ending(); ++lap) {
        drive_to(lap * progress_spacing);
        progress(run.frame().driver.odometer);
    }
    figures.wall_seconds = seconds_since(start);
    figures.peak_memory = peak_resident_size();

    const Frame& frame = run.frame();
    figures.distance = frame.driver.odometer;
    figures.seconds = frame.time;
    figures.steps = frame.step;
    figures.ground = {warm_query_time(frame.world, points_by_roads(frame, 0)),
                      warm_query_time(frame.world, points_by_roads(frame, roadside_width)),
                      warm_query_time(frame.world, points_in_view(frame))};
    return figures;
}

} // namespace roadloom
