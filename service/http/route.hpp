// Requests and replies, apart from the library that carries them.
#pragma once

#include "records/analysis/run_exports.hpp"
#include "records/formats/json.hpp"

namespace roadloom::http {

struct Request {
    std::vector<std::string> parts; ///< what stood for the path's {names}
    std::map<std::string, std::string> query;
    std::map<std::string, std::string> headers; ///< by their names in lower case
    std::string body;
};

struct Reply {
    std::string body;
    std::string type = "application/json";
    int status = 200;
    std::map<std::string, std::string> headers;
    /// In place of the body. It ends once the sink wants no more.
    std::function<void(const ByteSink&)> stream;

    Reply() = default;
    Reply(const Json& json, int its_status = 200) : body(to_text(json) + '\n'), status(its_status) {}
    Reply(std::string bytes, std::string_view its_type) : body(std::move(bytes)), type(its_type) {}
};

/// A handler may throw this, a PhaseError (409), a StoreError (500) or another InputError (400).
class Refusal : public std::runtime_error {
public:
    Refusal(int status, const std::string& message) : std::runtime_error(message), status_(status) {}

    int status() const { return status_; }

private:
    int status_;
};

struct Route {
    std::string method;
    std::string path; ///< as in OpenAPI; a {name} stands for the rest of a segment
    std::function<Reply(const Request&)> handler;
    bool needs_token = true;
};

using Routes = std::vector<Route>;

} // namespace roadloom::http
