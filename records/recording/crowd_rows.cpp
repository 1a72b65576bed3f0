#include "records/recording/crowd_rows.hpp"

#include "base/assert.hpp"
#include "records/store/study.hpp"

namespace roadloom {
namespace {

constexpr double row_seconds = 15; // less packs worse; more is packed again at more commits, and slows seeking

/// Two ticks of one step stay together, as the step is a row's key.
bool is_full_before(const std::vector<KeptTick>& row, const KeptTick& next) {
    return !row.empty() && next.step != row.back().step &&
           (row.size() >= most_ticks_packed / 2 || next.tick->time >= row.front().tick->time + row_seconds);
}

} // namespace

void CrowdWriter::write(Database& study, RunId run, std::span<const CrowdSample> samples) {
    for (std::size_t index = 0; index < crowd_layers; ++index) {
        const auto layer = static_cast<CrowdLayer>(index);
        std::vector<KeptTick>& row = rows_.at(index);
        bool has_grown = false;
        const auto store = [&] {
            if (has_grown)
                study.run("INSERT OR REPLACE INTO crowds VALUES (?, ?, ?, ?)", run, index, row.front().step,
                          Blob{packed(row, layer)});
        };
        for (const CrowdSample& sample : samples) {
            if (sample.layer != layer)
                continue;
            ROADLOOM_ASSERT(row.empty() || row.back().step <= sample.kept.step);
            if (is_full_before(row, sample.kept)) {
                store();
                row.clear();
            }
            row.push_back(sample.kept);
            has_grown = true;
        }
        store();
    }
}

Crowds CrowdReader::at(std::uint64_t step) {
    Crowds crowds;
    for (std::size_t layer = 0; layer < crowd_layers; ++layer) {
        Loaded& loaded = layers_.at(layer);
        if (step < loaded.from || step >= loaded.until)
            loaded = load(static_cast<CrowdLayer>(layer), step);
        const auto end = std::ranges::upper_bound(loaded.ticks, step, {}, &KeptTick::step);
        for (auto kept = end - std::min<std::ptrdiff_t>(2, end - loaded.ticks.begin()); kept != end; ++kept)
            crowds.layers.at(layer).advance(kept->tick);
    }
    return crowds;
}

CrowdReader::Loaded CrowdReader::load(CrowdLayer layer, std::uint64_t step) {
    const auto number = static_cast<std::size_t>(layer);
    Loaded loaded{.until = study_
                               .value<std::uint64_t>("SELECT step FROM crowds WHERE run = ? AND layer = ? AND "
                                                     "step > ? ORDER BY step LIMIT 1",
                                                     run_, number, step)
                               .value_or(UINT64_MAX)};
    Rows rows = study_.query("SELECT data FROM crowds WHERE run = ? AND layer = ? AND step <= ? "
                             "ORDER BY step DESC LIMIT 2",
                             run_, number, step);
    for (std::string bytes; rows.next(bytes);) {
        std::vector<KeptTick> ticks = reading(study_, [&] { return unpacked_ticks(bytes, layer); });
        if (loaded.ticks.empty()) {
            loaded.from = ticks.front().step;
            loaded.ticks = std::move(ticks);
        } else {
            loaded.ticks.insert(loaded.ticks.begin(), ticks.back());
        }
    }
    return loaded;
}

} // namespace roadloom
