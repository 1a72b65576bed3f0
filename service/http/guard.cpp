#include "service/http/guard.hpp"

#include "base/text.hpp"

namespace roadloom::http {
namespace {

std::string without_port(const std::string& host) {
    const bool has_brackets = host.starts_with('[');
    const std::size_t end = has_brackets ? host.find(']') : host.find(':');
    return has_brackets ? host.substr(1, end - 1) : host.substr(0, end);
}

} // namespace

void check_origin(const Request& request, const Access& access, const std::string& own_address) {
    const auto given = request.headers.find("host");
    const std::string host = given != request.headers.end() ? lower_case(given->second) : "localhost";
    const std::string name = without_port(host);
    if (name != "localhost" && !is_loopback(name) && name != own_address && "::ffff:" + name != own_address &&
        std::ranges::none_of(access.hosts, [&](const std::string& each) { return lower_case(each) == name; }))
        throw Refusal(403, "the host " + in_quotes(name) + " is foreign; --allow-host names another for this machine");
    if (const auto origin = request.headers.find("origin"); origin != request.headers.end() &&
                                                            lower_case(origin->second) != "http://" + host &&
                                                            lower_case(origin->second) != "https://" + host)
        throw Refusal(403, "the origin " + in_quotes(origin->second) + " is foreign");
}

void check_token(const Request& request, const Access& access) {
    constexpr std::string_view scheme = "bearer ";
    std::string_view token;
    if (const auto header = request.headers.find("authorization");
        header != request.headers.end() && lower_case(header->second).starts_with(scheme))
        token = trimmed(std::string_view(header->second).substr(scheme.size()));
    else if (const auto parameter = request.query.find("token"); parameter != request.query.end())
        token = parameter->second;
    if (!access.admits(token))
        throw Refusal(401,
                      token.empty() ? "a token is needed: send 'Authorization: Bearer TOKEN'" : "the token is wrong");
}

} // namespace roadloom::http
