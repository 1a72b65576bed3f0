// The routes under /api/v1. data/api/openapi.yaml describes them.
#pragma once

#include "service/http/route.hpp"
#include "service/session/session.hpp"

namespace roadloom::http {

struct ServiceInfo {
    std::filesystem::path folder; ///< the study's
    std::optional<int> udp_port;
    std::optional<int> channel_port;
};

/// The session must keep its road_ahead, and outlive them.
Routes drive_routes(Session& session, const ServiceInfo& info);

/// Part of those: what the participant is shown and played, and whether the second display is there.
Routes presentation_routes(Session& session);
/// Likewise: presses and onsets, and the clock for their time stamps.
Routes response_routes(Session& session);

/// Those that read a study database, which need not exist yet.
Routes run_routes(const std::function<std::filesystem::path()>& study);

/// Server-sent events: all that happens, and the state ten times a second.
Reply event_stream(const Session& session, const Request& request);

} // namespace roadloom::http
