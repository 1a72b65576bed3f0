#include "records/recording/run_writer.hpp"

#include "base/assert.hpp"
#include "records/formats/edit_json.hpp"
#include "records/packing/checkpoint_packing.hpp"
#include "records/packing/piece_packing.hpp"
#include "records/packing/presentation_packing.hpp"
#include "records/packing/world_packing.hpp"
#include "records/store/lab_data.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr std::size_t scenes_per_row = 10;      // fewer pack worse; more are packed again at more commits
constexpr std::size_t most_vehicles_kept = 128; // of a scene; with fewer, a replay lacks vehicles that were in view

} // namespace

RunWriter::RunWriter(const Run& run, std::string driver)
    : first_network_(run.drive().shared_network()), options_(settled_options(run)), driver_(std::move(driver)) {}

void RunWriter::write(Database& study, const RunBatch& batch) {
    Written next = written_;
    Transaction transaction(study);
    if (next.run == 0)
        next.run = store_run(study, revision_of(study, next, first_network_), driver_, options_);
    ROADLOOM_ASSERT(next.run > 0);
    write_events_and_edits(study, next, batch);
    write_samples_and_worlds(study, next, batch);
    write_scenes(study, next, batch);
    write_lab_data(study, next, batch);
    next.crowds.write(study, next.run, batch.crowds);
    if (batch.ending)
        study.run("UPDATE runs SET ended = ?, hash = ? WHERE id = ?", name_of(*batch.ending),
                  hash_text(batch.last_hash), next.run);
    transaction.commit();
    std::erase_if(next.revisions, [](const auto& revision) { return revision.first.expired(); });
    written_ = std::move(next);
}

RevisionId RunWriter::revision_of(Database& study, Written& written, const std::shared_ptr<const Network>& network) {
    RevisionId& revision = written.revisions[network];
    if (revision == 0)
        revision = store_revision(study, *network);
    return revision;
}

void RunWriter::write_world(Database& study, Written& written, const AtStep<World>& world) {
    for (const auto& piece : new_pieces(written.world, world.value))
        study.run("INSERT OR IGNORE INTO pieces VALUES (?, ?, ?, ?, ?)", written.run, piece->id,
                  revision_of(study, written, piece->network), piece->node().name, to_text(packed(*piece)));
    if (const Json change = world_change(written.world, world.value); !change.empty())
        study.run("INSERT INTO layouts (run, step, change) VALUES (?, ?, ?)", written.run, world.step, to_text(change));
    written.world = world.value;
}

/// Writes samples and world changes in step order, as each sample's lane is looked up in its own step's world.
void RunWriter::write_samples_and_worlds(Database& study, Written& written, const RunBatch& batch) {
    ROADLOOM_ASSERT(std::ranges::is_sorted(batch.worlds, {}, &AtStep<World>::step));
    auto world = batch.worlds.begin();
    std::vector<Sample> samples = batch.samples;
    for (Sample& sample : samples) {
        for (; world != batch.worlds.end() && world->step <= sample.step; ++world)
            write_world(study, written, *world);
        const RoadPosition& at = sample.road;
        ROADLOOM_ASSERT(written.world.find(at.piece) != nullptr); // the driver's piece is stored before its sample
        if (const auto slice = written.world.find(at.piece)->piece->roads()[at.road].lane_at(at.s, at.t))
            sample.lane = slice->lane->id;
    }
    store_samples(study, written.run, samples);
    for (; world != batch.worlds.end(); ++world)
        write_world(study, written, *world);
    if (!batch.samples.empty()) {
        const Sample& last = batch.samples.back();
        study.run("UPDATE runs SET steps = ?, seconds = ?, distance = ? WHERE id = ?", last.step, last.time,
                  last.driver.odometer, written.run);
    }
}

void RunWriter::write_events_and_edits(Database& study, Written& written, const RunBatch& batch) {
    for (const auto& [step, edit] : batch.edits)
        study.run("INSERT INTO edits (run, step, revision, data) VALUES (?, ?, ?, ?)", written.run, step,
                  edit.network ? std::optional(revision_of(study, written, edit.network)) : std::nullopt,
                  to_text(json_of(edit)));
    for (const auto& [step, event] : batch.events) {
        const Json fields = json_of(event);
        study.run("INSERT INTO events (run, step, time, kind, data) VALUES (?, ?, ?, ?, ?)", written.run, step,
                  event.time, fields["event"].get<std::string>(), to_text(fields));
    }
    for (const auto& [step, now] : batch.variables)
        for (std::size_t index = 0; index < now.values.size(); ++index) {
            ROADLOOM_ASSERT(now.values.size() == now.network->variables.size());
            const std::string& name = now.network->variables[index].name;
            const auto [known, is_new] = written.variables.try_emplace(name);
            if ((std::exchange(known->second, now.values[index]) != now.values[index] || is_new) &&
                !now.network->variables[index].is_streamed)
                study.run("INSERT OR REPLACE INTO variables VALUES (?, ?, ?, ?)", written.run, step, name,
                          now.values[index]);
        }
}

void RunWriter::write_lab_data(Database& study, Written& written, const RunBatch& batch) {
    for (const auto& [step, input] : batch.lab_inputs)
        store_lab_input(study, written.run, step, input);
    for (const auto& [step, now] : batch.presentations)
        study.run("INSERT OR REPLACE INTO presentations VALUES (?, ?, ?, ?)", written.run, step,
                  revision_of(study, written, now.network), to_text(packed(*now.presentation)));
    if (!batch.checkpoints.empty())
        study.run("INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)", written.run, batch.checkpoints.back().step,
                  to_text(packed(*batch.checkpoints.back().value)));
}

/// A row that is not full is written too, and replaced later: ten scenes pack far better than two.
void RunWriter::write_scenes(Database& study, Written& written, const RunBatch& batch) {
    for (const Frame& scene : batch.scenes) {
        std::vector<Frame>& row = written.scenes;
        if (!row.empty() && row.back().step == scene.step)
            row.pop_back();
        else if (row.size() == scenes_per_row)
            row.clear();
        keep_nearest_vehicles(row.emplace_back(scene), most_vehicles_kept);
        ROADLOOM_ASSERT(row.size() <= scenes_per_row);
        if (row.size() == scenes_per_row || &scene == &batch.scenes.back())
            study.run("INSERT OR REPLACE INTO scenes VALUES (?, ?, ?)", written.run, row.front().step,
                      Blob{packed(row)});
    }
}

} // namespace roadloom
