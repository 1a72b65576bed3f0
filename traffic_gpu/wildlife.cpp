#include "traffic_gpu/wildlife.hpp"

#include "traffic_gpu/flocks/fauna.hpp"

namespace roadloom {
namespace {

std::unique_ptr<traffic::Flocks> flocks_for(const TrafficOptions& options) {
    if (options.make_flocks)
        return options.make_flocks();
    auto flocks = traffic::settle_backend(options.backend) == traffic::Backend::cuda
                      ? traffic::cuda_flocks()
                      : traffic::cpu_flocks(options.threads);
    // The hash, as the grid misses many neighbours among flocks that lie far apart. A flock is hardly higher
    // than a bird can see, so filing by height would gain nothing.
    flocks->set_search({.is_flat = true});
    return flocks;
}

} // namespace

/// A tick's work is in parts, so that at 60 Hz no step bears more than one. The last shows what the others have moved.
struct Wildlife::Layer {
    static constexpr traffic::Index parts_of_a_tick = 12;

    CrowdLayer name;
    std::unique_ptr<Territory> territory;
    Fauna fauna;
    double start = 0;       // s, from which its ticks count
    std::uint64_t part = 1; // that is to be done next
    Crowd crowd;

    double time_of(std::uint64_t number) const {
        return start + static_cast<double>(number) * Fauna::tick / parts_of_a_tick;
    }

    void step(const Frame& frame) {
        constexpr double rounding = 1e-9; // s
        territory->explore(frame);
        for (; time_of(part) <= frame.time + rounding; ++part) {
            const auto within = static_cast<traffic::Index>(part % parts_of_a_tick);
            if (within > 0)
                fauna.move(time_of(part - within + std::uint64_t{2} * parts_of_a_tick), Fauna::tick, within - 1,
                           parts_of_a_tick - 1);
            else
                show(frame, time_of(part + parts_of_a_tick), false);
        }
    }

    /// Who comes and goes is settled last, by where the driver is now.
    void show(const Frame& frame, double time, bool is_start) {
        fauna.populate(territory->placed_ranges(frame), frame, time, is_start);
        crowd.advance(fauna.figures(time));
    }
};

bool needs_wildlife(const Network& network) {
    const auto is_wild = [](const NodeParameter& parameter) {
        return parameter.target == NodeParameter::Target::birds || parameter.target == NodeParameter::Target::herds;
    };
    return std::ranges::any_of(network.nodes, [&](const Node& node) {
        return node.crowds.birds > 0 || node.crowds.herds > 0 || std::ranges::any_of(node.parameters, is_wild);
    });
}

Wildlife::Wildlife(const TrafficOptions& options, const Frame& frame) {
    const bool is_start = frame.step == 0;
    for (const auto& [name, lead] : {std::pair{CrowdLayer::birds, 0.0}, {CrowdLayer::herds, Fauna::tick / 6}}) {
        Layer& layer = layers_.emplace_back(Layer{name, std::make_unique<Territory>(name, frame.world),
                                                  Fauna(name, flocks_for(options)), frame.time - lead});
        layer.territory->explore(frame);
        layer.show(frame, frame.time, is_start);
        const double next = layer.time_of(Layer::parts_of_a_tick);
        layer.fauna.move(next, next - frame.time);
        layer.show(frame, next, false);
    }
}

Wildlife::~Wildlife() = default;

void Wildlife::step(const Frame& frame) {
    for (Layer& layer : layers_)
        layer.step(frame);
}

const Crowd& Wildlife::crowd(CrowdLayer layer) const {
    return std::ranges::find(layers_, layer, &Layer::name)->crowd;
}

std::uint64_t Wildlife::checksum() const {
    Key sum;
    for (const Layer& layer : layers_)
        sum = sum.with(layer.fauna.checksum());
    return sum.bits();
}

} // namespace roadloom
