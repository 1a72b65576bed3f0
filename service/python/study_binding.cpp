#include "records/analysis/condition_measures.hpp"
#include "records/analysis/run_exports.hpp"
#include "records/packing/field_packing.hpp"
#include "records/store/study.hpp"
#include "service/python/binding.hpp"
#include "service/session/requests.hpp"

namespace roadloom::python {
namespace {

/// One run, as it was when this was made.
struct StoredRun {
    Database study;
    Playback playback;

    StoredRun(const std::filesystem::path& file, std::optional<RunId> id)
        : study(open_study_to_read(file)), playback(study, find_run(study, id)) {}

    nb::bytes samples() {
        std::string text;
        write_samples_csv(study, playback.run(), [&](std::string_view part) { return !text.append(part).empty(); });
        return nb::bytes(text.data(), text.size());
    }

    std::string events() { return to_text(json_list(events_of(study, playback.run().id))); }

    std::string frame_at(double time, bool has_birds) {
        study.roll_back(); // a loop over frames may stay open, and other drives must be able to merge their runs
        Frame frame = playback.frame_at(time);
        Json driver = packed_record(fields_of(frame.driver).without({"odometer", "steering_wheel"})); // not rounded
        driver.update({{"length", car::length},
                       {"width", car::width},
                       {"height", rounded(build_of(VehicleKind::saloon).height)}});
        Json fields{{"time", rounded(frame.time)},
                    {"weather", json_of(frame.weather)},
                    {"driver", driver},
                    {"vehicles", json_list(frame.vehicles)},
                    {"signals", signals_of(frame)},
                    {"figures", figures_of(frame)},
                    {"actors", actors_of(frame)}};
        if (has_birds)
            fields["birds"] = birds_of(frame);
        return to_text(fields);
    }
};

} // namespace

void bind_studies(nb::module_& module) {
    module.def("runs", [](const std::filesystem::path& file) {
        Database study = open_study_to_read(file);
        return to_text(json_list(list_runs(study)));
    });
    nb::class_<StoredRun>(module, "Run")
        .def(nb::init<const std::filesystem::path&, std::optional<RunId>>(), nb::arg(), nb::arg().none())
        .def("facts", [](const StoredRun& self) { return to_text(json_of(self.playback.run())); })
        .def("samples", &StoredRun::samples)
        .def("events", &StoredRun::events)
        .def("measures",
             [](StoredRun& self) { return to_text(json_of(measures_of(trace_of(self.study, self.playback)))); })
        .def("frame_at", &StoredRun::frame_at);
}

} // namespace roadloom::python
