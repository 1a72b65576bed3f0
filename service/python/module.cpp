#include "records/formats/json_reading.hpp"
#include "service/python/binding.hpp"
#include "service/session/embedding.hpp"

#include <fmt/format.h>

namespace roadloom::python {

RunOptions options_from(const std::string& inputs) {
    const Json json = parse_json(inputs);
    const auto within = [&](const char* key, Range limits) -> std::optional<double> {
        if (json.at(key).is_null())
            return std::nullopt;
        if (!limits.contains(number_in(json[key], key)))
            throw InputError(fmt::format("{} must be between {} and {}", key, limits.low, limits.high));
        return json[key].get<double>();
    };
    RunOptions options{.distance = within("distance", distance_limits),
                       .duration = within("duration", time_limits),
                       .is_simulated = truth_in(json.at("simulated"), "simulated")};
    for (const Json& turn : json.at("turns"))
        options.turns.push_back(text_in(turn, "a turn"));
    DriveOptions& drive = options.drive;
    drive.is_scripted = truth_in(json.at("scripted"), "scripted");
    drive.layout.visibility = within("visibility", visibility_limits);
    drive.rate = within("rate", rate_limits).value_or(drive.rate);
    if (const auto vehicles = within("vehicles", {0, most_vehicles}))
        drive.traffic.vehicles = static_cast<std::size_t>(*vehicles);
    Json request = Json::object();
    for (const char* key : {"participant", "attributes", "seed", "set"})
        if (!json.at(key).is_null())
            request[key] = json[key];
    embedding::take_inputs(request, options);
    return options;
}

} // namespace roadloom::python

NB_MODULE(_core, module) { // NOLINT
    using namespace roadloom;
    module.attr("version") = ROADLOOM_VERSION;
    const nanobind::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
    module.def("participant_number", [](const std::string& id) { return participant_number(id); });
    python::bind_scenarios(module);
    python::bind_drives(module);
    python::bind_studies(module);
    python::bind_tables(module);
}
