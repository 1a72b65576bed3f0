#include "traffic_gpu/wildlife/wildlife.hpp"

#include "traffic_gpu/wildlife/fauna.hpp"

namespace roadloom {
namespace {

std::unique_ptr<traffic::Flocks> flocks_for(const TrafficOptions& options) {
    if (options.make_flocks)
        return options.make_flocks();
    auto flocks = traffic::settle_backend(options.backend) == traffic::Backend::cuda ? traffic::cuda_flocks()
                                                                                       : traffic::cpu_flocks(options.threads);
    // The hash, as the grid misses many neighbours among flocks that lie far apart. Flocks are flatter than they are
    // wide, too, so that filing birds by height would gain nothing.
    flocks->set_search({.is_flat = true});
    return flocks;
}

} // namespace

/// A tick's work is in two halves, and the layers take turns, so that no step bears more than a quarter of it.
struct Wildlife::Layer {
    CrowdLayer name;
    Territory territory;
    Fauna fauna;
    double start = 0;         // s, from which its ticks count
    std::uint64_t halves = 0; // of ticks, that are done

    double time_of(std::uint64_t half) const { return start + static_cast<double>(half) * Fauna::tick / 2; }

    void step(Frame& frame) {
        constexpr double rounding = 1e-9; // s
        for (; time_of(halves) <= frame.time + rounding; ++halves) {
            if (halves % 2 == 1) {
                territory.explore(frame, false);
                continue;
            }
            fauna.populate(territory.lairs(frame), frame, false);
            advance(frame, time_of(halves + 2), Fauna::tick);
        }
    }

    void advance(Frame& frame, double time, double dt) {
        fauna.move(time, dt);
        frame.crowds[name].advance(fauna.figures(time));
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

Wildlife::Wildlife(const TrafficOptions& options, Frame& frame) {
    const bool is_start = frame.step == 0;
    for (const auto& [name, lead] : {std::pair{CrowdLayer::birds, Fauna::tick}, {CrowdLayer::herds, 0.75 * Fauna::tick}}) {
        // Its first tick is shorter by as much as it is to be out of step with the other layer.
        Layer& layer = layers_.emplace_back(Layer{name, Territory(name, frame.world), Fauna(name, flocks_for(options)),
                                                  frame.time + lead - Fauna::tick, 1});
        layer.territory.explore(frame, is_start);
        layer.fauna.populate(layer.territory.lairs(frame), frame, is_start);
        frame.crowds[name].advance(layer.fauna.figures(frame.time));
        layer.advance(frame, layer.time_of(2), lead);
    }
}

Wildlife::~Wildlife() = default;

void Wildlife::step(Frame& frame) {
    for (Layer& layer : layers_)
        layer.step(frame);
}

std::uint64_t Wildlife::checksum() const {
    Key sum;
    for (const Layer& layer : layers_)
        sum = sum.with(layer.fauna.checksum());
    return sum.bits();
}

} // namespace roadloom
