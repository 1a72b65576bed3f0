#include "service/bench/view_bench.hpp"

namespace roadloom {
namespace {

constexpr int steps_a_frame = 2;
constexpr double drawing_share = 0.3; // of the simulated time, beyond which frames are left undrawn
constexpr double slow_frame = 0.1;    // s

double p99(std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? 0 : values[values.size() * 99 / 100];
}

} // namespace

ViewFigures measure_view(const std::shared_ptr<const Network>& network, const ViewOptions& options, double distance) {
    Run run(network, {.distance = distance});
    OffscreenRenderer offscreen(options, Pace::real_time);
    offscreen.draw(run.frame());

    ViewFigures figures{offscreen.renderer()};
    std::vector<double> cpu_times;
    std::vector<double> frame_times;
    double drawing = 0; // s
    while (!run.ending()) {
        const auto start = StepTimes::Clock::now();
        for (int step = 0; step < steps_a_frame; ++step)
            run.step();
        const bool is_drawn =
            options.quality == Quality::low ||
            drawing <= std::max(drawing_share * run.frame().time, slow_frame * static_cast<double>(frame_times.size()));
        const FrameCost cost = is_drawn ? offscreen.draw(run.frame()) : offscreen.rehearse(run.frame());
        cpu_times.push_back(cost.cpu_ms);
        figures.triangles = std::max(figures.triangles, cost.triangles);
        figures.draw_calls = std::max(figures.draw_calls, cost.draw_calls);
        if (!is_drawn)
            continue;
        frame_times.push_back(std::chrono::duration<double, std::milli>(StepTimes::Clock::now() - start).count());
        drawing += frame_times.back() / 1000;
    }
    figures.frames = cpu_times.size();
    figures.frames_drawn = frame_times.size();
    figures.fps = drawing > 0 ? static_cast<double>(frame_times.size()) / drawing : 0;
    figures.frame_ms_p99 = p99(frame_times);
    figures.cpu_ms_p99 = p99(cpu_times);
    return figures;
}

} // namespace roadloom
