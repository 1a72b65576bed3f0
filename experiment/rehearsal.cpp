#include "experiment/rehearsal.hpp"

#include "experiment/cell_text.hpp"
#include "instantiation/layout/choice.hpp"

#include <atomic>
#include <future>

namespace roadloom {
namespace {

class RehearsalLog {
public:
    RehearsalLog(RehearsedDrive& trial, const Run& run) : trial_(trial), run_(run) {}

    void note_events() {
        for (const Event& event : run_.events())
            std::visit([this](const auto& what) { note(what); }, event.what);
    }

    void find(const char* kind, const std::string& node, const std::string& reason) {
        trial_.findings.try_emplace({kind, node, reason}, run_.frame().time);
    }

private:
    void note(const auto& /*other*/) {}
    void note(const Marked& marked) { ++trial_.marks[marked.name]; }
    void note(const Collision& collision) {
        ++(collision.is_with_obstacle() ? trial_.obstacle_collisions : trial_.collisions);
    }
    void note(const Deviation& deviation) { find("deviation", "", deviation.reason); }
    void note(const Answered& answered) { ++trial_.answers[answered.scale]; }

    void note(const Responded& responded) {
        if (!responded.task.empty())
            ++trial_.responses[responded.task];
    }

    void note(const TrialBegun& begun) {
        const Network& network = run_.drive().network();
        std::vector<double> levels;
        levels.reserve(begun.factors.size());
        for (const auto& [name, level] : begun.factors)
            levels.push_back(level.value);
        trial_.group = cell_text(network, network.design.between, levels);
        if (begun.place > 0)
            trial_.cells[begun.place] =
                cell_text(network, network.design.within, std::span(levels).subspan(network.design.between.size()));
    }

    void note(const Conflict& conflict) { find("conflict", conflict.node, conflict.reason); }
    void note(const StageMissed& missed) { find("missed_event", missed.node, missed.actor + ": " + missed.reason); }

    /// A choice that is made on a side road does not count, so this goes by the joins that are driven through.
    void note(const Entered& entered) {
        ++trial_.visits[entered.node];
        const World& world = run_.frame().world;
        const LaidPiece* left = world.find(std::exchange(piece_, entered.piece));
        std::optional<std::size_t> way;
        const auto away = [&](std::size_t port) {
            return distance(left->piece->ports[port].position.plan(), run_.frame().driver.position.plan());
        };
        for (std::size_t port = 0; left != nullptr && port < left->joins.size(); ++port)
            if (left->joins[port] && left->joins[port]->piece == entered.piece && (!way || away(port) < away(*way)))
                way = port;
        if (way)
            ++trial_.passages[{left->piece->port_name(*way),
                               world.find(entered.piece)->piece->port_name(left->joins[*way]->port)}];
    }

    RehearsedDrive& trial_;
    const Run& run_;
    PieceId piece_ = 0;
};

} // namespace

RehearsedDrive rehearse_one(const std::shared_ptr<const Network>& network, RunOptions options,
                            const std::function<bool()>& goes_on) {
    // A limit is the end that was meant only for a scenario that has none of its own.
    const bool has_limit = options.distance || options.duration;
    const bool is_meant_to_stop = !has_limit || std::ranges::any_of(network->rules, &Rule::stop) ||
                                  (network->design.is_given && network->design.readouts);
    options.duration = options.duration.value_or(std::max(longest_rehearsal, options.distance.value_or(0))); // at 1 m/s
    options.is_simulated = true;
    options.drive.traffic.threads = 1;

    RehearsedDrive trial{options.drive.layout.participant};
    Run run(network, options);
    RehearsalLog keeper(trial, run);
    try {
        for (keeper.note_events(); !run.ending() && (!goes_on || goes_on()); keeper.note_events())
            run.step();
    } catch (const InputError& error) {
        keeper.find("error", run.route().back(), error.diagnostics().front().message);
    }
    const Ending ending = run.ending().value_or(Ending::interrupted);
    if (ending == Ending::dead_end)
        keeper.find("dead_end", run.route().back(), "the road ends at a barrier");
    if (is_meant_to_stop && (ending == Ending::duration || ending == Ending::distance))
        keeper.find("never_ends", "", "no rule has ended the drive by the limit");
    trial.ended = name_of(ending);
    trial.seconds = run.frame().time;
    trial.distance = run.frame().driver.odometer;
    return trial;
}

std::vector<RehearsedDrive> rehearse(const std::shared_ptr<const Network>& network, const RunOptions& options,
                                     std::size_t count, unsigned threads,
                                     const std::function<bool(std::size_t)>& progress) {
    std::vector<RehearsedDrive> trials(count);
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> done = 0;
    std::atomic<bool> goes_on = true;
    const auto work = [&] {
        RunOptions own = options;
        for (std::size_t index = next++; index < count && goes_on; index = next++, ++done) {
            own.drive.layout.participant = options.drive.layout.participant + index;
            trials[index] = rehearse_one(network, own, [&] { return goes_on.load(std::memory_order_relaxed); });
        }
    };
    std::vector<std::future<void>> workers(threads > 0 ? threads : std::max(std::thread::hardware_concurrency(), 1U));
    std::ranges::generate(workers, [&] { return std::async(std::launch::async, work); });
    for (std::future<void>& worker : workers) {
        while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready)
            goes_on = goes_on && progress(done);
        worker.get();
    }
    if (!goes_on)
        throw InputError("the rehearsal was interrupted");
    return trials;
}

std::vector<std::pair<std::string, std::vector<std::string>>> choosing_ports(const Network& network) {
    std::vector<std::pair<std::string, std::vector<std::string>>> ports;
    for (const Node& node : network.nodes)
        for (const Port& port : node.ports) {
            if (port.implied || !offers_choice(port))
                continue;
            std::vector<std::string>& targets = ports.emplace_back(node.name + '.' + port.name, 0).second;
            for (const Alternative& alternative : port.alternatives)
                if (std::ranges::count(targets, network.name_of(alternative.to)) == 0)
                    targets.push_back(network.name_of(alternative.to));
        }
    return ports;
}

} // namespace roadloom
