#pragma once

#include "tests/service/process.hpp"
#include "tests/support/fork.hpp"

#include <httplib.h>

namespace roadloom {

/// `roadloom serve` on a free port of loopback.
struct Served {
    ScratchFolder folder;
    std::string file;
    std::string study = folder / "work/study.db";
    Process process;
    Json facts;
    httplib::Client client;

    explicit Served(const std::vector<std::string>& flags = {}, const std::string& scenario = fork_scenario)
        : file(folder.write("work/fork.yaml", scenario)), process(words(flags)), facts(first_line()),
          client("127.0.0.1", facts.at("port")) {
        client.set_read_timeout(120);
    }

    std::string address() const { return facts.at("url"); }
    Json get(const std::string& route) { return Json::parse(client.Get("/api/v1/" + route)->body); }
    /// The answer, with its `status`.
    Json post(const std::string& route, const std::string& body = "") {
        const httplib::Result result = client.Post("/api/v1/" + route, body, "application/json");
        Json answer = Json::parse(result->body);
        answer["status"] = result->status;
        return answer;
    }
    bool reaches(double time) {
        return eventually([&] { return get("state")["time"] >= time; });
    }

private:
    std::vector<std::string> words(std::vector<std::string> flags) const {
        flags.insert(flags.begin(), {"serve", file, "--port", "0", "--json"});
        return flags;
    }

    Json first_line() const {
        eventually([&] { return process.out().ends_with('\n') || process.err().find("error") != std::string::npos; });
        return process.out().empty() ? throw std::runtime_error(process.err()) : json_lines(process.out()).at(0);
    }
};

} // namespace roadloom
