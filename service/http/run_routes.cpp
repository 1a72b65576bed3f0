#include "base/text.hpp"
#include "records/exports/formats.hpp"
#include "records/store/study.hpp"
#include "service/http/api.hpp"

#include <fmt/format.h>

namespace roadloom::http {
namespace {

struct OpenRun {
    Database study;
    RunRecord record;
};

std::shared_ptr<OpenRun> open_run(const std::filesystem::path& file, const std::string& number) {
    if (is_database(file)) {
        Database study = open_study_to_read(file);
        for (RunRecord& run : list_runs(study))
            if (std::to_string(run.id) == number)
                return std::make_shared<OpenRun>(OpenRun{std::move(study), std::move(run)});
    }
    throw Refusal(404, "there is no run " + in_quotes(number));
}

Json runs_in(const std::filesystem::path& file) {
    if (!is_database(file))
        return Json::array();
    Database study = open_study_to_read(file);
    return json_list(list_runs(study));
}

Reply download(const std::shared_ptr<OpenRun>& run, const std::string& ending) {
    const ExportKind* kind = export_kind_of("." + ending);
    if (kind == nullptr || kind->format == ExportFormat::openscenario) // that is two files
        throw Refusal(404, "a run comes as csv, xodr, glb, svg or yaml");
    Reply reply("", kind->media_type);
    if (kind->format == ExportFormat::csv) {
        reply.stream = [run](const ByteSink& sink) { write_samples_csv(run->study, run->record, sink); };
    } else if (kind->format == ExportFormat::scenario) {
        reply.body = *revision_source(run->study, run->record.revision).bytes;
    } else {
        const Excerpt excerpt = excerpt_of(run->study, run->record);
        reply.body = excerpt_bytes(excerpt, kind->format, self_overlaps(excerpt.pieces));
    }
    reply.headers["Content-Disposition"] =
        fmt::format("attachment; filename=\"run-{}{}\"", run->record.id, kind->ending);
    return reply;
}

} // namespace

Routes run_routes(const std::function<std::filesystem::path()>& study) {
    return {{"GET", "/api/v1/runs", [study](const Request&) -> Reply { return runs_in(study()); }},
            {"GET", "/api/v1/runs/{run}",
             [study](const Request& request) -> Reply { return json_of(open_run(study(), request.parts[0])->record); }},
            {"GET", "/api/v1/runs/{run}/events",
             [study](const Request& request) -> Reply {
                 const auto run = open_run(study(), request.parts[0]);
                 return json_list(events_of(run->study, run->record.id));
             }},
            {"GET", "/api/v1/runs/{run}/export.{format}", [study](const Request& request) {
                 return download(open_run(study(), request.parts[0]), request.parts[1]);
             }}};
}

} // namespace roadloom::http
