#pragma once

#include "scenario/load.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

/// Four lines, the last of them inside `courses`, with a course `a` of 1 km.
inline const std::string scenario_head = "roadloom: 1\nstart: {node: a}\ncourses:\n  a: {path: [{straight: 1 km}]}\n";

inline Network network_of(const std::string& text) {
    return *parse_network(text, "s.yaml").network;
}

/// The errors, or else the warnings, as the user sees them.
inline std::vector<std::string> messages_of(const std::string& text, const std::filesystem::path& file = "s.yaml") {
    std::vector<Diagnostic> diagnostics;
    try {
        diagnostics = parse_network(text, file).warnings;
    } catch (const InputError& error) {
        diagnostics = error.diagnostics();
    }
    std::vector<std::string> messages;
    messages.reserve(diagnostics.size());
    for (const Diagnostic& diagnostic : diagnostics)
        messages.push_back(to_string(diagnostic));
    return messages;
}

/// Checks that the text draws exactly one message, and that it holds `part`.
inline void check_only_message(const std::string& text, const std::string& part) {
    const auto messages = messages_of(text);
    CAPTURE(text.substr(0, 600), messages);
    CHECK(messages.size() == 1);
    CHECK_THAT(messages.empty() ? "" : messages.front(), contains(part));
}

} // namespace roadloom
