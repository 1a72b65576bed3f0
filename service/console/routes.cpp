#include "service/console/routes.hpp"

#include "base/data_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "osg_viewer/presence.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/scenario_json.hpp"
#include "service/console/design.hpp"
#include "service/console/graph_layout.hpp"
#include "service/console/preview_renderer.hpp"
#include "service/session/requests.hpp"

namespace roadloom {
namespace {

using http::Refusal;
using http::Reply;
using http::Request;

/// The file with the records' fields filled in. What the file itself says of a field holds.
Json openapi_description(const std::filesystem::path& file) {
    Json description = json_of_yaml(read_bytes(file));
    for (Json records = record_schemas(); const auto& [name, fields] : records.items()) {
        Json& schema = description["components"]["schemas"].at(name);
        fields.update(schema.value("properties", Json::object()));
        schema["properties"] = fields;
    }
    return description;
}

Reply file_reply(const std::filesystem::path& file, const std::string& hint = "") {
    const std::map<std::filesystem::path, std::string_view> types{{".html", "text/html; charset=utf-8"},
                                                                  {".js", "text/javascript; charset=utf-8"},
                                                                  {".css", "text/css; charset=utf-8"},
                                                                  {".svg", "image/svg+xml"},
                                                                  {".json", "application/schema+json"}};
    if (std::error_code ignored; !types.contains(file.extension()) || !std::filesystem::is_regular_file(file, ignored))
        throw Refusal(404, "there is no " + in_quotes(file.filename().string()) + hint);
    Reply reply(read_bytes(file), types.at(file.extension()));
    reply.headers["Content-Security-Policy"] = "default-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'";
    reply.headers["Referrer-Policy"] = "no-referrer";
    return reply;
}

Reply library_reply(const std::string& name) {
    const std::map<std::string, std::string> places{{"codemirror.js", "codemirror/lib/codemirror.js"},
                                                    {"codemirror.css", "codemirror/lib/codemirror.css"},
                                                    {"yaml.js", "codemirror/mode/yaml/yaml.js"},
                                                    {"d3.js", "d3/d3.min.js"}};
    if (!places.contains(name))
        throw Refusal(404, "there is no library " + in_quotes(name));
    return file_reply(std::filesystem::path(ROADLOOM_JAVASCRIPT) / places.at(name),
                      "; install libjs-codemirror and libjs-d3");
}

Json body_with(const Request& request, const std::vector<std::string>& keys) {
    Json body = parse_json(request.body);
    check_keys(body, "the request", keys);
    return body;
}

std::string text_at(const Json& body, const char* key) {
    return text_in(body.value(key, Json()), key);
}

Json content_of(const DesignFile& file) {
    const auto [text, version] = file.read();
    return {{"name", file.path().filename().string()},
            {"editable", file.is_editable()},
            {"version", version},
            {"text", text}};
}

Reply save(DesignFile& file, const ConsoleHost& host, const Request& request) {
    const Json body = body_with(request, {"text", "version"});
    const std::optional<DesignFile::Saved> saved = file.save(text_at(body, "text"), text_at(body, "version"));
    if (!saved)
        throw Refusal(409, "the file has been changed elsewhere since that version");
    const std::shared_ptr<const Network> network = saved->checked.network;
    std::string outcome = network ? host.take_saved(network) : "It has errors, so no drive can use it yet.";
    if (!saved->trouble.empty())
        outcome += '\n' + saved->trouble;
    return Json{{"version", saved->version}, {"revision", or_null(saved->revision)}, {"outcome", outcome}};
}

Json design(const DesignFile& file, const Request& request) {
    const Json body = body_with(request, {"text", "tree"});
    const std::string text = text_at(body, "text");
    return analysis_of(file, body.contains("tree") ? rewritten_scenario(text, object_in(body["tree"], "tree")) : text);
}

} // namespace

http::Routes console_routes(DesignFile& file, const ConsoleHost& host) {
    const auto picture = [&file, host, one_at_a_time = std::make_shared<std::mutex>(),
                          preview_renderer = std::make_shared<PreviewRenderer>()](const Request& request) {
        const Json body = body_with(request, {"text", "node", "share"});
        if (!has_viewer())
            throw Refusal(501, "There is no picture, as this roadloom was built without the viewer");
        const std::lock_guard lock(*one_at_a_time);
        if (host.is_driving())
            throw Refusal(409, "There is no picture while a drive is running, so as not to slow it");
        const Frame scene = scene_of(file, text_at(body, "text"), text_at(body, "node"),
                                     number_in(body.value("share", Json(0)), "share"));
        return Reply(preview_renderer->picture_of(scene), "image/png");
    };
    const std::filesystem::path data = data_folder();
    http::Routes routes{
        {"GET", "/", [data](const Request&) { return file_reply(data / "console/index.html"); }, false},
        {"GET", "/second", [data](const Request&) { return file_reply(data / "console/second.html"); }, false},
        {"GET", "/console/{file}",
         [data](const Request& request) { return file_reply(data / "console" / request.parts[0]); }, false},
        {"GET", "/libraries/{file}", [](const Request& request) { return library_reply(request.parts[0]); }, false},
        {"GET", "/api/v1/openapi.json",
         [data](const Request&) -> Reply { return openapi_description(data / "api/openapi.yaml"); }},
        {"GET", "/api/v1/scenario.schema.json",
         [data](const Request&) { return file_reply(data / "api/scenario.schema.json"); }},
        {"GET", "/api/v1/catalogue", [](const Request&) -> Reply { return catalogue(); }},
        {"GET", "/api/v1/file", [&file](const Request&) -> Reply { return content_of(file); }},
        {"PUT", "/api/v1/file", [&file, host](const Request& request) { return save(file, host, request); }},
        {"POST", "/api/v1/design", [&file](const Request& request) -> Reply { return design(file, request); }},
        {"POST", "/api/v1/design/graph",
         [](const Request& request) -> Reply { return graph_layout(parse_json(request.body)); }},
        {"POST", "/api/v1/design/preview",
         [&file](const Request& request) -> Reply {
             const Json body = body_with(request, {"text", "node"});
             return preview_of(file, text_at(body, "text"), text_at(body, "node"));
         }},
        {"POST", "/api/v1/design/picture", picture}};
    const auto study = [&file, host] {
        const std::optional<Recording> recording = host.recording ? host.recording() : std::nullopt;
        return recording ? recording->file : file.study();
    };
    std::ranges::move(http::run_routes(study), std::back_inserter(routes));
    return routes;
}

} // namespace roadloom
