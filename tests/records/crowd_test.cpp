#include "base/key.hpp"
#include "base/scratch_folder.hpp"
#include "records/packing/crowd_change.hpp"
#include "records/recording/run_writer.hpp"
#include "records/replay/playback.hpp"
#include "records/store/study.hpp"
#include "scenario/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

using namespace roadloom;

namespace {

/// Figures on waves of their own. Each is away for a while, and the whole layer from 20 s to 22 s.
std::shared_ptr<const CrowdTick> waving_tick(CrowdLayer layer, double time, std::uint32_t count) {
    const bool are_birds = layer == CrowdLayer::birds;
    CrowdTick tick{time};
    for (std::uint32_t index = 1; index <= count && !Range{20, 22}.contains(time); ++index) {
        const double pace = are_birds ? 12 : 1.2;
        const double wave = 0.7 * time + index;
        if (!Range{3.0 * index, 3.0 * index + 2}.contains(time))
            tick.figures.push_back({id_base(layer) + index,
                                    are_birds ? FigureKind::gull : static_cast<FigureKind>(index % 4),
                                    {-7e5 + pace * time, index + 0.2 * pace * std::sin(wave), 0.1 * time},
                                    static_cast<float>(std::atan(0.14 * std::cos(wave))),
                                    static_cast<float>(pace),
                                    are_birds ? 0 : static_cast<float>(pace * time)});
    }
    return std::make_shared<const CrowdTick>(std::move(tick));
}

/// At 60 Hz, with the ticks of a drive.
std::vector<Frame> waving_frames(std::uint64_t steps) {
    std::vector<Frame> frames;
    Crowds crowds;
    for (std::uint64_t step = 0; step <= steps; ++step) {
        for (const auto& [layer, every] : {std::pair{CrowdLayer::walkers, 18U},
                                           {CrowdLayer::crossers, 1U},
                                           {CrowdLayer::herds, 12U},
                                           {CrowdLayer::birds, 12U}}) {
            if (step == 0)
                crowds[layer].advance(waving_tick(layer, 0, 9));
            if (step % every == 0)
                crowds[layer].advance(waving_tick(layer, static_cast<double>(step + every) / 60, 9));
        }
        frames.push_back({.step = step, .time = static_cast<double>(step) / 60, .crowds = crowds});
    }
    return frames;
}

/// The figures that both have lie as close as the layer's grain allows. Returns their number.
std::size_t compare_layer(CrowdLayer layer, const Frame& real, const Crowds& shown) {
    std::vector<Figure> given;
    std::vector<Figure> found;
    real.crowds[layer].add_figures(real.time, given);
    shown[layer].add_figures(real.time, found);
    const bool is_thinned = resolution_of(layer).interval > 0;
    if (!is_thinned)
        REQUIRE(given.size() == found.size());
    const double tolerance = std::array{0.018, 0.009, 0.035, 0.5}.at(static_cast<std::size_t>(layer));
    std::size_t count = 0;
    for (const Figure& figure : given) {
        const auto twin = std::ranges::find(found, figure.id, &Figure::id);
        if (twin == found.end() ||
            (is_thinned && std::ranges::count(shown[layer].before->figures, figure.id, &Figure::id) == 0))
            continue;
        REQUIRE((twin->kind == figure.kind && norm(twin->position - figure.position) < tolerance &&
                 std::abs(twin->travel - figure.travel) < tolerance));
        if (!flies(figure.kind))
            REQUIRE(std::abs(twin->heading - figure.heading) < 0.025);
        ++count;
    }
    return count;
}

} // namespace

TEST_CASE("Crowds are replayed where they were, at steps in any order") {
    const ScratchFolder folder;
    Database study = open_study_to_write(folder / "study.db");
    const Run run(parse_network(fork_scenario).network, {});
    RunWriter writer(run, "auto");
    const std::vector<Frame> frames = waving_frames(2030);
    CrowdSampler sampler;
    RunBatch batch;
    for (const Frame& frame : frames) {
        sampler.look(frame, batch.crowds);
        if (&frame == &frames.back())
            sampler.finish(frame, batch.crowds);
        if (frame.step % 70 == 0) {
            writer.write(study, batch);
            batch.clear();
        }
    }

    CrowdReader reader(study, writer.run());
    std::array<std::size_t, crowd_layers> counts{};
    for (std::size_t turn = 0; turn < frames.size() + 60; ++turn) {
        const Frame& frame = frames[turn < frames.size() ? turn : Key(turn).below(frames.size())];
        const Crowds shown = reader.at(frame.step);
        for (std::size_t layer = 0; layer < crowd_layers; ++layer)
            counts.at(layer) += compare_layer(static_cast<CrowdLayer>(layer), frame, shown);
    }
    CHECK(std::ranges::min(counts) > 7 * frames.size());
    CHECK(reader.at(1260).figures_at(21).empty());
    const Figure bird = reader.at(600).figures_at(10).back();
    CHECK((std::abs(bird.speed - 12) < 0.6 && std::abs(bird.heading - frames[600].figures().back().heading) < 0.06));

    study.execute("UPDATE crowds SET data = substr(data, 1, 200)");
    CHECK_THROWS_WITH(CrowdReader(study, writer.run()).at(5), contains("the database is damaged"));
}

TEST_CASE("Of too many figures, the nearest are kept") {
    const auto all = waving_tick(CrowdLayer::walkers, 0, 3000);
    const auto kept = nearest_figures(all, CrowdLayer::walkers, {-7e5, 3000});
    CHECK(std::ranges::equal(kept->figures, std::span(all->figures).last(1024)));
    CHECK(nearest_figures(all, CrowdLayer::birds, {}) == all);
}

TEST_CASE("A channel gets each tick once, whenever it joins and whichever frames it misses") {
    const std::vector<Frame> frames = waving_frames(1400);
    const std::size_t every = GENERATE(1, 7, 50);
    Crowds sent;
    Crowds received;
    for (std::size_t step = 33; step < frames.size(); step += every) {
        const Json change = Json::from_cbor(Json::to_cbor(crowd_change(sent, frames[step].crowds)));
        if (every == 1 && step > 33)
            REQUIRE(std::ranges::count_if(change, [](const Json& each) { return each.is_array(); }) ==
                    1 + (step % 18 == 0 ? 1 : 0) + (step % 12 == 0 ? 2 : 0));
        sent = frames[step].crowds;
        received = changed_crowds(received, change);
        REQUIRE((received.figures_at(frames[step].time) == frames[step].figures()));
    }
    CHECK(changed_crowds(received, crowd_change(sent, {})).figures_at(0).empty());
}

TEST_CASE("Damaged crowds are refused, or give figures that can be drawn") {
    const std::vector<KeptTick> ticks{{0, waving_tick(CrowdLayer::herds, 0, 3)},
                                      {9, waving_tick(CrowdLayer::herds, 1, 3)}};
    Crowds crowds;
    crowds[CrowdLayer::herds] = {ticks[0].tick, ticks[1].tick};
    const auto refusals = [](const auto& sound, const auto& unpack) {
        std::size_t count = 0;
        for (std::size_t index = 0; index < 2 * sound.size(); ++index) {
            auto bytes = sound;
            bytes[index / 2] ^= index % 2 == 0 ? 0x01 : 0x7e;
            std::vector<Figure> figures;
            try {
                figures = unpack(bytes);
            } catch (const std::exception&) {
                ++count;
            }
            for (const Figure& figure : figures)
                REQUIRE((figure.kind <= FigureKind::gull && std::isfinite(figure.position.x + figure.speed)));
        }
        return count;
    };
    CHECK(refusals(packed(ticks, CrowdLayer::herds), [](const auto& bytes) {
              return unpacked_ticks(bytes, CrowdLayer::herds).back().tick->figures;
          }) > 200);
    CHECK(refusals(Json::to_cbor(crowd_change({}, crowds)),
                   [](const auto& bytes) { return changed_crowds({}, Json::from_cbor(bytes)).figures_at(0.5); }) > 20);
}
