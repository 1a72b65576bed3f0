#pragma once

#include "service/http/route.hpp"
#include "service/session/access.hpp"

namespace roadloom::http {

/// Keeps other sites' pages out, also by a name that they point at this machine. `own_address` is the one that the
/// connection came to. Throws a Refusal.
void check_origin(const Request& request, const Access& access, const std::string& own_address);

/// Throws a Refusal.
void check_token(const Request& request, const Access& access);

} // namespace roadloom::http
