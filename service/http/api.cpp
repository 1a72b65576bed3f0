#include "service/http/api.hpp"

#include "base/text_file.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/outlines.hpp"
#include "service/session/requests.hpp"

namespace roadloom::http {
namespace {

Json service_of(const Session& session, const ServiceInfo& info) {
    const SessionOptions& options = session.options();
    return {{"version", ROADLOOM_VERSION},
            {"driver", options.driver},
            {"rate", rounded(options.run.drive.rate)},
            {"record", options.record.empty() ? Json() : Json(options.record.string())},
            {"udp_port", or_null(info.udp_port)},
            {"channel_port", or_null(info.channel_port)}};
}

Reply scenario_of(const Session& session) {
    const std::shared_ptr<const Network> scenario = session.published()->scenario;
    if (scenario->is_bare_map)
        return {*scenario->source.bytes, "application/xml"};
    return {decode_text(*scenario->source.bytes, ""), "application/yaml; charset=utf-8"};
}

/// As far as choices are made, and some way beyond.
Json layout_of(const Frame& frame) {
    const double radius = 2 * frame.visibility + 4000; // m
    Json pieces = Json::array();
    for (const LaidPiece& laid : *frame.world.pieces)
        if (Json outline = outline_of(laid, frame.driver.position.plan(), radius); !outline["roads"].empty())
            pieces.push_back(std::move(outline));
    return pieces;
}

} // namespace

Routes drive_routes(Session& session, const ServiceInfo& info) {
    // Each answers with the state that it leaves.
    const auto command = [&session](const std::string& name, auto act) {
        return Route{"POST", "/api/v1/" + name, [&session, act](const Request& request) -> Reply {
                         act(request);
                         return state_of(session);
                     }};
    };
    const auto inputs_in = [](const Request& request) { return drive_inputs_from(parse_json(request.body)); };
    Routes routes{
        {"GET", "/api/v1/service", [&session, info](const Request&) -> Reply { return service_of(session, info); }},
        {"GET", "/api/v1/state", [&session](const Request&) -> Reply { return state_of(session); }},
        {"GET", "/api/v1/choices", [&session](const Request&) -> Reply { return choices_of(*session.published()); }},
        {"GET", "/api/v1/layout",
         [&session](const Request&) -> Reply { return layout_of(*session.published()->frame); }},
        {"GET", "/api/v1/vehicles",
         [&session](const Request&) -> Reply { return json_list(session.published()->frame->vehicles); }},
        {"GET", "/api/v1/figures",
         [&session](const Request&) -> Reply { return figures_of(*session.published()->frame); }},
        {"GET", "/api/v1/birds", [&session](const Request&) -> Reply { return birds_of(*session.published()->frame); }},
        {"GET", "/api/v1/actors",
         [&session](const Request&) -> Reply { return actors_of(*session.published()->frame); }},
        {"GET", "/api/v1/signals",
         [&session](const Request&) -> Reply { return signals_of(*session.published()->frame); }},
        {"GET", "/api/v1/obstacles",
         [&session](const Request&) -> Reply { return obstacles_of(*session.published()->frame); }},
        {"GET", "/api/v1/events", [&session](const Request& request) { return event_stream(session, request); }},
        command("start", [&session, inputs_in](const Request& request) { session.start(inputs_in(request)); }),
        command("pause", [&session](const Request&) { session.edit({.pause = true}); }),
        command("resume", [&session](const Request&) { session.edit({.pause = false}); }),
        command("stop",
                [&session](const Request&) {
                    if (!session.stop())
                        throw PhaseError("no drive is going on");
                }),
        command("next", [&session, inputs_in](const Request& request) { session.next(inputs_in(request)); }),
        {"POST", "/api/v1/edits",
         [&session, info](const Request& request) -> Reply {
             return apply_edit(session, parse_json(request.body), info.folder);
         }},
        {"GET", "/api/v1/scenario", [&session](const Request&) { return scenario_of(session); }},
        {"PUT", "/api/v1/scenario", [&session, info](const Request& request) -> Reply {
             return apply_edit(session, {{"scenario", request.body}}, info.folder);
         }}};
    std::ranges::move(presentation_routes(session), std::back_inserter(routes));
    std::ranges::move(response_routes(session), std::back_inserter(routes));
    return routes;
}

} // namespace roadloom::http
