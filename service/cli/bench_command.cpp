#include "base/data_folder.hpp"
#include "base/text_file.hpp"
#include "instantiation/mesh/vertex_counts.hpp"
#include "network/opendrive/read.hpp"
#include "network/opendrive/write.hpp"
#include "records/exports/flat_map.hpp"
#include "records/formats/json.hpp"
#include "service/bench/query_bench.hpp"
#include "service/bench/step_bench.hpp"
#include "service/bench/view_bench.hpp"
#include "service/cli/bench_commands.hpp"

namespace roadloom {
namespace {

constexpr double step_bench_distance = 1e6;  // m
constexpr double mesh_bench_distance = 5000; // m driven first, so that there is road behind as well as ahead

std::string quantiles_of(const StepTimes& times) {
    return fmt::format("p50 {:.4f} ms, p99 {:.4f} ms, p99.9 {:.4f} ms, longest {:.3f} ms", times.quantile(0.5),
                       times.quantile(0.99), times.quantile(0.999), times.quantile(1));
}

Json step_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    RunOptions options = bench.arguments.run;
    options.distance = bench.arguments.distance || options.duration ? bench.arguments.distance : step_bench_distance;
    options.drive.traffic = bench.arguments.traffic;
    options.drive.rate = bench.arguments.rate.value_or(options.drive.rate);
    const StepFigures found = measure_steps(network, options, bench.arguments.edit_interval, [&](double odometer) {
        bench.console.err << fmt::format("{:.0f} km\n", odometer / 1000);
    });
    const double factor = found.seconds / found.wall_seconds;
    const StepTimes& times = found.step_times;
    const GroundTimes& ground = found.ground;
    bench.print(fmt::format("drive         {:.0f} km, {} steps in {:.2f} s: {:.0f} times real time\n",
                            found.distance / 1000, found.steps, found.wall_seconds, factor) +
                fmt::format("start         {:.3f} s\n", found.start_seconds) +
                fmt::format("step time     {}, at {:.2f} s\n", quantiles_of(times), found.longest_at) +
                fmt::format("by the clock  {}\n", quantiles_of(found.wall_times)) +
                fmt::format("live edits    {} taken, {} refused\n", found.edits, found.refused_edits) +
                fmt::format("peak memory   {:.1f} MB; after {:.0f} km it was {:.1f} MB\n", found.peak_memory,
                            std::min(early_distance, found.distance) / 1000, found.early_memory) +
                fmt::format("ground query  {:.0f} ns on the road, {:.0f} ns beside it, {:.0f} ns anywhere in view\n",
                            ground.on_road, ground.roadside, ground.in_view));
    return {{"distance", rounded(found.distance)},
            {"seconds", rounded(found.seconds)},
            {"steps", found.steps},
            {"wall_seconds", rounded(found.wall_seconds)},
            {"times_real_time", rounded(factor)},
            {"step_ms", json_of(times)},
            {"longest_step_at", rounded(found.longest_at)},
            {"step_wall_ms", json_of(found.wall_times)},
            {"start_seconds", rounded(found.start_seconds)},
            {"edits", found.edits},
            {"refused_edits", found.refused_edits},
            {"peak_memory_mb", rounded(found.peak_memory)},
            {"peak_memory_mb_at_20km", rounded(found.early_memory)},
            {"ground_query_ns",
             {{"on_road", rounded(ground.on_road)},
              {"roadside", rounded(ground.roadside)},
              {"in_view", rounded(ground.in_view)}}}};
}

Json query_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    const QueryFigures found =
        network->is_bare_map && !is_openscenario(*network)
            ? measure_queries(read_bytes(bench.arguments.scenario, most_map_megabytes), bench.arguments.scenario)
            : measure_queries(opendrive_text(flat_map(Layout(network).world())), "export.xodr");
    bench.print(fmt::format("load           {} roads in {:.1f} ms, {:.1f} MB\n", found.load.roads, found.load.ms,
                            found.load.memory) +
                fmt::format("road to world  {:.0f} ns\n", found.road_to_world) +
                fmt::format("world to road  {:.0f} ns with a hint, {:.0f} ns without\n", found.hinted, found.unhinted) +
                fmt::format("round trip     {:.6f} mm at worst\n", 1000 * found.worst_round_trip) +
                fmt::format("mesh           {} triangles in {:.1f} ms\n", found.triangles, found.mesh_ms) +
                fmt::format("ten times the map takes {:.1f} times as long to load, and {:.1f} times the memory\n",
                            found.tenfold.ms / found.once.ms, found.tenfold.memory / found.once.memory));
    const auto json_of_load = [](const LoadFigures& load) {
        return Json{{"roads", load.roads}, {"ms", rounded(load.ms)}, {"memory_mb", rounded(load.memory)}};
    };
    return {{"load", json_of_load(found.load)},
            {"road_to_world_ns", rounded(found.road_to_world)},
            {"world_to_road_ns", {{"hinted", rounded(found.hinted)}, {"unhinted", rounded(found.unhinted)}}},
            {"worst_round_trip_mm", rounded(1000 * found.worst_round_trip)},
            {"road_mesh", {{"ms", rounded(found.mesh_ms)}, {"triangles", found.triangles}}},
            {"load_once", json_of_load(found.once)},
            {"load_tenfold", json_of_load(found.tenfold)}};
}

Json mesh_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    bench.print("landscape vertices\n  visibility     uniform    adaptive     thinned\n");
    Json rows = Json::array();
    for (const double visibility : {500.0, 1000.0, 2000.0, 4000.0}) {
        Run run(network, {.drive = {.layout = {.visibility = visibility}}, .distance = mesh_bench_distance});
        while (!run.ending())
            run.step();
        const auto [uniform, adaptive, thinned] =
            count_landscape_vertices(run.frame().world, {run.frame().driver.position.plan(), visibility}, {});
        bench.print(fmt::format("{:>10} m{:>12}{:>12}{:>12}\n", visibility, uniform, adaptive, thinned));
        rows.push_back(
            {{"visibility", rounded(visibility)}, {"uniform", uniform}, {"adaptive", adaptive}, {"thinned", thinned}});
    }
    return {{"vertices", rows}};
}

Json view_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    ViewOptions options;
    if (!bench.arguments.rig.empty())
        set_rig(options, load_rig(bench.arguments.rig), false);
    bench.print(fmt::format("view at {}x{}\n  quality      fps  cpu ms p99  triangles  draw calls\n", options.width,
                            options.height));
    Json result;
    for (const auto& [name, quality] :
         {std::pair{"low", Quality::low}, {"medium", Quality::medium}, {"high", Quality::high}}) {
        if (bench.arguments.quality.value_or(quality) != quality)
            continue;
        bench.console.err << "Drawing at " << name << " quality\n";
        options.quality = quality;
        const ViewFigures found = measure_view(network, options, bench.arguments.distance.value_or(1500));
        bench.print(fmt::format("  {:<8}{:>8.1f}{:>12.2f}{:>11}{:>12}\n", name, found.fps, found.cpu_ms_p99,
                                found.triangles, found.draw_calls));
        result["renderer"] = found.renderer;
        result[name] = {{"fps", rounded(found.fps)},
                        {"cpu_ms_p99", rounded(found.cpu_ms_p99)},
                        {"triangles", found.triangles},
                        {"draw_calls", found.draw_calls},
                        {"frame_ms_p99", rounded(found.frame_ms_p99)},
                        {"frames", found.frames},
                        {"frames_drawn", found.frames_drawn}};
    }
    const double plain = plain_frame_ms(options);
    bench.print(fmt::format("  a plain screen of 5,000 textured triangles: {:.1f} fps\n", 1000 / plain));
    result["plain_screen_fps"] = rounded(1000 / plain);
    return result;
}

} // namespace

int bench_command(const BenchArguments& arguments, const Console& console) {
    const Bench bench{arguments, console};
    Json result = Json::object();
    const auto run = [&](Benchmark name, const char* own_scenario, const auto& measure) {
        const std::string file =
            arguments.scenario.empty() ? (data_folder() / "scenarios" / own_scenario).string() : arguments.scenario;
        if (arguments.name.value_or(name) == name)
            result.update(measure(load_scenario(file, console), bench));
    };
    run(Benchmark::step, "long-climb.yaml", step_bench);
    run(Benchmark::query, "demo.yaml", query_bench);
    run(Benchmark::mesh, "long-climb.yaml", mesh_bench);
    run(Benchmark::view, "three-lands.yaml", view_bench);
    run(Benchmark::traffic, "rush-hour.yaml", traffic_bench);
    if (arguments.name.value_or(Benchmark::flow) == Benchmark::flow)
        result.update(flow_bench(bench));
    if (arguments.name == Benchmark::crossing)
        result.update(crossing_bench(bench));
    if (arguments.name.value_or(Benchmark::crowd) == Benchmark::crowd)
        result.update(crowd_bench(bench));
    run(Benchmark::service, "rush-hour.yaml", service_bench);
    if (arguments.json)
        console.out << to_text(result) << '\n';
    return exit_status::done;
}

} // namespace roadloom
