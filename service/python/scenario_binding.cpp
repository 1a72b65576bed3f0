#include "base/text_file.hpp"
#include "records/analysis/rehearsal_summary.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/scenario_json.hpp"
#include "records/formats/whole_file.hpp"
#include "records/store/study.hpp"
#include "service/python/binding.hpp"

namespace roadloom::python {
namespace {

Compiled compiled(const LoadedNetwork& loaded) {
    Compiled result{loaded.network};
    for (const Diagnostic& warning : loaded.warnings)
        result.warnings.push_back(to_string(warning));
    return result;
}

std::string bytes_in(const nb::bytes& bytes) {
    return {bytes.c_str(), bytes.size()};
}

/// With all its files, so that another computer can read it.
nb::tuple pickled(const Compiled& scenario) {
    const ScenarioSource& source = scenario.network->source;
    nb::dict files;
    for (const auto& [path, bytes] : source.files)
        files[path.c_str()] = nb::bytes(bytes->data(), bytes->size());
    return nb::make_tuple(source.file.string(), nb::bytes(source.bytes->data(), source.bytes->size()), files);
}

void unpickle(Compiled& scenario, const nb::tuple& state) {
    ScenarioSource source{nb::cast<std::string>(state[0]),
                          std::make_shared<const std::string>(bytes_in(nb::cast<nb::bytes>(state[1])))};
    for (const auto [path, bytes] : nb::cast<nb::dict>(state[2]))
        source.files[nb::cast<std::string>(path)] =
            std::make_shared<const std::string>(bytes_in(nb::cast<nb::bytes>(bytes)));
    new (&scenario) Compiled{network_of(source)};
}

std::string summary_of(const Compiled& scenario, const std::string& file, const std::string& inputs,
                       const std::vector<std::string>& packed_trials) {
    std::vector<RehearsedDrive> trials;
    std::ranges::transform(packed_trials, std::back_inserter(trials),
                           [](const std::string& trial) { return unpacked_trial(Json::parse(trial)); });
    return to_text(rehearsal_summary(*scenario.network, file, options_from(inputs), trials));
}

} // namespace

void bind_scenarios(nb::module_& module) {
    nb::class_<Compiled>(module, "Compiled")
        .def_ro("warnings", &Compiled::warnings)
        .def_prop_ro("path", [](const Compiled& self) { return self.network->source.file; })
        .def_prop_ro("text",
                     [](const Compiled& self) {
                         return self.network->is_bare_map ? std::nullopt
                                                          : std::optional(decode_text(*self.network->source.bytes, ""));
                     })
        .def("__getstate__", pickled)
        .def("__setstate__", unpickle);
    module.def("load", [](const std::filesystem::path& file) { return compiled(load_scenario_or_study(file)); });
    module.def(
        "parse",
        [](const std::string& text, const std::filesystem::path& file, const Compiled* earlier) {
            return compiled(
                parse_network(text, file, {.known = earlier != nullptr ? earlier->network->source.files : FileSet()}));
        },
        nb::arg(), nb::arg(), nb::arg().none());
    module.def("patched", [](const std::string& text, const std::string& patch) {
        return patched_scenario(text, parse_json(patch));
    });
    module.def("tree_of", [](const std::string& text) { return to_text(json_of_yaml(text)); });
    module.def("protect_database", protect_database);
    module.def("write", [](const std::filesystem::path& file, const std::string& text) {
        protect_database(file);
        write_whole_file(file, text);
    });
    module.def(
        "rehearse_one",
        [](const Compiled& scenario, const std::string& inputs) {
            return to_text(packed(rehearse_one(scenario.network, options_from(inputs))));
        },
        WithoutLock());
    module.def("rehearsal_summary", summary_of);
}

} // namespace roadloom::python
