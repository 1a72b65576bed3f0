#include "base/text.hpp"
#include "scenario/load.hpp"
#include "service/console/routes.hpp"
#include "service/http/guard.hpp"
#include "tests/service/command.hpp"
#include "tests/service/needs_viewer.hpp"
#include "tests/service/served.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/opendrive_text.hpp"

using namespace roadloom;

namespace {

/// Every key of the value is in the schema, with its type.
void check_described(const Json& value, const Json& given, const Json& description) {
    const Json& schema =
        given.contains("$ref") ? description.at(Json::json_pointer(given["$ref"].get<std::string>().substr(1))) : given;
    INFO(to_text(value) << " by " << to_text(schema));
    if (schema.contains("enum"))
        CHECK(std::ranges::count(schema["enum"], value) == 1);
    else if (const std::string types = to_text(schema.at("type"));
             !value.is_number_integer() || types.find("integer") == std::string::npos)
        CHECK_THAT(types, contains(value.type_name()));
    if (schema.contains("properties") && value.is_object())
        for (const auto& [key, part] : value.items())
            check_described(part, schema["properties"].at(key), description);
    if (schema.contains("items"))
        for (const Json& part : value)
            check_described(part, schema["items"], description);
}

/// The events of a stream, until one holds the text.
std::string stream_until(httplib::Client& client, const std::string& query, const httplib::Headers& headers,
                         const std::string& text) {
    std::string all;
    client.Get("/api/v1/events" + query, headers, [&](const char* bytes, std::size_t size) {
        return all.append(bytes, size).find(text) == std::string::npos;
    });
    return all;
}

} // namespace

TEST_CASE("A served drive waits, starts, pauses, stops and goes on to the next participant", "[threads]") {
    Served served({"--participant", "4"});
    Json state = served.get("state");
    CHECK((state["phase"] == "waiting" && state["driver"]["x"] == 20 && state["driver"]["speed"] == 0));
    CHECK((served.post("pause")["status"] == 409 && served.post("stop")["status"] == 409));
    CHECK((served.get("runs").empty() && !std::filesystem::exists(served.study)));
    CHECK(served.post("edits", R"({"force": {"lead.END": "winding.BEGIN"}, "set": {"level": 7}})")["status"] == 200);

    state = served.post("start", R"({"participant": 9, "set": {"level": 0.5}})");
    CHECK((state["phase"] == "running" && state["participant"] == 9 && state["run"] == 1 &&
           state["variables"]["level"] == 0.5));
    CHECK(served.get("choices")["choices"][0]["forced"] == true);
    CHECK((served.post("start")["status"] == 409 && served.post("next")["status"] == 409));
    REQUIRE(served.reaches(0.3));
    const Json paused = served.post("pause");
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    CHECK((paused["phase"] == "paused" && served.get("state")["step"] == paused["step"] && paused["driver"]["x"] > 25));
    served.post("resume");
    REQUIRE(served.reaches(paused["time"].get<double>() + 0.1));
    const Json last = served.post("stop");
    CHECK((last["ended"] == "interrupted" && served.post("edits", R"({"mark": "late"})")["status"] == 409));

    state = served.post("next");
    CHECK((state["phase"] == "waiting" && state["participant"] == 10 && state["variables"]["level"] == 0 &&
           state["time"] == 0));
    CHECK(served.get("choices")["choices"][0]["to"] == "calm.BEGIN");
    CHECK(served.post("start")["run"] == 2);
    CHECK(served.get("runs/1")["hash"] == last["hash"]);
    CHECK(rows_of(served.client.Get("/api/v1/runs/1/export.csv")->body).size() == last["step"].get<std::size_t>() + 1);
    CHECK_THAT(served.client.Get("/api/v1/runs/1/export.xodr")->body, contains("<OpenDRIVE"));
    CHECK(served.get("runs/1/events").back()["event"] == "resume");
    CHECK((served.client.Get("/api/v1/runs/3")->status == 404 &&
           served.client.Get("/api/v1/runs/1/export.doc")->status == 404));

    CHECK(served.process.end_by(SIGTERM) == 0);
    CHECK(json_lines(served.process.out()).size() == 3);
    for (const char* run : {"1", "2"})
        CHECK(command({"replay", served.study, "--run", run, "--verify"}).status == 0);
}

TEST_CASE("An edit over HTTP holds whole, or is refused whole", "[threads]") {
    Served served({"--start"});
    const Json refused = served.post("edits", R"({"set": {"level": 2}, "change": {"courses": {"calm": null}}})");
    CHECK((refused["status"] == 400 && refused["diagnostics"][0]["line"] > 5));
    CHECK_THAT(refused["error"], contains("calm"));
    CHECK((served.get("state")["variables"]["level"] == 0 &&
           served.client.Get("/api/v1/scenario")->body == fork_scenario));

    const Json taken = served.post("edits", R"({"change": {"courses": {"extra": {"path": [{"straight": 400}]}},
                                                           "connections": {"lead.END": "extra.BEGIN"}}})");
    CHECK((taken["status"] == 200 && taken["from_piece"] > 1 && taken["fixed"][0]["node"] == "lead"));
    CHECK_THAT(served.client.Get("/api/v1/scenario")->body, contains("  extra:") && contains("# the same for all"));
    CHECK(served.client.Put("/api/v1/scenario", fork_scenario, "application/yaml")->status == 200);
    CHECK(served.get("choices")["choices"][0]["to"] == "calm.BEGIN");

    const auto shuffled = [&](const Json& among) {
        return served.post(
            "edits",
            to_text({{"change",
                      {{"connections", {{"lead.END", {{"choose", "shuffle"}, {"among", among}}}}}}}}))["warnings"];
    };
    CHECK(shuffled(Json::array({"calm.BEGIN", "winding.BEGIN"})).empty());
    served.post("edits", R"({"force": {"lead.END": "calm"}})");
    CHECK_THAT(to_text(shuffled(Json::array({"winding.END", "winding.BEGIN"}))),
               contains("may repeat") && contains("is dropped"));
}

TEST_CASE("Before the start, a new scenario lays the drive out anew, and after the end, it holds for the next",
          "[threads]") {
    Served served;
    served.post("edits", R"({"set": {"rounds": 5}})");
    const Json outcome =
        served.post("edits", R"({"change": {"start": {"s": 300}, "variables": {"rounds": null}, "rules": null}})");
    CHECK((outcome["from_piece"] == 1 && served.get("state")["driver"]["x"] == 300));
    CHECK_THAT(outcome["warnings"][0], contains("is dropped"));
    served.post("start");
    served.post("stop");
    CHECK(served.post("edits", R"({"change": {"start": {"s": 400}}})")["status"] == 200);
    CHECK(served.post("next")["driver"]["x"] == 400);
}

TEST_CASE("The event stream tells what happens, and goes on where a client left off", "[threads]") {
    Served served({"--start"});
    served.post("edits", R"({"mark": "one\n\ndata: forged"})");
    served.post("edits", R"({"mark": "two"})");
    const std::string all = stream_until(served.client, "?after=0", {}, "event: state");
    CHECK_THAT(all, contains("id: 1\ndata: {\"time\":0,\"event\":\"start\"") &&
                        contains(R"("name":"one\n\ndata: forged"})"));
    const std::size_t place = all.rfind("id: ", all.find("one")) + 4;
    const std::string id = all.substr(place, all.find('\n', place) - place);
    CHECK_THAT(stream_until(served.client, "?after=0", {{"Last-Event-ID", id}}, "event: state"),
               contains("two") && !contains("forged"));
    CHECK_THAT(stream_until(served.client, "", {}, "\"driver\""), !contains("two"));
}

TEST_CASE("Figures and birds are served apart, as described", "[threads]") {
    Served served({}, crowded_scenario);
    const Json description = served.get("openapi.json");
    for (const std::string& route : std::vector<std::string>{"figures", "birds"}) {
        const Json figures = served.get(route);
        REQUIRE(figures.size() > 10);
        CHECK((figures[0]["kind"] == "person") == (route == "figures"));
        check_described(figures,
                        description["paths"]["/api/v1/" + route]["get"]["responses"]["200"]["content"]
                                   ["application/json"]["schema"],
                        description);
    }
}

TEST_CASE("A preview's picture owes nothing to the one before") {
    SKIP_WITHOUT_VIEWER();
    Served served;
    const auto picture = [&](const std::string& text, const char* node) {
        return served.client
            .Post("/api/v1/design/picture", to_text({{"text", text}, {"node", node}}), "application/json")
            ->body;
    };
    const std::string first = picture(fork_scenario, "lead");
    CHECK(first.substr(1, 3) == "PNG");
    CHECK(picture(crowded_scenario + "traffic: {density: 30}\nweather: {time_of_day: '23:00'}", "street") != first);
    CHECK(picture(fork_scenario, "lead") == first);
    CHECK(served.process.end_by(SIGINT) == 0);
}

TEST_CASE("The OpenAPI description has every route, and describes the answers") {
    Served served({"--start"}, fork_scenario + "traffic: {density: 30}\n");
    const Json description = served.get("openapi.json");
    Session session(parse_network(fork_scenario).network, {});
    std::set<std::string> routes;
    DesignFile file(served.file, served.study, nullptr);
    for (const http::Routes& some : {http::drive_routes(session, {}), console_routes(file, {})})
        for (const http::Route& route : some)
            if (route.needs_token)
                routes.insert(lower_case(route.method) + ' ' + route.path);
    std::set<std::string> described;
    for (const auto& [path, methods] : description["paths"].items())
        for (const auto& [method, operation] : methods.items())
            described.insert((method + ' ').append(path));
    CHECK(routes == described);

    const auto schema_of = [&](const std::string& route, const char* method) {
        return description["paths"]["/api/v1/" + route][method]["responses"]["200"]["content"]["application/json"]
                          ["schema"];
    };
    for (const char* route : {"service", "state", "choices", "runs", "layout", "vehicles", "file", "catalogue"})
        check_described(served.get(route), schema_of(route, "get"), description);
    for (const auto& [route, body] :
         std::map<std::string, Json>{{"edits", {{"force", {{"lead.END", "winding"}}}}},
                                     {"design", {{"text", fork_scenario + "sed: 1"}}},
                                     {"design/preview", {{"text", fork_scenario}, {"node", "lead"}}}}) {
        Json answer = served.post(route, to_text(body));
        answer.erase("status");
        check_described(answer, schema_of(route, "post"), description);
    }
}

TEST_CASE("A foreign origin or host is turned away, as is a request that is too large") {
    Served served({"--allow-host", "Simulator.lab"});
    const std::string own = "127.0.0.1:" + to_text(served.facts["port"]);
    const auto status = [&](const httplib::Headers& headers) {
        return served.client.Get("/api/v1/state", headers)->status;
    };
    CHECK(status({{"Origin", "http://" + own}}) == 200);
    CHECK(status({{"Host", "localhost:80"}, {"Origin", "http://localhost:80"}}) == 200);
    CHECK(status({{"Host", "simulator.lab"}}) == 200);
    for (const char* host :
         {"foreign.example", "localhost.foreign.example", "127.0.0.1.foreign.example:80", "192.0.2.1"})
        CHECK(status({{"Host", host}, {"Origin", std::string("http://") + host}}) == 403);
    for (const char* origin : {"http://foreign.example", "null", "http://127.0.0.1:1"})
        CHECK(served.client.Post("/api/v1/start", {{"Origin", origin}}, "", "text/plain")->status == 403);
    CHECK(served.get("state")["phase"] == "waiting");

    const std::string megabyte(1 << 20, ' ');
    CHECK(served.post("edits", std::string(17 << 20, ' '))["status"] == 413);
    const auto in_chunks = [&](std::size_t offset, httplib::DataSink& sink) {
        offset < 17 << 20 ? static_cast<void>(sink.write(megabyte.data(), megabyte.size())) : sink.done();
        return true;
    };
    CHECK(served.client.Post("/api/v1/edits", in_chunks, "application/json")->status == 413);
    CHECK(status({{"X-Filler", megabyte}}) == 400);
    CHECK((served.client.Get("/api/v1/start")->status == 405 && served.client.Get("/api/v2/state")->status == 404));
    CHECK_THAT(command({"serve", served.file, "--port", to_text(served.facts["port"])}).err,
               contains("the port is taken"));
}

TEST_CASE("With a token, nothing is answered without it") {
    Served served({"--token", "open-sesame"});
    for (const char* route :
         {"state", "events", "runs", "scenario", "nothing", "state?token=open-sesam", "state?token=open-sesame1"})
        CHECK(served.client.Get(std::string("/api/v1/") + route)->status == 401);
    CHECK(served.post("start")["status"] == 401);
    CHECK(served.get("state?token=open-sesame")["phase"] == "waiting");
    served.client.set_bearer_token_auth("open-sesame");
    CHECK(served.post("start")["phase"] == "running");
}

TEST_CASE("Only loopback does without a token") {
    CHECK(Access().address == "127.0.0.1");
    for (const char* address : {"127.0.0.1", "127.8.9.1", "[::1]"})
        CHECK(settled({address}).token.empty());
    for (const char* address : {"0.0.0.0", "::", "192.0.2.7", "0"})
        CHECK(settled({address}).token.size() == 32);
    CHECK(settled({"0.0.0.0"}).token != settled({"0.0.0.0"}).token);
    CHECK_THROWS_WITH(settled({"0.0.0.0", "short"}), contains("8 to 32"));

    const http::Request request{.headers = {{"host", "192.0.2.7:7700"}}};
    CHECK_NOTHROW(http::check_origin(request, settled({"0.0.0.0"}), "192.0.2.7"));
    CHECK_THROWS_AS(http::check_origin(request, settled({"0.0.0.0"}), "192.0.2.8"), http::Refusal);
}

TEST_CASE("A scenario from the network reads no file outside the study's folder") {
    Served served;
    const std::string map = xodr::file(xodr::RoadText{});
    served.folder.write("work/maps/inside.xodr", map);
    const std::string outside = served.folder.write("workshop/outside.xodr", map);
    std::filesystem::create_symlink(outside, served.folder / "work/link.xodr");
    const auto answer = [&](const Json& change) { return served.post("edits", to_text({{"change", change}})); };
    for (const std::string& path :
         {outside, std::string("../workshop/outside.xodr"), std::string("link.xodr"), std::string("../absent.xodr")}) {
        CHECK_THAT(answer({{"maps", {{"town", {{"file", path}}}}}}).value("error", ""),
                   contains("outside the study's folder"));
        const Json object{{"model", path}, {"s", 10}, {"d", 10}, {"side", "left"}};
        CHECK_THAT(to_text(answer({{"courses", {{"lead", {{"objects", Json::array({object})}}}}}})),
                   contains("outside the study's folder"));
    }
    CHECK(answer({{"maps", {{"town", {{"file", "maps/inside.xodr"}}}}}})["status"] == 200);
}
