#include "records/replay/verify.hpp"

#include "records/formats/edit_json.hpp"
#include "records/store/lab_data.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

#include <deque>

namespace roadloom {
namespace {

struct StoredEdit {
    std::uint64_t step = 0;
    std::optional<RevisionId> revision;
    std::string data;
};

std::deque<StoredEdit> edits_of(Database& study, RunId run) {
    std::deque<StoredEdit> edits;
    Rows rows = study.query("SELECT step, revision, data FROM edits WHERE run = ? ORDER BY id", run);
    for (StoredEdit edit; rows.next(edit.step, edit.revision, edit.data);)
        edits.push_back(edit);
    return edits;
}

/// Compares samples field by field, as a stored value may have been changed and its hash left alone.
class SampleComparison {
public:
    bool are_equal(const Sample& stored, const Sample& driven) {
        stored_ = stored;
        driven_ = driven;
        // Driving again does not give these, and runs of version 1 have no ttc.
        driven_.wall_time = stored.wall_time;
        driven_.lane = stored.lane;
        driven_.input = stored.input;
        driven_.ttc = stored.ttc ? driven.ttc : std::nullopt;
        return std::ranges::equal(stored_fields_, driven_fields_, {}, &Field::get, &Field::get);
    }

private:
    Sample stored_;
    Sample driven_;
    Fields stored_fields_ = fields_of(stored_);
    Fields driven_fields_ = fields_of(driven_);
};

std::optional<std::string> difference_at(const Sample& stored, const Sample& driven, SampleComparison& comparison) {
    if (stored.step != driven.step)
        return fmt::format("step {} is missing", driven.step);
    if (stored.hash != driven.hash)
        return fmt::format("step {}, at {:.3f} s, has the hash {} in place of {}", stored.step, stored.time,
                           hash_text(driven.hash), hash_text(stored.hash));
    if (!comparison.are_equal(stored, driven))
        return fmt::format("the sample of step {}, at {:.3f} s, holds other values", stored.step, stored.time);
    return std::nullopt;
}

} // namespace

Verdict verify(Database& study, const RunRecord& record, unsigned threads) {
    Revisions revisions(study);
    RunOptions options = record.options;
    options.drive.traffic.threads = threads;
    // The back ends give the same bits, so any machine can check a run of any other.
    options.drive.traffic.backend = traffic::Backend::cpu;
    Run run(revisions.network(record.revision), options);
    std::deque<StoredEdit> edits = edits_of(study, record.id);

    Verdict verdict;
    SampleComparison comparison;
    SampleReader samples(study, record.id);
    LabInputReader lab_inputs(study, record.id);
    std::uint64_t count = 0;
    try {
        for (Sample stored; samples.next(stored); ++count) {
            DriverInput input = stored.given();
            input.lab = lab_inputs.at(count);
            if (count > 0)
                run.step(input);
            verdict.hash = run.drive().hash();
            verdict.difference = difference_at(stored, sample_of(run, {}), comparison);
            if (verdict.difference)
                return verdict;
            verdict.steps = count;
            for (; !edits.empty() && edits.front().step == count; edits.pop_front(), ++verdict.edits) {
                Edit edit = edit_from(reading(study, [&] { return Json::parse(edits.front().data); }));
                if (const auto revision = edits.front().revision)
                    edit.network = revisions.network(*revision);
                EditPlan plan = run.drive().plan(edit, WayCheck::passed);
                run.edit(edit, plan);
            }
        }
    } catch (const StoreError&) {
        throw;
    } catch (const InputError& error) {
        verdict.difference = fmt::format("step {} is refused: {}", count, error.diagnostics().front().message);
        return verdict;
    }
    verdict.hash = run.drive().hash();
    if (count != record.steps + 1)
        verdict.difference = fmt::format("step {} is missing", count);
    else if (record.hash && *record.hash != hash_text(verdict.hash))
        verdict.difference =
            fmt::format("it ends with the hash {} in place of {}", hash_text(verdict.hash), *record.hash);
    return verdict;
}

} // namespace roadloom
